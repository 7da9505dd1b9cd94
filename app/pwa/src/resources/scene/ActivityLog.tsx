/** ICS 214, started from what is already known. `app/rules/engine/activity_log.py` prints the same lines. */

import { lapseOf } from "../../rules/demob/clearances";
import { happened, presenceSpans } from "../../rules/presence";
import { first, last } from "../../rules/progress";
import { isOneOf, nameOf, type Resource, type Step, text } from "../../rules/shapes";
import { Icon } from "../../ui/Icon";
import { Page } from "../../ui/Page";
import { href, stepPath } from "../../ui/route";
import { declared, kindLabel, when } from "../../ui/words";
import { walk } from "../teams";

function line(step: Step, { fields, steps }: Resource): [at: string, words: string] {
  const { kind, at, data } = step;
  if (step === first(steps, "checked_in"))
    return [text(fields.checked_in_at ?? at), ["Checked in", fields.location].filter(Boolean).join(": ")];
  if (isOneOf(kind, "seen", "checked_in")) return [happened(step), kindLabel("back_on_site")];
  if (kind === "status_changed")
    return [at, [declared().statuses[text(data.status)], data.rack_name].filter(Boolean).join(", ")];
  return [text(data.happened_at ?? at), text(data.activity) || kindLabel(kind)];
}

export function ActivityLog({ about }: { about: Resource }) {
  const arrivals = presenceSpans([about]).flatMap(({ start, presence }) => (presence === "on_site" ? [start] : []));
  const isWorthALine = (step: Step) => {
    if (step === first(about.steps, "checked_in")) return true;
    // A repeated scan is, if it brought the resource back.
    if (isOneOf(step.kind, "seen", "checked_in")) return arrivals.includes(happened(step));
    return declared().logged.includes(step.kind);
  };
  const steps = about.steps.filter(isWorthALine);
  const lines = steps
    .map((step) => ({ id: step.id, shown: line(step, about) }))
    .sort((a, b) => a.shown[0].localeCompare(b.shown[0]));
  const crew = walk(about)
    .slice(1)
    .map(([member]) => nameOf(member));
  const signed = last(about.steps, "ics214_signed");
  const lapse = signed && lapseOf(about.steps, signed);
  const action = (
    <div class="row">
      <a class="button main" href={href(...stepPath(about.id, "activity_noted"))}>
        <Icon name="plus" /> Add
      </a>
      <a class="button tall" href={href(...stepPath(about.id, "ics214_signed"))}>
        Sign
      </a>
    </div>
  );
  return (
    <Page title="ICS 214" subtitle={nameOf(about)} action={action}>
      {signed && (
        <p class={lapse ? "callout warn" : "callout good"}>
          {lapse ? `${lapse} Sign it again.` : `Handed in at ${when(signed.at)}.`}
        </p>
      )}
      {crew.length > 0 && <p>With {crew.join(", ")}.</p>}
      <ul class="list">
        {lines.map(({ id, shown: [at, words] }) => (
          <li key={id} class="item">
            <span class="grow">
              <span class="quiet">{when(at)}</span>
              {words}
            </span>
          </li>
        ))}
      </ul>
    </Page>
  );
}

/** The least to keep in a staging area: setting it, and saying when it is not met. */

import { FormPage } from "../../forms/FormPage";
import { Inputs } from "../../forms/Inputs";
import { withoutBlanks } from "../../forms/typed";
import { useForm } from "../../forms/useForm";
import { type Minimum, text } from "../../rules/shapes";
import { briefing } from "../../store/state";
import { Icon } from "../../ui/Icon";
import { href } from "../../ui/route";
import { formFields, may } from "../../ui/words";
import { activeRacks, ownArea, racks } from "../scene/places";
import { isShort, type Level, levels, levelWords, minimumWords } from "./levels";

export function Shortfalls({ rack }: { rack: string }) {
  const short = levels(rack).filter(isShort);
  if (!short.length) return null;
  return (
    <p class="callout warn">
      <strong>Short of what Operations wants:</strong> {short.map(levelWords).join("; ")}
    </p>
  );
}

/** For Operations and the area's manager, on the tabs that do not show it already. */
export function ShortBand() {
  if (briefing().scene.closed) return null;
  const watched = activeRacks().filter(([id]) => may("minimum_set") || id === ownArea());
  const [first, ...others] = watched.flatMap(([id]) => levels(id).filter(isShort));
  if (!first) return null;
  return (
    <a class="band short" href={href("place", first.rack)}>
      {racks()[first.rack]?.name} is short: {levelWords(first)}
      {others.length > 0 && `, and ${others.length} more`}
    </a>
  );
}

export function Minimums({ rack }: { rack: string }) {
  const set = levels(rack);
  if (racks()[rack]?.kind !== "staging" || !(set.length || may("minimum_set"))) return null;
  return (
    <section class="stack">
      <h2>Least to keep here</h2>
      <ul class="list">
        {set.map((level) => (
          <MinimumRow key={minimumWords(level)} level={level} />
        ))}
      </ul>
      {may("minimum_set") && (
        <a class="button" href={href("minimum", rack)}>
          <Icon name="plus" /> Set a minimum
        </a>
      )}
    </section>
  );
}

function MinimumRow({ level }: { level: Level }) {
  return (
    <li class="item">
      <span class="grow">
        <strong>{minimumWords(level)}</strong>
        <span class={`stage ${isShort(level) ? "warn" : "good"}`}>
          {isShort(level) && "Short: "}
          {level.available} available
        </span>
      </span>
      {may("minimum_set") && (
        <a
          class="button"
          href={href("minimum", level.rack, level.kind, level.type)}
          aria-label={`Change ${minimumWords(level)}`}
        >
          Change
        </a>
      )}
    </li>
  );
}

/** With a `kind`, it changes the number of that minimum. */
export function SetMinimum({ rack, kind, type }: { rack: string; kind: string; type: string }) {
  const present = levels(rack).find((each) => each.kind === kind && each.type === type);
  const form = useForm(`minimum:${rack}:${kind}:${type}`, present ? { least: text(present.least) } : {});
  const fields = formFields("minimum_set").filter(({ name }) => !kind || name === "least");
  const area = racks()[rack]?.name ?? "";

  function submit() {
    const typed = form.read(fields);
    if (!typed) return undefined;
    const minimum = { rack, kind, type, ...withoutBlanks(typed) } as Minimum;
    const draft = { kind: "minimum_set" as const, subject: briefing().incident.id, data: minimum, label: area };
    const title = minimum.least ? `Keep at least ${minimumWords(minimum)}` : "Minimum ended";
    return { drafts: [draft], notice: { title, name: area }, final: true };
  }

  return (
    <FormPage
      title={`Least to keep in ${area}`}
      subtitle={present ? `Now ${minimumWords(present)}` : "You and its manager are told when fewer are available."}
      button="Set the minimum"
      form={form}
      submit={submit}
    >
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

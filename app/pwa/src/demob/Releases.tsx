/** The tentative and final release lists. Incident Command approves all or part from here. */

import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { Mistake } from "../forms/Inputs";
import { toggled } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { Summary } from "../resources/ResourceRow";
import { head, party } from "../resources/teams";
import { plannedRelease } from "../rules/demob/travel";
import { first, releaseList } from "../rules/progress";
import { isPresent, nameOf, type Resource } from "../rules/shapes";
import { later, NEVER } from "../rules/times";
import type { Draft } from "../store/outbox";
import { briefing, state } from "../store/state";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { record } from "../ui/record";
import { href } from "../ui/route";
import { asOf, may, plural, when } from "../ui/words";

const byList = (each: Resource): string[] => (isPresent(each) ? [releaseList(each.steps) ?? []].flat() : []);
export const anyListed = () => ["tentative", "final"].some((name) => state.resources.under(byList, name).length);

/** Those on a list, less the members whose team is on it. */
function onList(name: string): Resource[] {
  const on = (each: Resource) => byList(each).includes(name);
  const tops = state.resources.under(byList, name).filter((each) => head(each).id === each.id || !on(head(each)));
  return tops.sort((a, b) => (plannedRelease(a.steps) ?? NEVER).localeCompare(plannedRelease(b.steps) ?? NEVER));
}

export function Releases() {
  const [tentative, final] = [onList("tentative"), onList("final")];
  // Only what was on the list when it was opened starts ticked, so a sync cannot slip one past the commander.
  const shownFirst = useRef(tentative.map(({ id }) => id)).current;
  const form = useForm("releases", { chosen: shownFirst });
  const chosen = tentative.filter(({ id }) => (form.typed.chosen as string[]).includes(id));
  const approves = may("release_approved") && tentative.length > 0;

  const approve = once(async () => {
    if (!chosen.length) return form.fail({ chosen: "Tick at least one." });
    const members = chosen.flatMap(party).filter(({ steps }) => releaseList(steps) === "tentative");
    const drafts = members.map(({ id }): Draft => ({ kind: "release_approved", subject: id, data: {} }));
    await record(drafts, { title: `Approved ${plural(chosen.length, "release")}` });
    form.finish();
  });

  const action = approves && (
    <button type="button" class="main" onClick={approve}>
      Approve {chosen.length} of {tentative.length}
    </button>
  );
  return (
    <Page title="Releases" subtitle={asOf()} top action={action}>
      <section id="field-chosen">
        <h2>Tentative: not approved yet</h2>
        <Mistake form={form} name="chosen" />
        <Lines resources={tentative}>
          {(each) =>
            approves && (
              <label class="tick lone">
                <input
                  type="checkbox"
                  aria-label={`Approve ${nameOf(each)}`}
                  checked={chosen.includes(each)}
                  onChange={(event) =>
                    form.set({ chosen: toggled(form.typed.chosen as string[], each.id, event.currentTarget.checked) })
                  }
                />
              </label>
            )
          }
        </Lines>
      </section>
      <section>
        <h2>Final: approved</h2>
        <Lines resources={final}>{() => null}</Lines>
      </section>
    </Page>
  );
}

function Lines({ resources, children }: { resources: Resource[]; children: (each: Resource) => ComponentChildren }) {
  if (!resources.length) return <p class="quiet">Nobody, as far as this phone knows.</p>;
  return (
    <ul class="list">
      {resources.map((each) => (
        <li key={each.id} class="ticked">
          {children(each)}
          <a class="item" href={href("resource", each.id)}>
            <Summary fields={each.fields}>
              <Planned about={each} />
            </Summary>
          </a>
        </li>
      ))}
    </ul>
  );
}

export function Planned({ about: { steps } }: { about: Resource }) {
  const planned = plannedRelease(steps);
  const posted = first(steps, "listed", "checkout_opened");
  const short = planned && posted && planned < later(posted.at, briefing().plan.notice_hours);
  return planned ? (
    <span>
      Planned for {when(planned)} {short && <span class="stage warn">Short notice</span>}
    </span>
  ) : null;
}

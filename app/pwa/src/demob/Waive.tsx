import { useState } from "preact/hooks";
import { FormPage } from "../forms/FormPage";
import { Inputs, Mistake, Tick } from "../forms/Inputs";
import { forParty, Party } from "../forms/Party";
import { toggled } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { holdsOf, party } from "../resources/teams";
import { WAIVABLE } from "../rules/demob/holds";
import { itinerary } from "../rules/demob/travel";
import { isOutrun, type Limit, limitFor, waiverFacts } from "../rules/demob/waivers";
import type { Hold } from "../rules/names";
import { nameOf, type Resource, type Step } from "../rules/shapes";
import { nowStamp } from "../store/state";
import { atHome, declared, formFields, holdWords, when } from "../ui/words";

const OUTRUN =
  "This waiver would now be for a later time than when the form was opened. Read it again, and waive if it is still right.";

/** Says how far a waiver of the arrival reaches. */
export function reach({ homeBy, leaveBy }: Limit, steps: Step[]): string {
  if (leaveBy) return `Good for leaving by ${when(leaveBy)}`;
  return `Good for getting home by ${atHome(homeBy as string, itinerary(steps).home_zone)}`;
}

/** Says how far a waiver of these holds would reach, if that is the same for all whom they hold. */
function sharedReach(members: Resource[], holds: Hold[], at: string): string | undefined {
  const held = members.filter((member) => holdsOf(member).some((each) => each === "travel" || holds.includes(each)));
  const reaches = new Set(held.map(({ steps }) => reach(limitFor(steps, holds, at), steps)));
  return reaches.size === 1 ? [...reaches][0] : undefined;
}

/** Names a hold, and for the arrival says what its waiver would cover. */
function label(hold: Hold, members: Resource[], at: string): string {
  let [words] = holdWords(hold);
  if (hold !== "arrival") return words;
  const alone = sharedReach(members, ["arrival"], at);
  const withRest = sharedReach(members, ["arrival", "rest"], at);
  if (alone) words += `. ${alone}`;
  if (withRest && withRest !== alone) words += `. With rest waived too: ${withRest}`;
  return words;
}

export function Waive({ about }: { about: Resource }) {
  const holding = WAIVABLE.filter((hold) => party(about).flatMap(holdsOf).includes(hold));
  const form = useForm(`waive:${about.id}`, { holds: [] });
  const holds = form.typed.holds as Hold[];
  const fields = formFields("waived");
  const [shownAt, setShownAt] = useState(nowStamp);

  function submit() {
    if (!holds.length) return void form.fail({ holds: "Tick what you are waiving." });
    if (party(about).some(({ steps }) => isOutrun(steps, holds, shownAt, nowStamp()))) {
      setShownAt(nowStamp());
      return void form.fail({ holds: OUTRUN });
    }
    const data = form.read(fields);
    const waiver = ({ steps }: Resource) => ({ ...data, holds, ...waiverFacts(steps, holds, shownAt) });
    const drafts = data && forParty(party(about), form, "waived", waiver);
    return drafts && { drafts, notice: { title: "Waived", name: nameOf(about) } };
  }

  return (
    <FormPage title="Waive a hold" subtitle={nameOf(about)} button="Waive" form={form} submit={submit}>
      <p class="callout">{declared().steps.waived?.[2]}</p>
      <div id="field-holds">
        <Mistake form={form} name="holds" />
        {(holding.length ? holding : WAIVABLE).map((hold) => (
          <Tick
            key={hold}
            label={label(hold, party(about), shownAt)}
            on={holds.includes(hold)}
            onChange={(on) => form.set({ holds: toggled(holds, hold, on) })}
          />
        ))}
      </div>
      <Inputs fields={fields} form={form} />
      <Party members={party(about)} form={form} about={about} />
    </FormPage>
  );
}

/** ICS 212, on arrival or for release. A sound vehicle takes "Pass all", the operator's signature and one more tap. */

import { useEffect, useState } from "preact/hooks";
import { FormPage, type Outcome } from "../forms/FormPage";
import { Fold, Inputs, Tick } from "../forms/Inputs";
import { signedFields } from "../forms/PartyForm";
import { type Typed, withoutBlanks } from "../forms/typed";
import { type Form, hasDraft, useForm } from "../forms/useForm";
import { withReceipt } from "../parcels/Receipt";
import { isFailure, openFailures, SAFETY_ITEMS } from "../rules/defects";
import { onArrival, type Purpose, purposeOf, vehicleDetails } from "../rules/demob/inspection";
import { refusals, signatures } from "../rules/demob/sign-offs";
import type { DataName, Unit } from "../rules/names";
import { first, last } from "../rules/progress";
import { type Data, type Field, isOneOf, nameOf, type Resource, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { myName } from "../store/state";
import { fetchPhotosOf } from "../sync/arrival-photos";
import { Icon } from "../ui/Icon";
import type { Said } from "../ui/notice";
import { href, stepPath } from "../ui/route";
import { declared, kindLabel, may, plural, when } from "../ui/words";
import { hasCheckOut } from "./check-out";
import { Damage } from "./yard/Damage";
import { Failure } from "./yard/Failure";
import { commentField, Items } from "./yard/Items";
import { earlierComments, isReinspection, type Marks, marked, startingMarks, withTyped } from "./yard/marks";
import { Odometer, unansweredQuestion } from "./yard/Odometer";
import { purposeToOffer } from "./yard/queues";

const GROUND_SUPPORT: Unit = "ground_support";
const WORDS = {
  arrival: { tile: "Arrival", title: "Arrival inspection", button: "Pass on arrival", draft: "inspect-arrival" },
  release: { tile: "Release", title: "Release inspection", button: "Pass for release", draft: "inspect" },
};
const PURPOSES = Object.keys(WORDS) as Purpose[];

export function Inspect({ about, asked }: { about: Resource; asked: string }) {
  // A sync must not change which inspection it is under the inspector's hands.
  const [opened] = useState(() => PURPOSES.find((each) => each === asked) ?? purposeToOffer(about));
  const [draft] = useState(() => draftName(about, opened));
  useEffect(() => fetchPhotosOf(about), []);
  return <Inspection about={about} opened={opened} draft={draft} />;
}

const failureIds = ({ steps }: Resource) => openFailures(steps).map(({ id }) => id);

/** One draft lasts through any news. 0.1.0 kept one for each set of failures. */
function draftName(about: Resource, opened: Purpose): string {
  const name = `${WORDS[opened].draft}:${about.id}:`;
  const older = name + failureIds(about).join();
  return hasDraft(older) ? older : name;
}

function startingValues(about: Resource, purpose: Purpose): Typed {
  const { odometer: _, ...carried } = vehicleDetails(about);
  // The unit's own refusal is not answered unnoticed.
  const signs = !refusals(about.steps).has(GROUND_SUPPORT);
  return { ...carried, ...earlierComments(about.steps), purpose, signs, signed_by: myName() };
}

/** On the blank, the operator signs for a release. A failure is recorded even if they have walked off. */
function fieldsOf(unsafe: boolean): Field[] {
  return signedFields("inspected").map((field) =>
    unsafe && field.name.startsWith("operator") ? { ...field, required: false } : field,
  );
}

function Inspection({ about, opened, draft }: { about: Resource; opened: Purpose; draft: string }) {
  const { steps } = about;
  const saw = failureIds(about);
  const form = useForm(draft, startingValues(about, opened));
  const purpose = form.typed.purpose as Purpose;
  const starting = startingMarks(steps, purpose);
  const marks = withTyped(starting, form.typed, steps);
  const failed = marked(marks, "fail");
  const unsafe = failed.some((item) => SAFETY_ITEMS.includes(item));
  const fields = fieldsOf(unsafe);
  const named = (...names: DataName[]) => fields.filter(({ name }) => names.includes(name));
  const arrival = onArrival(about, declared().inspection_items);
  const odometer = { field: named("odometer")[0] as Field, form, onArrival: arrival?.odometer ?? undefined };
  const mayAlsoSign = purpose === "release" && !unsafe && hasCheckOut(about) && !signatures(steps).has(GROUND_SUPPORT);
  const refusal = refusals(steps).get(GROUND_SUPPORT);
  // A briefing of 0.1.0 has no such field, until the next sync.
  const [damage] = named("damage");

  function submit(): Outcome | undefined {
    const unmarked = marked(marks, undefined);
    if (unmarked.length) return void form.fail({ items: `Mark ${plural(unmarked.length, "more item")}.` });
    const question = unansweredQuestion(odometer);
    if (question) return void form.fail({ odometer: question });
    const read = form.read([...fields, ...failed.map(commentField)]);
    if (!read) return undefined;
    const data: Data = { ...findings(withoutBlanks(read), fields, marks), purpose, saw };
    data.photos = form.typed.photos ?? [];
    const drafts: Draft[] = [{ kind: "inspected", subject: about.id, data }];
    if (mayAlsoSign && form.typed.signs) {
      const { signed_by, signature } = data;
      const line: Data = { unit: GROUND_SUPPORT, signed_by, signature, saw: refusal ? [refusal.id] : [] };
      drafts.push({ kind: "signed_off", subject: about.id, data: line });
    }
    const outcome = { drafts, notice: answer(about, data, drafts.length > 1) };
    if (purpose === "release") return withReceipt(about, "inspected", outcome);
    // On arrival only a failure, or the end of one, is news to Demobilization.
    const isLeaving = first(steps, "checkout_opened") !== undefined;
    return unsafe || saw.length ? withReceipt(about, "inspected", outcome, isLeaving) : outcome;
  }

  return (
    <FormPage
      title={WORDS[purpose].title}
      name={nameOf(about)}
      button={unsafe ? "Hold for repairs" : WORDS[purpose].button}
      danger={unsafe}
      form={form}
      submit={submit}
    >
      <Which about={about} form={form} />
      <Failure steps={steps} brief />
      <Items form={form} steps={steps} marks={marks} failedBefore={marked(starting, "fail")} />
      <Odometer
        {...odometer}
        latest={vehicleDetails(about).odometer as number | undefined}
        mayBeUnchanged={isReinspection(steps, purpose)}
      />
      {damage && (
        <Damage
          field={damage}
          form={form}
          arrival={arrival}
          isForRelease={purpose === "release"}
          hasFailedItems={failed.length > 0}
        />
      )}
      <Details about={about} fields={named("license", "make", "vin", "remarks")} form={form} />
      <Inputs fields={named("operator", "operator_signature")} form={form} />
      <Inputs fields={named("signed_by", "signature")} form={form} />
      {mayAlsoSign && (
        <Tick
          label="Also sign its ICS 221"
          hint={refusal && `${refusal.by} refused: ${text(refusal.data.reason)}`}
          on={Boolean(form.typed.signs)}
          onChange={(signs) => form.set({ signs })}
        />
      )}
      {saw.length > 0 && may("repair_noted") && (
        <a class="button" href={href(...stepPath(about.id, "repair_noted"))}>
          <Icon name="wrench" /> Note a repair
        </a>
      )}
    </FormPage>
  );
}

/** The switch between the two inspections, with a word if it has passed this one already. */
function Which({ about, form }: { about: Resource; form: Form }) {
  const { purpose } = form.typed;
  const before = last(about.steps, "inspected");
  const isRepeat = purpose === "arrival" && before && purposeOf(before) === purpose && !isFailure(before);
  return (
    <>
      <fieldset class="tiles" aria-label="Which inspection">
        {PURPOSES.map((each) => (
          <button key={each} type="button" aria-pressed={each === purpose} onClick={() => form.set({ purpose: each })}>
            {WORDS[each].tile}
          </button>
        ))}
      </fieldset>
      {isRepeat && <p class="callout">It passed on arrival at {when(before.at)}. If it is leaving, tap Release.</p>}
    </>
  );
}

/** Its first inspection asks for the plate and make, where they are not known. Later ones fold them away. */
function Details({ about, fields, form }: { about: Resource; fields: Field[]; form: Form }) {
  const known = vehicleDetails(about);
  const isFirst = !first(about.steps, "inspected");
  const asked = fields.filter(({ name }) => isFirst && isOneOf(name, "license", "make") && !known[name]);
  return (
    <>
      <Inputs fields={asked} form={form} />
      <Fold title={asked.length ? "More about the vehicle" : vehicleWords(form.typed)}>
        <Inputs fields={fields.filter((field) => !asked.includes(field))} form={form} />
      </Fold>
    </>
  );
}

function vehicleWords({ license, make }: Typed): string {
  if (!license && !make) return "Plate, make and remarks";
  return `${text(license) || "No plate given"} · ${text(make) || "No make given"}`;
}

/** Gives what was typed and marked, as the entry holds it. */
function findings(given: Typed, fields: Field[], marks: Marks): Data {
  const failed = marked(marks, "fail");
  const comments: Record<number, unknown> = {};
  for (const item of failed) {
    if (given[`comment${item}`]) comments[item] = given[`comment${item}`];
  }
  const declaredOnly = Object.entries(given).filter(([name]) => fields.some((field) => field.name === name));
  return { ...Object.fromEntries(declaredOnly), failed, not_applicable: marked(marks, "na"), comments };
}

function answer(about: Resource, data: Data, isSigned: boolean): Said {
  const said = { title: kindLabel("inspected", data), name: nameOf(about) };
  if (isFailure({ kind: "inspected", data }))
    return { ...said, tone: "bad", lines: ["It is out of service until it passes."] };
  if (data.purpose === "arrival") return { ...said, detail: "This does not clear it to leave." };
  return isSigned ? { ...said, detail: "Your line of its ICS 221 is signed." } : said;
}

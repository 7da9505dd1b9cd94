/** ICS 212. A sound vehicle takes "Pass all", the odometer, the signatures and one more tap. */

import { FormPage, type Outcome } from "../forms/FormPage";
import { Fold, Input, Inputs, Mistake, Tick } from "../forms/Inputs";
import { signedFields } from "../forms/PartyForm";
import { Photos } from "../forms/Photos";
import { type Typed, type TypedField, withoutBlanks } from "../forms/typed";
import { type Form, useForm } from "../forms/useForm";
import { afterSigning } from "../parcels/Receipt";
import { failedSafetyItems, openFailures, SAFETY_ITEMS } from "../rules/defects";
import { signatures } from "../rules/demob/sign-offs";
import type { DataName, Unit } from "../rules/names";
import { last } from "../rules/progress";
import { type Data, type Field, nameOf, type Resource, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { myName } from "../store/state";
import { declared, plural } from "../ui/words";

const MARKS = { pass: "Pass", fail: "Fail", na: "N/A" };
const items = () => Object.keys(declared().inspection_items).map(Number);
const marked = (form: Form, mark: unknown) => items().filter((item) => form.typed[`item${item}`] === mark);

/** What failed last time stays failed until the inspector marks it otherwise. */
function fromLastTime(about: Resource): Typed {
  const { failed = [], not_applicable = [], license, vin, operator } = last(about.steps, "inspected")?.data ?? {};
  const marks = (numbers: unknown, mark: string) => (numbers as number[]).map((item) => [`item${item}`, mark]);
  const known: Data = { license, vin, operator: operator ?? about.fields.leader };
  return {
    ...known,
    ...Object.fromEntries([
      ...marks(not_applicable, "na"),
      ...marks([...(failed as number[]), ...failedSafetyItems(about.steps)], "fail"),
    ]),
  };
}

/** News of a failure starts the form afresh, so that marks made before it cannot clear it. */
export function Inspect({ about }: { about: Resource }) {
  const saw = openFailures(about.steps).map(({ id }) => id);
  return <Inspection key={saw.join()} about={about} saw={saw} />;
}

function Inspection({ about, saw }: { about: Resource; saw: string[] }) {
  const form = useForm(`inspect:${about.id}:${saw}`, { signed_by: myName(), signs: true, ...fromLastTime(about) });
  const failed = marked(form, "fail");
  const unmarked = marked(form, undefined);
  const unsafe = failed.some((item) => SAFETY_ITEMS.includes(item));
  // On the blank, the operator signs for a release. A failure is recorded even if they have walked off.
  const fields = signedFields("inspected").map((field) =>
    unsafe && field.name.startsWith("operator") ? { ...field, required: false } : field,
  );
  const named = (...names: DataName[]) => fields.filter(({ name }) => names.includes(name));
  const comment = (item: number): TypedField => ({
    ...(named("license")[0] as Field),
    name: `comment${item}`,
    label: `What is wrong with item ${item}?`,
    keyboard: "text",
  });
  const mayAlsoSign = !unsafe && !signatures(about.steps).has("ground_support" satisfies Unit);

  function submit(): Outcome | undefined {
    if (unmarked.length) return void form.fail({ items: `Mark ${plural(unmarked.length, "more item")}.` });
    const read = form.read([...fields, ...failed.map(comment)]);
    if (!read) return undefined;
    const given = withoutBlanks(read);
    const comments = Object.fromEntries(
      failed.flatMap((item) => (given[`comment${item}`] ? [[item, given[`comment${item}`]]] : [])),
    );
    const declaredOnly = Object.fromEntries(
      Object.entries(given).filter(([name]) => fields.some((field) => field.name === name)),
    );
    const data: Data = {
      ...declaredOnly,
      failed,
      not_applicable: marked(form, "na"),
      comments,
      saw,
      photos: form.typed.photos ?? [],
    };
    const line: Data = {
      unit: "ground_support" satisfies Unit,
      signed_by: given.signed_by,
      signature: given.signature,
    };
    const signing: Draft[] =
      mayAlsoSign && form.typed.signs ? [{ kind: "signed_off", subject: about.id, data: line }] : [];
    const title = unsafe ? "Failed: the vehicle is held" : "Passed inspection";
    return {
      drafts: [{ kind: "inspected", subject: about.id, data }, ...signing],
      notice: { title, ...(unsafe && { tone: "bad" as const }), name: nameOf(about) },
      next: afterSigning(about, "inspected"),
    };
  }

  const passTheRest = () => {
    form.set(Object.fromEntries([["items", ""], ...unmarked.map((item) => [`item${item}`, "pass"])]));
  };
  return (
    <FormPage
      title="Vehicle inspection"
      subtitle={nameOf(about)}
      button={unsafe ? "Hold for repairs" : "Pass the vehicle"}
      danger={unsafe}
      form={form}
      submit={submit}
    >
      <div id="field-items" class="stack">
        <Mistake form={form} name="items" />
        {unmarked.length > 0 && (
          <button type="button" onClick={passTheRest}>
            {unmarked.length === items().length ? "Pass all 17 items" : `Pass the other ${unmarked.length}`}
          </button>
        )}
        <Fold
          title={
            unmarked.length ? "Mark items one by one" : `${marked(form, "pass").length} passed, ${failed.length} failed`
          }
          open={failed.length > 0}
        >
          {items().map((item) => (
            <Item key={item} item={item} form={form} comment={comment(item)} />
          ))}
        </Fold>
      </div>
      {(failed.length > 0 || Boolean(form.typed.photos)) && <Photos form={form} />}
      <Inputs fields={named("odometer")} form={form} />
      <Fold title="Plate, vehicle ID and remarks">
        <Inputs fields={named("license", "vin", "remarks")} form={form} />
      </Fold>
      <Inputs fields={named("signed_by", "signature", "operator", "operator_signature")} form={form} />
      {mayAlsoSign && (
        <Tick label="Also sign its ICS 221" on={Boolean(form.typed.signs)} onChange={(signs) => form.set({ signs })} />
      )}
    </FormPage>
  );
}

function Item({ item, form, comment }: { item: number; form: Form; comment: TypedField }) {
  const mark = text(form.typed[`item${item}`]);
  return (
    <fieldset class="field">
      <legend>
        {item}. {declared().inspection_items[item]}{" "}
        {SAFETY_ITEMS.includes(item) && <span class="quiet">Safety item</span>}
      </legend>
      <div class="tiles">
        {Object.entries(MARKS).map(([value, label]) => (
          <button
            key={value}
            type="button"
            class={value === "fail" && mark === value ? "danger" : ""}
            aria-pressed={mark === value}
            onClick={() => form.set({ [`item${item}`]: value })}
          >
            {label}
          </button>
        ))}
      </div>
      {mark === "fail" && <Input field={comment} form={form} />}
    </fieldset>
  );
}

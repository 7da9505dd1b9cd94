/** The items of an ICS 212. Those that failed last time come first, outside the fold. */

import { Fold, Input, Mistake } from "../../forms/Inputs";
import type { TypedField } from "../../forms/typed";
import type { Form } from "../../forms/useForm";
import { SAFETY_ITEMS } from "../../rules/defects";
import type { Field, Step } from "../../rules/shapes";
import { declared, formFields } from "../../ui/words";
import { type Mark, type Marks, marked, marking } from "./marks";

const LABELS = { pass: "Pass", fail: "Fail", na: "N/A" };

export function commentField(item: number): TypedField {
  const aLineOfText = formFields("inspected").find(({ name }) => name === "license") as Field;
  return { ...aLineOfText, name: `comment${item}`, label: `What is wrong with item ${item}?`, keyboard: "text" };
}

interface Props {
  form: Form;
  steps: Step[];
  marks: Marks;
  failedBefore: number[];
}

export function Items({ form, steps, marks, failedBefore }: Props) {
  const unmarked = marked(marks, undefined);
  const others: Marks = new Map([...marks].filter(([item]) => !failedBefore.includes(item)));
  const passTheRest = () => form.set(marking(unmarked, "pass", steps));
  const item = (number: number) => <Item key={number} item={number} form={form} steps={steps} marks={marks} />;
  return (
    <div id="field-items" class="stack">
      {failedBefore.map(item)}
      <Mistake form={form} name="items" />
      {unmarked.length > 0 && (
        <button type="button" class="tall" onClick={passTheRest}>
          {unmarked.length === marks.size ? "Pass all 17 items" : `Pass the other ${unmarked.length}`}
        </button>
      )}
      <Fold
        title={unmarked.length ? "Mark items one by one" : tally(others, failedBefore.length > 0)}
        open={marked(others, "fail").length > 0}
      >
        {[...others.keys()].map(item)}
      </Fold>
    </div>
  );
}

function tally(marks: Marks, areTheRest: boolean): string {
  const counts = `${marked(marks, "pass").length} passed, ${marked(marks, "fail").length} failed`;
  return areTheRest ? `The rest: ${counts}` : counts;
}

function Item({ item, form, steps, marks }: Omit<Props, "failedBefore"> & { item: number }) {
  const mark = marks.get(item);
  return (
    <fieldset class="field">
      <legend>
        {item}. {declared().inspection_items[item]}{" "}
        {SAFETY_ITEMS.includes(item) && <span class="quiet">Safety item</span>}
      </legend>
      <div class="tiles">
        {Object.entries(LABELS).map(([value, label]) => (
          <button
            key={value}
            type="button"
            class={value === "fail" && mark === value ? "danger" : ""}
            aria-pressed={mark === value}
            onClick={() => form.set(marking([item], value as Mark, steps))}
          >
            {label}
          </button>
        ))}
      </div>
      {mark === "fail" && <Input field={commentField(item)} form={form} />}
    </fieldset>
  );
}

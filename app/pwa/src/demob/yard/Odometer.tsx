/** Today's odometer beside the earlier reading. It starts blank, so an old reading is never saved unseen as today's. */

import { Input, Tick } from "../../forms/Inputs";
import { countTyped } from "../../forms/typed";
import type { Form } from "../../forms/useForm";
import type { Field } from "../../rules/shapes";

const withCommas = (reading: number) => reading.toLocaleString("en-US");

interface Readings {
  field: Field;
  form: Form;
  /** The reading on arrival, if one was taken. */
  onArrival: number | undefined;
}

/** Gives the question that a reading below the arrival's must answer. */
function questionOf({ field, form, onArrival }: Readings): string | undefined {
  const today = countTyped(field, form.typed);
  if (today === undefined || onArrival === undefined || today >= onArrival) return undefined;
  return `${withCommas(today)} is less than the ${withCommas(onArrival)} on arrival. Is that right?`;
}

export function unansweredQuestion(readings: Readings): string | undefined {
  const question = questionOf(readings);
  return question === readings.form.typed.lowOdometer ? undefined : question;
}

interface Props extends Readings {
  /** The latest reading, which may be of an earlier tour. */
  latest: number | undefined;
  /** It has been in repair since that reading, and may not have moved. */
  mayBeUnchanged: boolean;
}

export function Odometer(props: Props) {
  const { field, form, onArrival, latest, mayBeUnchanged } = props;
  const question = questionOf(props);
  const isConfirmed = form.typed.lowOdometer === question;
  const earlier = onArrival ?? latest;
  return (
    <>
      <div class="beside">
        {earlier !== undefined && (
          <div class="field">
            <span class="then">{onArrival === undefined ? "Last reading" : "On arrival"}</span>
            <p class="reading">{withCommas(earlier)}</p>
          </div>
        )}
        <Input field={field} form={form} />
      </div>
      {mayBeUnchanged && latest !== undefined && !form.typed.odometer && (
        <button type="button" onClick={() => form.set({ odometer: String(latest) })}>
          It still reads {withCommas(latest)}
        </button>
      )}
      {question && (form.errors.odometer === question || isConfirmed) && (
        <div class="callout warn question" id="question-odometer">
          <p role="alert">{question}</p>
          <Tick
            label="Yes, that is right"
            hint="If not, type it again."
            on={isConfirmed}
            onChange={(on) => form.set({ lowOdometer: on ? question : "" })}
          />
        </div>
      )}
    </>
  );
}

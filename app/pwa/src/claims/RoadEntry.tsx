/** The form for a mileage entry, an expense, or a report of loss, damage or injury. */

import { FormPage } from "../forms/FormPage";
import { Inputs } from "../forms/Inputs";
import { Photos } from "../forms/Photos";
import { countsSoFar, typedFrom, withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import type { Props } from "../ordering/OrderPage";
import type { Order } from "../ordering/order";
import { vehicles } from "../ordering/tasks";
import { type RoadKind, STEPS } from "../ordering/words";
import type { Kind } from "../rules/names";
import { type Data, type Field, nameOf, type Resource, type Table } from "../rules/shapes";
import { local } from "../rules/times";
import { briefing, now } from "../store/state";
import { declared, kindLabel, plural } from "../ui/words";
import { Call, trips } from "./RoadLog";

const PHOTOS: Table<Kind, string> = { expense_logged: "Photo of the receipt", loss_reported: "Add a photo" };
// A reading below this may be a trip meter's, which goes back to 0.
const TRIP_METER_LIMIT = 1000;

/** The leader types what the phone may not read back from others. */
function fieldsOf(kind: Kind, order: Order, isFinishing: boolean): Field[] {
  const choices = vehicles(order).map((name): [string, string] => [name, name]);
  const typed = (declared().kinds[kind]?.fields ?? []).filter(({ group }) => group);
  return typed.map((field) => {
    if (field.name === "vehicle") return { ...field, choices, required: choices.length > 1 };
    if (field.name !== "end") return field;
    return isFinishing ? { ...field, required: true } : { ...field, hint: "Leave it blank until you arrive." };
  });
}

/** A lone vehicle's next leg starts where its last one ended, unless that was on a trip meter. */
function nextLeg(about: Resource, order: Order): Data {
  const [vehicle, ...others] = vehicles(order);
  if (others.length) return {};
  const last = trips(about.steps).findLast(({ data }) => data.vehicle === vehicle)?.data;
  return last && Number(last.start) >= TRIP_METER_LIMIT ? { vehicle, start: last.end } : { vehicle };
}

/** Gives the length of a leg in words; nothing until it has both readings, in order. */
function distance({ start, end }: Data): string | undefined {
  if (typeof start !== "number" || typeof end !== "number" || end < start) return undefined;
  return plural(end - start, "mile");
}

export function RoadEntry({ about, order, kind, finishing }: Props & { kind: RoadKind; finishing?: string }) {
  const begun = trips(about.steps).find(({ id }) => id === finishing);
  const fields = fieldsOf(kind, order, Boolean(begun));
  const soFar = kind === "mileage_logged" ? (begun?.data ?? nextLeg(about, order)) : {};
  const initial = typedFrom(fields, { day: local(now(), briefing().incident.zone).day, ...soFar });
  const form = useForm(`${kind}:${about.id}:${finishing}`, initial);
  const tie = begun ? { finishes: begun.id, vehicle: soFar.vehicle ?? null, start: soFar.start ?? null } : {};
  const asked = fields.filter(({ name }) => !(name in tie));
  const [title, button] = STEPS[kind];
  const miles = distance({ ...tie, ...countsSoFar(asked, form.typed) });

  function submit() {
    const typed = form.read(asked);
    if (!typed) return undefined;
    const data = withoutBlanks({ ...tie, ...typed, photos: form.typed.photos ?? null });
    if (Number(data.end) < Number(data.start))
      return void form.fail({ end: `The end must not be below the start, which is ${data.start}.` });
    return {
      drafts: [{ kind, subject: about.id, data }],
      notice: { title: kind === "loss_reported" ? "Report saved" : kindLabel(kind), detail: miles },
    };
  }

  const subtitle = begun ? [soFar.vehicle, `from ${soFar.start}`].filter(Boolean).join(", ") : nameOf(order);
  return (
    <FormPage title={title} subtitle={subtitle} button={miles ? `Save ${miles}` : button} form={form} submit={submit}>
      <Inputs fields={asked.slice(0, 1)} form={form} />
      {form.typed.what === "injury" && (
        <Call title="This does not call for help." words="Nobody is told until this phone has synced." />
      )}
      <Inputs fields={asked.slice(1)} form={form} />
      {PHOTOS[kind] && <Photos form={form} label={PHOTOS[kind]} />}
    </FormPage>
  );
}

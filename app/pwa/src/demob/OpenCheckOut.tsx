import { FormPage } from "../forms/FormPage";
import { Fold, Input, Inputs, Tick } from "../forms/Inputs";
import { forParty, Party } from "../forms/Party";
import { toggled, toTyped, withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { party } from "../resources/teams";
import { tickedUnits } from "../rules/demob/sign-offs";
import { plannedRelease } from "../rules/demob/travel";
import { first } from "../rules/progress";
import { type Field, nameOf, type Resource, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { briefing } from "../store/state";
import { declared, formFields, kindName, roleLabel, unitNamed } from "../ui/words";

const isOpen = ({ steps }: Resource) => first(steps, "checkout_opened") !== undefined;

/** Its present boxes, or the plan's for its kind. */
function startingUnits(member: Resource): string[] {
  if (isOpen(member)) return tickedUnits(member.steps);
  const usual = briefing().plan.units[kindName(member.fields)] ?? [];
  return [...new Set([...usual, ...tickedUnits(member.steps)])];
}

/** ICS 221 block 6: Demobilization ticks the units that must sign. */
export function OpenCheckOut({ about }: { about: Resource }) {
  const members = party(about);
  const starting = [...new Set(members.flatMap(startingUnits))];
  const fields = formFields("checkout_opened");
  const planned_release = toTyped(fields[0] as Field, plannedRelease(about.steps));
  const form = useForm(`open:${about.id}`, { units: starting, planned_release });
  const units = form.typed.units as string[];
  const another = {
    ...(fields[0] as Field),
    name: "another",
    label: "Another unit, by name",
    shape: "text",
    most: 60,
  } as const;
  const common = (unit: string) => declared().units[unit]?.on_fema_form !== false || starting.includes(unit);
  const offered = [...new Set([...Object.keys(declared().units), ...starting])];

  const box = (unit: string) => {
    const some = members.filter((member) => startingUnits(member).includes(unit));
    const hint = some.length && some.length < members.length ? `For ${some.map(nameOf).join(", ")}` : "";
    return (
      <Tick
        key={unit}
        label={roleLabel(unit)}
        hint={hint}
        on={units.includes(unit)}
        onChange={(on) => form.set({ units: toggled(units, unit, on) })}
      />
    );
  };

  function submit() {
    const read = form.read([...fields, another]);
    if (!read) return undefined;
    const { another: named, ...rest } = read;
    const ticked = named ? [...units, unitNamed(text(named))] : units;
    const drafts = forParty(members, form, "checkout_opened", (member) => ({
      ...withoutBlanks(rest),
      // A box that began ticked stays with the kinds that it is usual for. One ticked here is for all.
      units: ticked.filter((unit) => !starting.includes(unit) || startingUnits(member).includes(unit)),
      unticked: tickedUnits(member.steps).filter((unit) => !ticked.includes(unit)),
    }));
    if (!drafts) return undefined;
    const { rules } = briefing().plan;
    const unruled = drafts.filter(
      ({ subject }) => !members.some(({ id, steps }) => id === subject && first(steps, "rules_applied")),
    );
    const applied = rules ? unruled.map(({ subject }): Draft => ({ kind: "rules_applied", subject, data: rules })) : [];
    const title = members.every(isOpen) ? "ICS 221 changed" : "ICS 221 opened";
    return { drafts: [...drafts, ...applied], notice: { title, name: nameOf(about) } };
  }

  return (
    <FormPage
      title="Who must sign?"
      subtitle={`ICS 221 for ${nameOf(about)}`}
      button={members.every(isOpen) ? "Save ICS 221" : "Open ICS 221"}
      form={form}
      submit={submit}
    >
      <div>{offered.filter(common).map(box)}</div>
      <Fold title="More units">
        <div>{offered.filter((unit) => !common(unit)).map(box)}</div>
        <Input field={another} form={form} />
      </Fold>
      <Inputs fields={fields} form={form} />
      <Party members={members} form={form} about={about} />
    </FormPage>
  );
}

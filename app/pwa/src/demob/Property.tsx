/** Radios and other property, listed until they are returned or accounted for. */

import { FormPage } from "../forms/FormPage";
import { Inputs, Mistake, Tick } from "../forms/Inputs";
import { toggled, withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { convoy } from "../resources/teams";
import { propertyOut } from "../rules/demob/lent-property";
import { nameOf, type Resource, type Step } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { href, stepPath } from "../ui/route";
import { formFields, plural } from "../ui/words";

export const itemWords = ({ data }: Step) => [data.item, data.number].filter(Boolean).join(" ");

function out(about: Resource, unit: string): { holder: Resource; issue: Step }[] {
  const all = convoy(about).flatMap((holder) => propertyOut(holder.steps).map((issue) => ({ holder, issue })));
  return all.filter(({ issue }) => issue.data.unit === unit);
}

export function PropertyOut({ about, unit }: { about: Resource; unit: string }) {
  const items = out(about, unit);
  return items.length ? (
    <a class="callout warn" href={href(...stepPath(about.id, "property_settled", unit))}>
      Still out: {items.map(({ issue }) => itemWords(issue)).join(", ")}. Take it back.
    </a>
  ) : null;
}

export function SettleProperty({ about, unit }: { about: Resource; unit: string }) {
  const items = out(about, unit);
  const form = useForm(`settle:${about.id}:${unit}`, {
    outcome: "Returned",
    issues: items.length === 1 ? [items[0]?.issue.id] : [],
  });
  const issues = form.typed.issues as string[];
  const fields = formFields("property_settled");

  function submit() {
    const chosen = items.filter(({ issue }) => issues.includes(issue.id));
    if (!chosen.length) return void form.fail({ issues: "Tick at least one item." });
    const data = form.read(fields);
    if (!data) return undefined;
    const drafts = chosen.map(
      ({ holder, issue }): Draft => ({
        kind: "property_settled",
        subject: holder.id,
        data: { ...withoutBlanks(data), issue: issue.id },
      }),
    );
    return { drafts, notice: { title: `${data.outcome}: ${plural(chosen.length, "item")}`, name: nameOf(about) } };
  }

  return (
    <FormPage title="Take back property" subtitle={nameOf(about)} button="Save" form={form} submit={submit}>
      <div id="field-issues">
        <Mistake form={form} name="issues" />
        {items.map(({ holder, issue }) => (
          <Tick
            key={issue.id}
            label={itemWords(issue)}
            hint={nameOf(holder)}
            on={issues.includes(issue.id)}
            onChange={(on) => form.set({ issues: toggled(issues, issue.id, on) })}
          />
        ))}
      </div>
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

import { FormPage } from "../forms/FormPage";
import { Inputs, Mistake, Tick } from "../forms/Inputs";
import { forParty, Party } from "../forms/Party";
import { toggled } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { holdsOf, party } from "../resources/teams";
import { WAIVABLE } from "../rules/holds";
import type { Hold } from "../rules/names";
import { nameOf, type Resource } from "../rules/shapes";
import { declared, formFields, holdWords } from "../ui/words";

export function Waive({ about }: { about: Resource }) {
  const holding = WAIVABLE.filter((hold) => party(about).flatMap(holdsOf).includes(hold));
  const form = useForm(`waive:${about.id}`, { holds: [] });
  const holds = form.typed.holds as Hold[];
  const fields = formFields("waived");

  function submit() {
    if (!holds.length) return void form.fail({ holds: "Tick what you are waiving." });
    const data = form.read(fields);
    const drafts = data && forParty(party(about), form, "waived", () => ({ ...data, holds }));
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
            label={holdWords(hold)[0]}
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

import { FormPage } from "../forms/FormPage";
import { Inputs } from "../forms/Inputs";
import { forParty, Party } from "../forms/Party";
import { withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { convoy } from "../resources/teams";
import { nameOf, type Resource } from "../rules/shapes";
import { briefing } from "../store/state";
import { formFields } from "../ui/words";

/** ICS 221 block 9. An incident on this server will expect the resource. */
export function Reassign({ about }: { about: Resource }) {
  const form = useForm(`reassign:${about.id}`);
  const fields = formFields("reassigned");
  const others = briefing().other_incidents;
  const chosen = others.find(({ id, name }) => id === form.typed.incident && name === form.typed.incident_name);

  function submit() {
    const data = form.read(fields);
    const drafts =
      data &&
      forParty(convoy(about), form, "reassigned", () => withoutBlanks({ ...data, incident: chosen?.id ?? null }));
    return drafts && { drafts, notice: { title: `Reassigned to ${data?.incident_name}`, name: nameOf(about) } };
  }

  return (
    <FormPage title="Reassign" subtitle={nameOf(about)} button="Reassign" form={form} submit={submit}>
      {others.length > 0 && (
        <fieldset class="field">
          <legend>On this server, which will expect it</legend>
          <div class="stack">
            {others.map(({ id, name, number }) => (
              <button
                key={id}
                type="button"
                aria-pressed={id === chosen?.id}
                onClick={() => form.set({ incident: id, incident_name: name, incident_number: number })}
              >
                {name}
              </button>
            ))}
          </div>
        </fieldset>
      )}
      <Inputs fields={fields} form={form} />
      <Party members={convoy(about)} form={form} about={about} />
    </FormPage>
  );
}

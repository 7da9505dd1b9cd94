import { useRef } from "preact/hooks";
import { FormPage } from "../forms/FormPage";
import { Groups, Input, Tick } from "../forms/Inputs";
import { typedFrom } from "../forms/typed";
import { changesFrom, useForm } from "../forms/useForm";
import { nameOf, type Resource } from "../rules/shapes";
import { correction } from "../store/outbox";
import { formFields } from "../ui/words";
import { cannotTellClass } from "./gate/entries";
import { parentOf } from "./teams";

/** With `asked`, the form has that one field. */
export function Edit({ about, asked }: { about: Resource; asked?: string }) {
  // What a sync brings while the form is open is not something that this person saw, or changed.
  const seen = useRef(about.fields).current;
  const fields = formFields("corrected");
  const only = fields.find(({ name }) => name === asked);
  const form = useForm(`edit:${about.id}${only ? `:${only.name}` : ""}`, typedFrom(fields, seen));
  const parent = !only && parentOf(about);

  function submit() {
    const changed = changesFrom(seen, fields, form);
    if (!changed) return undefined;
    if (changed.kind && cannotTellClass(form.typed)) {
      if (!form.typed.resource_class) return void form.fail({ resource_class: "Say what this kind of resource is." });
      changed.resource_class = form.typed.resource_class;
    }
    const changes = { ...changed, ...(form.typed.detach ? { team: null, aboard: null } : {}) };
    const drafts = Object.keys(changes).length ? [correction(about.id, changes, seen)] : [];
    return { drafts, notice: { title: drafts.length ? "Details saved" : "Nothing changed", name: nameOf(about) } };
  }

  return (
    <FormPage title="Details" subtitle={nameOf(about)} button="Save details" form={form} submit={submit}>
      {only ? <Input field={only} form={form} focus /> : <Groups fields={fields} form={form} open={fields[0]?.group} />}
      {parent && (
        <Tick
          label={`No longer with ${nameOf(parent)}`}
          on={Boolean(form.typed.detach)}
          onChange={(detach) => form.set({ detach })}
        />
      )}
    </FormPage>
  );
}

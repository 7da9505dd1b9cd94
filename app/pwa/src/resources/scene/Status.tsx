import { FormPage } from "../../forms/FormPage";
import { Input, Inputs } from "../../forms/Inputs";
import { withoutBlanks } from "../../forms/typed";
import { useForm } from "../../forms/useForm";
import { type Field, nameOf, type Resource, text } from "../../rules/shapes";
import { formFields } from "../../ui/words";
import { activeRacks, placed, placeWords, racks, statusChange } from "./places";

export function Status({ about }: { about: Resource }) {
  const form = useForm(`status:${about.id}`, { ...placed(about) });
  const out = !["assigned", "available"].includes(text(form.typed.status));
  const fields = formFields("status_changed").filter(({ name }) => out || name !== "back_at");
  const choices = activeRacks().map(([id, { name }]): [string, string] => [id, name]);
  const rack: Field = { ...(fields[0] as Field), name: "rack", label: "Where", required: false, choices };

  function submit() {
    const data = form.read([...fields, rack]);
    if (!data) return undefined;
    const drafts = statusChange(about, withoutBlanks({ ...data, rack_name: racks()[text(data.rack)]?.name ?? null }));
    return { drafts, notice: { title: "Status changed", name: nameOf(about) } };
  }

  return (
    <FormPage
      title={nameOf(about)}
      subtitle={`Now: ${placeWords(about)}`}
      button="Change status"
      form={form}
      submit={submit}
    >
      <Inputs fields={fields} form={form} />
      {choices.length > 0 && <Input field={rack} form={form} />}
    </FormPage>
  );
}

import { useRef } from "preact/hooks";
import { FormPage } from "../forms/FormPage";
import { Groups, Input, Tick } from "../forms/Inputs";
import { type TypedField, typedFrom } from "../forms/typed";
import { changesFrom, useForm } from "../forms/useForm";
import { recountedAt } from "../rules/changes";
import { type Field, type Fields, gives, isAtTheIncident, nameOf, type Resource, text } from "../rules/shapes";
import { correction, type Draft } from "../store/outbox";
import { formFields, when } from "../ui/words";
import { asAlwaysSo, leavingNow } from "./crew/moves";
import { WhoLeads } from "./crew/Questions";
import { cannotTellClass } from "./gate/entries";
import { parentOf } from "./teams";

/** With `asked`, the form has that one field. */
export function Edit({ about, asked }: { about: Resource; asked?: string }) {
  return asked === "leader" ? <WhoLeads team={about} /> : <Details about={about} asked={asked} />;
}

function Details({ about, asked }: { about: Resource; asked?: string }) {
  // What a sync brings while the form is open is not something that this person saw, or changed.
  const seen = useRef(about.fields).current;
  const fields = formFields("corrected");
  const only = fields.find(({ name }) => name === asked);
  const form = useForm(`edit:${about.id}${only ? `:${only.name}` : ""}`, typedFrom(fields, seen));
  const parent = !only && parentOf(about);
  const typedNumber = text(form.typed.personnel).trim();
  const isRecounted = gives(seen, "personnel") && typedNumber !== "" && typedNumber !== text(seen.personnel);
  // The gate's own question about the number comes with the check-in, so there is no past to keep.
  const mustAsk = !only && isAtTheIncident(about) && (isRecounted || Boolean(form.typed.detach));

  const corrected = (changes: Fields) => (Object.keys(changes).length ? [correction(about.id, changes, seen)] : []);

  function fromNowOn(changes: Fields): Draft[] {
    const { personnel, ...others } = changes;
    const recount: Draft[] = isRecounted ? [{ kind: "crew_changed", subject: about.id, data: { personnel } }] : [];
    return [...corrected(isRecounted ? others : changes), ...recount, ...(form.typed.detach ? leavingNow(about) : [])];
  }

  function submit() {
    const changed = changesFrom(seen, fields, form);
    if (!changed) return undefined;
    if (changed.kind && cannotTellClass(form.typed)) {
      if (!form.typed.resource_class) return void form.fail({ resource_class: "Say what this kind of resource is." });
      changed.resource_class = form.typed.resource_class;
    }
    if (mustAsk && !form.typed.since) return void form.fail({ since: "Say which." });
    const changes = { ...changed, ...(form.typed.detach ? { team: null, aboard: null } : {}) };
    const drafts = mustAsk && form.typed.since === "changed" ? fromNowOn(changes) : corrected(changes).map(asAlwaysSo);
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
      {mustAsk && <Input field={changeOrCorrection(about, fields[0] as Field)} form={form} />}
    </FormPage>
  );
}

/** A change leaves the hours already worked alone, and a correction does not. */
function changeOrCorrection(about: Resource, like: Field): TypedField {
  const recounted = recountedAt(about);
  const wrong = recounted ? `It was wrong since ${when(recounted)}` : "It was wrong all along";
  const choices: Field["choices"] = [
    ["changed", "It has changed now"],
    ["wrong", wrong],
  ];
  return { ...like, name: "since", label: "Has it changed, or was it wrong?", shape: "choice", choices };
}

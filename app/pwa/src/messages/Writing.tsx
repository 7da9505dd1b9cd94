/** Writing an ICS 213, and replying to one. */

import { FormPage, type Outcome } from "../forms/FormPage";
import { Fold, Input, Inputs } from "../forms/Inputs";
import { withoutBlanks } from "../forms/typed";
import { type Form, useForm } from "../forms/useForm";
import { type Data, type Field, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { briefing, myName, state } from "../store/state";
import { replace } from "../ui/route";
import { roleLabel } from "../ui/words";
import { Letter, Messages } from "./Messages";
import { mailbox, messageFields } from "./mailbox";

const USUAL_POSITIONS = 6;
const inGroup = (fields: Field[], name: string) => fields.filter(({ group }) => group === name);

export function NewMessage() {
  const { prefix = "", position } = briefing().messages ?? {};
  const [form, fields] = [useForm("message", { position }), messageFields("message_sent")];
  function submit(): Outcome | undefined {
    const data = form.read(fields);
    if (!data) return undefined;
    const [subject, label] = [prefix + crypto.randomUUID().slice(prefix.length), text(data.subject)];
    return {
      drafts: [{ kind: "message_sent", subject, label, data: withoutBlanks(data) }],
      notice: { tone: "info" as const, title: "Message saved" },
      next: () => replace("message", subject),
      final: true,
    };
  }
  return (
    <FormPage
      title="New message"
      subtitle="ICS 213. If it is urgent, use the radio."
      button="Send"
      {...{ form, submit }}
    >
      <Addressee form={form} positions={fields[0]?.choices ?? []} />
      <div class="stack writing">
        <Inputs fields={inGroup(fields, "Message")} form={form} />
      </div>
      <Fold title={`From ${myName()}`}>
        <Inputs fields={inGroup(fields, "From")} form={form} />
      </Fold>
      <Fold title="Approved by">
        <Inputs fields={inGroup(fields, "Approved by")} form={form} />
      </Fold>
    </FormPage>
  );
}

/** Once one is chosen, the other tiles make way for the message. */
function Addressee({ form, positions }: { form: Form; positions: [string, string][] }) {
  const tile = (key: string, label: string, chosen: Data) => (
    <button key={key} type="button" onClick={() => form.set({ person: "", to_name: "", ...chosen })}>
      {label}
    </button>
  );
  const held = positions.map(([role, label]) => tile(role, label, { to: role }));
  const people = (state.session?.people?.listed ?? []).map(({ id, name, role, at_the_desk }) =>
    tile(id, `${name}, ${roleLabel(role)}${at_the_desk ? " (desk)" : ""}`, { to: role, person: id, to_name: name }),
  );
  const { to, to_name } = form.typed;
  return (
    <fieldset class="field" id="field-to">
      <legend>To</legend>
      {form.errors.to && (
        <p class="mistake" role="alert">
          Choose who it is for.
        </p>
      )}
      {to ? (
        <div class="list item">
          <strong class="grow">{[to_name, roleLabel(text(to))].filter(Boolean).join(", ")}</strong>
          {tile("change", "Change", { to: "" })}
        </div>
      ) : (
        <div class="stack">
          <div class="tiles pairs">{held.slice(0, USUAL_POSITIONS)}</div>
          <Fold title="Another position">
            <div class="tiles">{held.slice(USUAL_POSITIONS)}</div>
          </Fold>
          {people.length > 0 && (
            <Fold title="A person">
              <div class="tiles">{people}</div>
            </Fold>
          )}
        </div>
      )}
    </fieldset>
  );
}

export function ReplyTo({ id }: { id: string }) {
  const message = mailbox().find((each) => each.id === id && !each.mine);
  const form = useForm(`reply:${id}`, { position: briefing().messages?.position, signed_by: myName() });
  const fields = messageFields("message_replied");
  if (!message) return <Messages />;
  const submit = () => {
    const data = form.read(fields);
    const drafts: Draft[] | undefined = data && [
      { kind: "message_replied", subject: id, label: message.subject, data: withoutBlanks(data) },
    ];
    return drafts && { drafts, notice: { tone: "info" as const, title: "Reply saved" }, final: true };
  };
  return (
    <FormPage title="Reply" subtitle={message.subject} button="Send the reply" {...{ form, submit }}>
      <div class="writing">
        <Input field={fields[0] as Field} form={form} />
      </div>
      <Fold title={`From ${myName()}`}>
        <Inputs fields={inGroup(fields, "From")} form={form} />
      </Fold>
      <Letter message={message} />
    </FormPage>
  );
}

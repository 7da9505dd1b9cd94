/** A team action carries to each member, less those unticked. */

import type { Kind } from "../rules/names";
import { type Data, nameOf, type Resource } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { Fold, Mistake, Tick } from "./Inputs";
import type { Form } from "./useForm";

const leftOut = (form: Form) => (form.typed.leftOut ?? []) as string[];

export const chosen = (members: Resource[], form: Form) => members.filter(({ id }) => !leftOut(form).includes(id));

/** One entry for each member chosen; nothing, with a word on the form, if that is nobody. */
export function forParty(
  members: Resource[],
  form: Form,
  kind: Kind,
  data: (member: Resource) => Data,
): Draft[] | undefined {
  const drafts = chosen(members, form).map((member) => ({ kind, subject: member.id, data: data(member) }));
  if (drafts.length) return drafts;
  form.fail({ leftOut: members.length ? "Tick at least one." : "There is nobody left to do this for." });
  return undefined;
}

interface PartyProps {
  members: Resource[];
  form: Form;
  about: Resource;
  open?: boolean;
}

export function Party({ members, form, about, open }: PartyProps) {
  const toggle = (id: string, on: boolean) =>
    form.set({ leftOut: on ? leftOut(form).filter((each) => each !== id) : [...leftOut(form), id] });
  return (
    <div id="field-leftOut">
      <Mistake form={form} name="leftOut" />
      {members.some(({ id }) => id !== about.id) && (
        <Fold
          open={open}
          title={leftOut(form).length ? `For ${chosen(members, form).length} of ${members.length}` : "For all of them"}
        >
          {members.map((member) => (
            <Tick
              key={member.id}
              label={nameOf(member)}
              on={!leftOut(form).includes(member.id)}
              onChange={(on) => toggle(member.id, on)}
            />
          ))}
        </Fold>
      )}
    </div>
  );
}

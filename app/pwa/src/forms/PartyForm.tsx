/** A step that is one short form, saved once for each member that it carries to. */

import type { ComponentChildren } from "preact";
import { withReceipt } from "../parcels/Receipt";
import { party } from "../resources/teams";
import type { DataName, Kind } from "../rules/names";
import { type Data, type Field, nameOf, type Resource } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { myName } from "../store/state";
import type { Notice } from "../ui/notice";
import { formFields, kindLabel } from "../ui/words";
import { FormPage } from "./FormPage";
import { Groups, Inputs } from "./Inputs";
import { chosen, forParty, Party } from "./Party";
import { type Mistakes, type Typed, withoutBlanks } from "./typed";
import { useForm } from "./useForm";

export interface PartyFormProps {
  about: Resource;
  kind: Kind;
  title: string;
  button?: string;
  /** Other words for the button, by how many are ticked. */
  partButton?: (ticked: number) => string | undefined;
  done?: string;
  /** Words that depend on what was typed. */
  outcome?: (data: Data) => Partial<Notice> | false;
  members?: Resource[];
  fields?: Field[];
  initial?: Typed;
  /** Data that is not typed. */
  fixed?: (member: Resource, ticked: Resource[], typed: Data) => Data;
  /** Entries that go before a member's own. */
  before?: (member: Resource) => Draft[];
  /** Why it cannot be saved just now, if it cannot. Then nobody may be left out of it, either. */
  obstacle?: () => string | undefined;
  /** Those of the ticked members whom it is saved for. */
  narrow?: (ticked: Resource[], typed: Data) => Resource[];
  /** What is wrong with the values taken together, by field. */
  check?: (data: Data) => Mistakes | undefined;
  danger?: boolean;
  children?: ComponentChildren;
}

const SIGNED: DataName[] = ["signed_by", "signature", "operator", "operator_signature"];

/** A form that is signed needs both the name and the drawing. */
export function signedFields(kind: Kind, fields = formFields(kind)): Field[] {
  return fields.map((field) => (SIGNED.includes(field.name) ? { ...field, required: true } : field));
}

export function PartyForm(props: PartyFormProps) {
  const { about, kind, title, members = party(about), fields = signedFields(kind) } = props;
  const mine = fields.some(({ shape }) => shape === "signature") ? { signed_by: myName() } : {};
  const form = useForm(`${title}:${about.id}`, { ...mine, ...props.initial }, { members, kind });

  function submit() {
    const obstacle = props.obstacle?.();
    if (obstacle) return void form.fail({ leftOut: obstacle });
    const data = form.read(fields);
    const mistakes = data && props.check?.(data);
    if (mistakes) return void form.fail(mistakes);
    const drafts =
      data &&
      forParty(props.narrow?.(chosen(members, form), data) ?? members, form, kind, (member) => ({
        ...withoutBlanks(data),
        ...props.fixed?.(member, chosen(members, form), data),
      }));
    const notice = { title: props.done ?? kindLabel(kind), name: nameOf(about), ...(data && props.outcome?.(data)) };
    const earlier = chosen(members, form).flatMap((member) => props.before?.(member) ?? []);
    return drafts && withReceipt(about, kind, { drafts: [...earlier, ...drafts], notice });
  }

  return (
    <FormPage
      title={title}
      name={nameOf(about)}
      button={props.partButton?.(chosen(members, form).length) ?? props.button ?? title}
      danger={props.danger}
      form={form}
      submit={submit}
    >
      {props.children}
      {fields.length > 8 ? (
        <Groups fields={fields} form={form} open={fields[0]?.group} />
      ) : (
        <Inputs fields={fields} form={form} />
      )}
      {/* Nobody is reported home without their name having been in view. */}
      {props.obstacle && members.length > 1 && <p>For {members.map(nameOf).join(", ")}.</p>}
      <Party
        members={props.obstacle ? [] : members}
        form={form}
        about={about}
        open={kind === "arrived_home" || chosen(members, form).length < members.length}
      />
    </FormPage>
  );
}

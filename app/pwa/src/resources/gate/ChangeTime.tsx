/** Changes the time of an In or an Out, for the resource and for those who went with it. */

import { FormPage } from "../../forms/FormPage";
import { Input } from "../../forms/Inputs";
import { useForm } from "../../forms/useForm";
import { isSighting } from "../../rules/presence";
import { type Field, nameOf, type Resource, type Step, text } from "../../rules/shapes";
import { instant } from "../../rules/times";
import { correction, type Draft } from "../../store/outbox";
import { Page } from "../../ui/Page";
import { kindLabel, when } from "../../ui/words";
import { walk } from "../teams";
import { checkOutOffer } from "./out";
import { GATE_KINDS, type Move, mayChangeTime, passageOf, timeField, timeOf } from "./retiming";

const MINUTE_MS = 60_000;

export function ChangeTime({ about, stepId }: { about: Resource; stepId?: string }) {
  const step = about.steps.find(({ id }) => id === stepId);
  const members = step ? together(about, step).map(([member]) => member) : [];
  const kind = step && !isSighting(step) ? "went_off_site" : undefined;
  const form = useForm(`time:${stepId}`, {}, { members, kind });
  if (!step || !mayChangeTime(step)) return <Page title={nameOf(about)}>That entry no longer stands.</Page>;
  const way = isSighting(step) ? "in" : "out";
  const field: Field = { ...(timeField() as Field), label: `Time ${way}`, required: true };

  const submit = () => {
    const typed = text(form.read([field])?.happened_at);
    if (!typed) return undefined;
    const { before } = passageOf(about, step);
    if (before && instant(typed) + MINUTE_MS <= instant(before.at))
      return void form.fail({ happened_at: `That is before the entry “${wordsFor(before)}”. Give a later time.` });
    const drafts: Draft[] = [];
    for (const [member, own] of together(about, step)) {
      const { steps, before: previous, after } = passageOf(member, own);
      // A time is typed to the minute, and must still fall after the entry before it.
      const at = previous && previous.at > typed ? previous.at : typed;
      if (after && at >= after.at) {
        const next = `“${wordsFor(after)}”${member === about ? "" : ` of ${nameOf(member)}`}`;
        return void form.fail({ happened_at: `That is not before the entry ${next}. Give an earlier time.` });
      }
      drafts.push(...steps.flatMap((each) => retimed(member, each, at)));
    }
    const offer = step.kind === "went_off_site" && about.presence === "off_site" ? checkOutOffer(about) : undefined;
    return { drafts, notice: { title: `Time ${way}: ${when(typed)}`, name: nameOf(about), offer }, final: true };
  };

  const subtitle = `${nameOf(about)}: ${way} at ${when(timeOf(about, step))}`;
  return (
    <FormPage title="Change the time" subtitle={subtitle} button="Save the time" form={form} submit={submit}>
      <Input field={field} form={form} focus />
    </FormPage>
  );
}

const wordsFor = ({ at, step }: Move) => `${kindLabel(step.kind)} at ${when(at)}`;

/** The step, and its members' copies of it: those that one author saved at one moment. */
function together(about: Resource, step: Step): [Resource, Step][] {
  const isOfOneSave = ({ id, at }: Step) =>
    id.slice(0, -4) === step.id.slice(0, -4) || Math.abs(instant(at) - instant(step.at)) < 100;
  const found: [Resource, Step][] = [[about, step]];
  for (const [member] of walk(about).slice(1)) {
    const own = member.steps.find((each) => GATE_KINDS.includes(each.kind) && each.by === step.by && isOfOneSave(each));
    // Those who are checked out together may each have left at a time of their own.
    const apart = own?.kind === "checked_out" ? instant(timeOf(member, own)) - instant(timeOf(about, step)) : 0;
    if (own && Math.abs(apart) < MINUTE_MS) found.push([member, own]);
  }
  return found;
}

function retimed(member: Resource, step: Step, at: string): Draft[] {
  if (step.kind === "checked_in") {
    // The time that was shown says which check-in is meant, if two gates made one each.
    return [correction(member.id, { checked_in_at: at }, { checked_in_at: timeOf(member, step) })];
  }
  return [
    { kind: "struck", subject: member.id, data: { entry: step.id, reason: "Its time was changed" } },
    { kind: step.kind, subject: member.id, data: { ...step.data, happened_at: at } },
  ];
}

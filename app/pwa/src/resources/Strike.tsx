import { lineWords } from "../claims/RoadLog";
import { FormPage } from "../forms/FormPage";
import { Inputs } from "../forms/Inputs";
import { withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { ROAD_LOGS } from "../ordering/words";
import { stepsOf } from "../rules/progress";
import { isOneOf, nameOf, type Resource, type Step } from "../rules/shapes";
import { instant } from "../rules/times";
import type { Draft } from "../store/outbox";
import { formFields, kindLabel, when } from "../ui/words";
import { walk } from "./teams";

/** Strikes one step, or with none named, the check-in. */
export function Strike({ about, stepId }: { about: Resource; stepId?: string }) {
  const form = useForm(`strike:${about.id}:${stepId}`);
  const fields = formFields("struck");
  const steps = stepId ? about.steps.filter(({ id }) => id === stepId) : stepsOf(about.steps, "checked_in");
  const copies = stepId ? steps.flatMap((step) => takenWith(about, step)) : [];

  function submit() {
    const data = form.read(fields);
    if (!data) return undefined;
    const struck = [...steps.map((step) => ({ member: about, step })), ...copies];
    const drafts = struck.map(
      ({ member, step }): Draft => ({
        kind: "struck",
        subject: member.id,
        data: { ...withoutBlanks(data), entry: step.id },
      }),
    );
    return { drafts, notice: { title: "Voided", name: nameOf(about) }, final: true };
  }

  return (
    <FormPage title="Void an entry" subtitle={nameOf(about)} button="Void it" danger form={form} submit={submit}>
      {steps
        .filter(({ kind }) => isOneOf(kind, ...ROAD_LOGS))
        .map((step) => (
          <p key={step.id}>
            <strong>{lineWords(step)}</strong>
          </p>
        ))}
      <p class="callout warn">
        {steps.map((step) => `“${kindLabel(step.kind, step.data)}” at ${when(step.at)}`).join(" and ")} will no longer
        count. The desk can still read it. Void only a mistake
        {stepId ? "." : ": someone who has left is checked out, not voided."}
      </p>
      {!stepId && walk(about).length > 1 && <p class="callout">Its members stay checked in, each on their own.</p>}
      {copies.length > 0 && (
        <p class="callout">It is void for its members too: {copies.map(({ member }) => nameOf(member)).join(", ")}.</p>
      )}
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

/** The members' copies of a step that was taken for the whole team: one kind, one author, one moment. */
function takenWith(top: Resource, { kind, by, at, data }: Step): { member: Resource; step: Step }[] {
  const same = (own: Step) =>
    own.kind === kind && own.by === by && own.data.unit === data.unit && Math.abs(instant(own.at) - instant(at)) < 1000;
  return walk(top)
    .slice(1)
    .flatMap(([member]) => member.steps.filter(same).map((step) => ({ member, step })));
}

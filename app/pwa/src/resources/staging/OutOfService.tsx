import { FormPage } from "../../forms/FormPage";
import { Inputs } from "../../forms/Inputs";
import { withoutBlanks } from "../../forms/typed";
import { useForm } from "../../forms/useForm";
import type { Field } from "../../rules/shapes";
import { formFields } from "../../ui/words";
import { rackData, statusChange } from "../scene/places";
import { isInService } from "./cards";
import { backUnticked, chosen } from "./chosen";
import { namesOf } from "./moves";
import { LeftOut, NothingTicked } from "./Ticked";

const REASONS: Field["choices"] = [
  ["mechanical", "Mechanical"],
  ["rest", "Rest"],
  ["personnel", "Too few people"],
];

function asAsked(field: Field): Field {
  if (field.name === "status") return { ...field, label: "Reason", choices: REASONS };
  return { ...field, label: "Expected back, if known" };
}

/** The ticked cards stay where they are. */
export function OutOfService() {
  const form = useForm("out-of-service");
  const fields = formFields("status_changed").map(asAsked);
  const cards = chosen().filter(isInService);
  if (!cards.length) return <NothingTicked title="Out of service" />;

  function submit() {
    const data = form.read(fields);
    if (!data) return undefined;
    const drafts = cards.flatMap(({ top, rack }) => statusChange(top, { ...withoutBlanks(data), ...rackData(rack) }));
    return { drafts, notice: { title: "Out of service", name: namesOf(cards) }, next: backUnticked };
  }

  return (
    <FormPage title="Out of service" subtitle={namesOf(cards)} button="Put out of service" form={form} submit={submit}>
      <LeftOut />
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

/** One checklist. Each tick is saved as it is made, with who made it and when. */

import { FormPage } from "../forms/FormPage";
import { Input, Tick } from "../forms/Inputs";
import { useForm } from "../forms/useForm";
import { ticks } from "../rules/checklists";
import { type Field, nameOf, text } from "../rules/shapes";
import type { Draft } from "../store/outbox";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { record, trySave } from "../ui/record";
import { back, replace } from "../ui/route";
import { declared } from "../ui/words";
import type { Props } from "./OrderPage";
import { ordering } from "./order";
import { byWhom } from "./tasks";

export function Checklist({
  about,
  order,
  checklist = "",
  vehicle = "",
}: Props & { checklist?: string; vehicle?: string }) {
  const { title = "Checklist", items = [] } = ordering()?.checklists[checklist] ?? {};
  const ticked = new Map(ticks(order.steps, checklist, vehicle).map((step) => [step.data.item, step]));
  const rest = items.filter((item) => !ticked.has(item));
  const draft = (item: string, done = true): Draft => ({
    kind: "item_ticked",
    subject: about.id,
    data: { checklist, item, done, ...(vehicle && { vehicle }) },
  });
  const tickRest = () =>
    record(
      rest.map((item) => draft(item)),
      { title: `${rest.length} ticked` },
    );
  const action = (
    <div class="row">
      {rest.length > 0 && (
        <button type="button" class="tall" onClick={once(tickRest)}>
          Tick all
        </button>
      )}
      <button type="button" class="main" onClick={back}>
        Done
      </button>
    </div>
  );
  const subtitle = `${vehicle || nameOf(order)}: ${items.length - rest.length} of ${items.length} ticked`;
  return (
    <Page title={title} subtitle={subtitle} action={action}>
      <ul class="list checklist">
        {items.map((item) => {
          const step = ticked.get(item);
          return (
            <li key={item}>
              <Tick
                label={item}
                hint={step && byWhom(step)}
                on={Boolean(step)}
                onChange={(on) => trySave([draft(item, on)])}
              />
              {/code ?word/i.test(item) && <CodeWord />}
            </li>
          );
        })}
      </ul>
    </Page>
  );
}

function CodeWord() {
  const word = ordering()?.code_word;
  return (
    <p class="callout">
      {word ? "Code word: " : "This phone has no code word. Ask dispatch."}
      <strong>{word}</strong>
    </p>
  );
}

export function AnotherVehicle({ about, order }: Props) {
  const form = useForm(`convoy:${about.id}`);
  const declaredAs = declared().kinds.item_ticked?.fields.find(({ name }) => name === "vehicle") as Field;
  const field = { ...declaredAs, required: true };

  function submit() {
    const name = text(form.read([field])?.vehicle);
    const notice = { tone: "info" as const, title: "It is listed once an item is ticked" };
    return name ? { drafts: [], notice, next: () => replace("checklist", about.id, "vehicle", name) } : undefined;
  }

  return (
    <FormPage title="Another vehicle" subtitle={nameOf(order)} button="Check it" form={form} submit={submit}>
      <Input field={field} form={form} focus />
    </FormPage>
  );
}

/** Mileage, expenses and reports from the road, each with whether it has been sent. */

import { ordering } from "../ordering/order";
import { type RoadKind, STEPS } from "../ordering/words";
import { showMoney } from "../rules/money";
import { stepsOf } from "../rules/progress";
import { isUnderWay, legs } from "../rules/road-logs";
import { nameOf, type Resource, type Step, text } from "../rules/shapes";
import { state } from "../store/state";
import { dial } from "../ui/dial";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href } from "../ui/route";
import { dayWords, declared, plural } from "../ui/words";

const isSent = ({ id, received }: Step) =>
  Boolean(received) || state.unsettled.some((entry) => entry.id === id && entry.standing === "sent");

/** Gives the last step of each mileage leg. */
export const trips = (steps: Step[]) => legs(steps).map(({ step }) => step);

export function RoadLog({ about }: { about: Resource }) {
  const section = (title: string, kind: RoadKind, steps = stepsOf(about.steps, kind)) => (
    <section class="stack">
      <h2>{title}</h2>
      <ul class="list">
        {steps.map((step) => (
          <LogRow key={step.id} about={about} step={step} />
        ))}
      </ul>
      <a class="button" href={href("road-entry", about.id, kind)}>
        <Icon name="plus" /> {STEPS[kind][0]}
      </a>
    </section>
  );
  return (
    <Page title="Road log" subtitle={nameOf(about)}>
      <Untold about={about} />
      {section("Mileage", "mileage_logged", trips(about.steps))}
      {section("Expenses", "expense_logged")}
      {section("Loss, damage or injury", "loss_reported")}
    </Page>
  );
}

/** Another phone's expense or report comes without what only the coordinators may read. */
function words({ kind, data }: Step): [headline: unknown[], more: unknown[]] {
  const amount = data.amount && showMoney(text(data.amount));
  if (kind === "expense_logged") return [[data.category ?? "Expense", amount], [data.vendor]];
  if (kind === "loss_reported") {
    const choices = declared().kinds[kind]?.fields.find(({ name }) => name === "what")?.choices;
    return [[choices?.find(([choice]) => choice === data.what)?.[1], amount], [data.description]];
  }
  const open = data.end === undefined;
  const distance = open ? "Under way" : plural(Number(data.end) - Number(data.start), "mile");
  return [
    [data.vehicle, distance],
    [open ? `From ${data.start}` : `${data.start} to ${data.end}`, data.route],
  ];
}

/** Describes a line of the road log well enough to tell it from the others. */
export function lineWords(step: Step): string {
  const [headline, more] = words(step);
  return [...headline, ...more, dayWords(text(step.data.day))].filter(Boolean).join(" · ");
}

function LogRow({ about, step }: { about: Resource; step: Step }) {
  const [headline, more] = words(step);
  const title = headline.filter(Boolean).join(": ");
  const photos = ((step.data.photos ?? []) as string[]).length;
  const sent = photos && state.photosWaiting ? "Sent, with photos still waiting" : "Sent";
  return (
    <li class="item logged">
      <span class="grow">
        <strong>{title}</strong>
        <span class="quiet">
          {[dayWords(text(step.data.day)), ...more, photos && plural(photos, "photo")].filter(Boolean).join(" · ")}
        </span>
        <span class={isSent(step) ? "stage good" : "stage warn"}>{isSent(step) ? sent : "Not sent yet"}</span>
      </span>
      <span class="stack">
        {step.kind === "mileage_logged" && isUnderWay(step) && (
          <a class="button" aria-label={`Finish: ${title}`} href={href("road-entry", about.id, step.kind, step.id)}>
            Finish
          </a>
        )}
        <a class="button" aria-label={`Void: ${title}`} href={href("strike", about.id, step.id)}>
          Void
        </a>
      </span>
    </li>
  );
}

export function Untold({ about }: { about: Resource }) {
  const waits = stepsOf(about.steps, "loss_reported").some((step) => step.data.what === "injury" && !isSent(step));
  return waits ? <Call title="Nobody has been told yet." words="The injury report is only on this phone." /> : null;
}

export function Call({ title, words }: { title: string; words: string }) {
  const phone = ordering()?.phone;
  return (
    <div class="callout bad stack" role="alert">
      <p class="loud">
        <strong>{title}</strong>
        {words} Get medical help first, then call {phone ? "the coordinator" : "your dispatch"}.
      </p>
      {phone && (
        <a class="button" href={dial(phone)}>
          <Icon name="phone" /> Call {phone}
        </a>
      )}
    </div>
  );
}

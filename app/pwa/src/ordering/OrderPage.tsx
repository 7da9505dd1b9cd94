/** The leader's one page for an order: its terms, and what is left to do at the point of departure. */

import { useEffect, useLayoutEffect } from "preact/hooks";
import { Untold } from "../claims/RoadLog";
import { Alert, ArrivedHome, Road } from "../demob/Road";
import { Fold } from "../forms/Inputs";
import { PartyForm } from "../forms/PartyForm";
import type { DataName } from "../rules/names";
import { isUnderReview } from "../rules/ownership";
import { first, isOnTheRoad, last, RELEASES, stepsOf } from "../rules/progress";
import { isGone, nameOf, type Resource, type Step, text } from "../rules/shapes";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href } from "../ui/route";
import { asOf, declared, flagWords, formFields, may, plural, shownValue, when } from "../ui/words";
import { noteMine, noteRead } from "./Finding";
import { hasLeft, type Order, ordering } from "./order";
import { byWhom, type Task, tasksOf } from "./tasks";
import { STEPS } from "./words";

export interface Props {
  about: Resource;
  order: Order;
}

const FIRST_TERMS: DataName[] = ["report_to", "report_at"];
const isUnderWay = (order: Order) => hasLeft(order) || order.finished || Boolean(first(order.steps, "checked_in"));

export function OrderPage({ about, order }: Props) {
  useEffect(() => noteMine(about.id), []);
  useEffect(() => noteRead(about.id));
  const preparing = !isUnderWay(order) && !order.cancelled;
  useKeptPlace([about.id, preparing, stepsOf(order.steps, "order_amended").length].join());
  const tasks = may("item_ticked") && <Departure about={about} order={order} />;
  return (
    <Page title={nameOf(order)} subtitle={`Order ${order.number}`} action={<MainAction about={about} order={order} />}>
      <OrderStatus order={order} />
      <Untold about={about} />
      {isUnderReview(about) && <Alert about={about} words={flagWords("not_theirs")} />}
      {isOnTheRoad(about) && <Road about={about} />}
      {!isGone(about) && <Terms order={order} />}
      {preparing ? tasks : tasks && <Fold title="Point of departure">{tasks}</Fold>}
      {may("mileage_logged") && (!isUnderWay(order) || mustReturn(order) || isOnTheRoad(about)) && (
        <RoadLink about={about} />
      )}
      <a class="button" href={href("resource", about.id)}>
        Details and history
      </a>
      <p class="quiet">{asOf()}</p>
    </Page>
  );
}

let place = { key: "", top: 0 };

/** Back from a task finds the list where it was left. A new `key` is news, which is at the top. */
function useKeptPlace(key: string): void {
  useLayoutEffect(() => {
    const page = document.querySelector(".page") as HTMLElement;
    page.scrollTop = place.key === key ? place.top : 0;
    page.onscroll = () => {
      place = { key, top: page.scrollTop };
    };
  }, [key]);
}

const mustReturn = (order: Order) => Boolean(order.cancelled) && hasLeft(order) && !first(order.steps, "checked_in");

function RoadLink({ about, main }: { about: Resource; main?: boolean }) {
  return (
    <a class={main ? "button main" : "button"} href={href("road-log", about.id)}>
      <Icon name="truck" /> Road log
    </a>
  );
}

function MainAction({ about, order }: Props) {
  if (isOnTheRoad(about) && may("arrived_home")) return <ArrivedHome about={about} />;
  const step = mustReturn(order) ? "back_at_base" : !isUnderWay(order) && !order.cancelled && "departed";
  if (!step) return isUnderWay(order) && may("mileage_logged") ? <RoadLink about={about} main /> : null;
  return may(step) ? (
    <a class="button main" href={href(step === "departed" ? "leave" : "back-at-base", about.id)}>
      {STEPS[step][0]}
    </a>
  ) : null;
}

function OrderStatus({ order }: { order: Order }) {
  const { cancelled, steps } = order;
  const latest = last(steps, "departed", "back_at_base", "checked_in", ...RELEASES, "arrived_home");
  return (
    <>
      {cancelled && (
        <p class="callout bad loud" role="alert">
          <strong>Cancelled. {mustReturn(order) ? "Turn back." : latest ? "" : "Do not leave."}</strong>
          {text(cancelled.data.reason)} ({byWhom(cancelled)})
        </p>
      )}
      {latest && (
        <p class="callout">
          {declared().kinds[latest.kind]?.label}: {when(latest.at)}
        </p>
      )}
      {order.behindPaper && (
        <p class="callout warn">The printed order is newer than this phone's news. Go by the paper until it syncs.</p>
      )}
    </>
  );
}

function Terms({ order: { terms, steps } }: { order: Order }) {
  const given = formFields("ordered").filter(({ name }) => terms[name]);
  const rows = (prominent: boolean) =>
    given
      .filter(({ name }) => FIRST_TERMS.includes(name) === prominent)
      .map((field) => (
        <div key={field.name}>
          <dt>{field.label}</dt>
          <dd>{shownValue(field, terms[field.name])}</dd>
        </div>
      ));
  return given.length ? (
    <>
      <dl class="terms first">{rows(true)}</dl>
      {stepsOf(steps, "order_amended").map((step) => (
        <Amendment key={step.id} step={step} />
      ))}
      <Fold title="Routes, safety and other terms" open={Boolean(terms.safety || terms.routes)}>
        <dl class="terms">{rows(false)}</dl>
      </Fold>
    </>
  ) : null;
}

function Amendment({ step: { at, data } }: { step: Step }) {
  const changed = formFields("ordered").filter(({ name }) => name in data);
  return (
    <p class="callout warn">
      <strong>Amended at {when(at)}:</strong>{" "}
      {[changed.map(({ label }) => label).join("; "), data.reason].filter(Boolean).join(". ")}
    </p>
  );
}

function Departure({ about, order }: Props) {
  const tasks = tasksOf(about, order);
  const open = tasks.filter(({ done }) => !done).length;
  return (
    <section class="stack">
      <h2>{open ? `${plural(open, "thing")} to do` : "Ready to leave"}</h2>
      {!ordering() && <p class="callout warn">This phone has no checklists yet. They come with its next sync.</p>}
      <div class="row">
        <a class="button" href={href("crew-scan", about.id)}>
          <Icon name="scan-line" /> Scan crew
        </a>
        <a class="button" href={href("verify", about.id)}>
          Type a name
        </a>
      </div>
      <TaskList tasks={tasks} />
      <a class="button" href={href("convoy", about.id)}>
        <Icon name="plus" /> Check another vehicle
      </a>
    </section>
  );
}

function TaskList({ tasks }: { tasks: Task[] }) {
  return (
    <ul class="list">
      {tasks.map(({ title, status, done, alarming, path }) => (
        <li key={path.join()}>
          <a class={`item task ${done && !alarming ? "done" : "open"}`} href={href(...path)}>
            <Icon name={alarming ? "circle-alert" : done ? "circle-check" : "circle"} />
            <span class="grow">
              <strong>{title}</strong>
              <span class={alarming && !done ? "mistake" : "quiet"}>{status}</span>
            </span>
            <Icon name="chevron-right" />
          </a>
        </li>
      ))}
    </ul>
  );
}

/** It says what is outstanding, and lets them go. */
export function Leave({ about, order }: Props) {
  const open = tasksOf(about, order).filter(({ done }) => !done);
  const [title, button] = STEPS.departed;
  return (
    <PartyForm
      about={about}
      kind="departed"
      members={[about]}
      title={title}
      button={open.length || order.cancelled ? "Leave anyway" : button}
    >
      <OrderStatus order={order} />
      <p class={open.length ? "callout warn" : "callout good"}>
        {open.length ? `${open.length} still to do. You can leave all the same.` : "Everything is done."}
      </p>
      <TaskList tasks={open} />
    </PartyForm>
  );
}

export function BackAtBase({ about }: Props) {
  const [title, button] = STEPS.back_at_base;
  return <PartyForm about={about} kind="back_at_base" members={[about]} title={title} button={button} />;
}

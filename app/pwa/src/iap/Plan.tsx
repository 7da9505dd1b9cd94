/** The approved Incident Action Plan: a person's own assignment first, then what everyone needs. */

import { useEffect } from "preact/hooks";
import { remember } from "../store/drafts";
import { briefing, state } from "../store/state";
import { dial, numbersIn } from "../ui/dial";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href, replace } from "../ui/route";
import { when } from "../ui/words";
import { age, movedTo, myAssignment, myRow, periodNumbered, periods, periodWords, warning } from "./reading";
import type { Period, Row, Sheet } from "./shapes";

const FOR_EVERYONE = {
  ics205: ["radio", "Radio channels"],
  ics206: ["ambulance", "Medical plan"],
  ics208: ["triangle-alert", "Safety message"],
};
const keyOf = ({ form, rack }: Sheet) => rack || form;

export function Plan({ path: [number = "", key] }: { path: string[] }) {
  useEffect(() => remember("plan-read", state.session?.actionPlan?.version));
  const period = periodNumbered(number) as Period;
  const sheet = period.sheets.find((each) => keyOf(each) === key);
  const synced = state.session?.heard;
  return (
    <Page title={sheet?.title ?? "Action plan"} subtitle={periodWords(period)}>
      {warning(period) && <p class="callout bad">{warning(period)}</p>}
      {sheet ? <OneSheet period={period} sheet={sheet} /> : <Contents period={period} />}
      {synced && (
        <p class="quiet">
          Last synced {age(synced)}. Anything approved after {when(synced)} is not here.
        </p>
      )}
    </Page>
  );
}

function Contents({ period }: { period: Period }) {
  const mine = myAssignment(period);
  const others = period.sheets.filter((sheet) => sheet.rack && sheet !== mine);
  const link = (sheet: Sheet, icon: string) => <Link key={keyOf(sheet)} {...{ period, sheet, icon }} />;
  const named = (form: string) => period.sheets.find((sheet) => sheet.form === form);
  const contacts = named("ics205a");
  return (
    <>
      {periods().length > 1 && <Periods shown={period} />}
      {mine && (
        <section>
          <h2>Your assignment</h2>
          <ul class="list">{link(mine, "flag")}</ul>
        </section>
      )}
      <ul class="list">
        {Object.entries(FOR_EVERYONE).map(([form, [icon = "", title]]) => {
          const sheet = named(form);
          return sheet ? (
            link(sheet, icon)
          ) : (
            <li key={form} class="item quiet">
              <Icon name={icon} /> {title}: none approved for this period
            </li>
          );
        })}
        {contacts && link(contacts, "phone")}
      </ul>
      {others.length > 0 && (
        <section>
          <h2>{mine ? "Other assignments" : "Assignments"}</h2>
          <ul class="list">{others.map((sheet) => link(sheet, "users"))}</ul>
        </section>
      )}
    </>
  );
}

function Periods({ shown }: { shown: Period }) {
  return (
    <div class="tiles">
      {periods().map(({ number }) => (
        <button
          key={number}
          type="button"
          aria-pressed={number === shown.number}
          onClick={() => replace("plan", String(number))}
        >
          Period {number}
        </button>
      ))}
    </div>
  );
}

function Link({ period, sheet, icon }: { period: Period; sheet: Sheet; icon: string }) {
  return (
    <li>
      <a class="item" href={href("plan", String(period.number), keyOf(sheet))}>
        <Icon name={icon} />
        <span class="grow">
          <strong>{sheet.title}</strong>
          <span class="quiet">
            Version {sheet.version}, {age(sheet.approved_at)}
          </span>
        </span>
        <Icon name="chevron-right" />
      </a>
    </li>
  );
}

function OneSheet({ period, sheet }: { period: Period; sheet: Sheet }) {
  const mine = sheet === myAssignment(period) ? myRow(period, sheet) : undefined;
  const moved = mine?.subjects && movedTo(period, sheet);
  // A member's phone shows nobody else's details.
  const isMember = briefing().roles.every((role) => role === "member");
  const parts = sheet.parts.filter(({ rows }) => !(isMember && rows?.[0]?.subjects));
  return (
    <>
      <p class="quiet">
        {sheet.label}, version {sheet.version}. Approved by {sheet.approved_by} at {when(sheet.approved_at)},{" "}
        {age(sheet.approved_at)}.
      </p>
      {moved && <p class="callout warn">The board now has you as: {moved}. Ask your supervisor.</p>}
      {mine?.subjects && <Part heading="You are with" rows={[mine]} />}
      {parts.map((part) => (
        <Part key={part.heading} {...part} />
      ))}
      {!parts.length && <p>Nothing else was written on this form.</p>}
    </>
  );
}

function Part({ heading, text, rows = [] }: { heading: string; text?: string; rows?: Row[] }) {
  return (
    <section>
      <h2>{heading}</h2>
      {text && <p class="letter written">{text}</p>}
      <Calls written={text} />
      <ul class="list">
        {rows.map((row) => (
          <li key={row} class="item">
            <span class="grow written">
              <strong>{row.title}</strong>
              {row.lines?.join("\n")}
              <Calls written={row.lines?.join("\n")} />
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Calls({ written = "" }: { written?: string }) {
  const call = (number: string) => (
    <a key={number} class="button" href={dial(number)}>
      <Icon name="phone" /> Call {number}
    </a>
  );
  return <>{numbersIn(written).map(call)}</>;
}

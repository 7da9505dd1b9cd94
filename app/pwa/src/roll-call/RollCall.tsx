/** Answering a roll call. It works before the phone has heard of the call; the desk decides who is accounted for. */

import { useState } from "preact/hooks";
import { mine as myOrders } from "../ordering/Finding";
import { rollCall, shortBy } from "../resources/scene/places";
import { ScanEach } from "../resources/scene/ScanEach";
import { head, parentOf, walk } from "../resources/teams";
import { classOf, isOnePerson } from "../rules/classes";
import { isUnderReview } from "../rules/ownership";
import { missingReport } from "../rules/progress";
import { matches } from "../rules/search";
import { nameOf, type Resource } from "../rules/shapes";
import { recall } from "../store/drafts";
import type { Draft } from "../store/outbox";
import { now, resource, state } from "../store/state";
import { Icon } from "../ui/Icon";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { record } from "../ui/record";
import { go, href, stepPath } from "../ui/route";
import { when } from "../ui/words";
import { answerSince } from "./calls";
import { everyoneMissing, Missing } from "./Missing";

const SHOWN = 25;

/** Equipment is not called unless somebody is with it. */
function isDue(each: Resource): boolean {
  const isUnmanned = classOf(each.fields) === "equipment" && !each.fields.personnel && walk(each).length === 1;
  return each.presence === "on_site" && !isUnmanned;
}

function answer(about: Resource, missing: boolean): Promise<void> {
  const drafts: Draft[] = [{ kind: "accounted_for", subject: about.id, data: missing ? { missing } : { saw: [] } }];
  return record(drafts, {
    title: missing ? "Reported missing. Tell Command by radio too" : "Here",
    name: nameOf(about),
    ...(missing && { tone: "bad" }),
  });
}

/** This leader's own team first, then the rest of those called. */
function called(query: string): Resource[] {
  const any = rollCall();
  const me = recall<{ subject: string }>("me")?.subject ?? myOrders()[0];
  const mine = me && head(resource(me)).id;
  const inScope = (each: Resource) => !any || rollCall(each);
  const isTop = (each: Resource) => !parentOf(each) || !isDue(parentOf(each) as Resource);
  const wanted = (each: Resource) =>
    query.trim()
      ? matches(query, each.id, each.fields, each.steps)
      : isTop(each) && (each.id === mine || inScope(each));
  const found = [...state.resources.values()].filter((each) => isDue(each) && wanted(each));
  return found.sort((a, b) => Number(b.id === mine) - Number(a.id === mine) || nameOf(a).localeCompare(nameOf(b)));
}

export function RollCall() {
  const [query, setQuery] = useState("");
  const call = rollCall();
  const since = (each: Resource) => (rollCall(each) ?? call)?.started;
  const tops = called(query);
  const action = (
    <a class="button main" href={href("roll-call-scan")}>
      <Icon name="scan-line" /> Scan tags
    </a>
  );
  return (
    <Page
      title="Roll call"
      subtitle={
        call ? `Started at ${when(call.started)}` : "None has reached this phone. If you heard one called, answer it."
      }
      action={action}
    >
      <input
        type="search"
        aria-label="Find your team"
        placeholder="Find your team"
        value={query}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      <Missing members={everyoneMissing()} />
      {tops.slice(0, SHOWN).map((top) => (
        <ul key={top.id} class="list">
          {walk(top).map(
            ([each]) =>
              isDue(each) &&
              !missingReport(each.steps) && <RollCallRow key={each.id} about={each} since={since(each)} />,
          )}
        </ul>
      ))}
      {tops.length > SHOWN && <p class="quiet">And {tops.length - SHOWN} more. Type to find them.</p>}
    </Page>
  );
}

function silence(about: Resource): string {
  if (isUnderReview(about)) return "No answer yet. An entry waits for review";
  return parentOf(about) ? "Not tapped" : "No answer";
}

function RollCallRow({ about, since }: { about: Resource; since?: string }) {
  const given = answerSince(about.steps, since, now());
  const words = given?.data.people === undefined ? "Here" : `${given.data.people} counted`;
  const short = shortBy(about, given?.data.people);
  const name = nameOf(about);
  return (
    <li class="item">
      <span class="grow">
        <strong>{name}</strong>
        <span class={short ? "mistake" : "quiet"}>
          {given ? `${words} at ${when(given.at)}${short ? `: ${short} short` : ""}` : silence(about)}
        </span>
      </span>
      {isOnePerson(about.fields) ? (
        <>
          <button type="button" aria-label={`${name} is here`} onClick={once(() => answer(about, false))}>
            Here
          </button>
          <button type="button" aria-label={`${name} is missing`} onClick={once(() => answer(about, true))}>
            Missing
          </button>
        </>
      ) : (
        <a class="button" href={href(...stepPath(about.id, "accounted_for"))} aria-label={`Head count of ${name}`}>
          Head count
        </a>
      )}
    </li>
  );
}

/** A vehicle's tag says nothing of its crew, so it asks for their number. */
export function RollCallScan() {
  return (
    <ScanEach
      title="Roll call"
      onResource={(about) =>
        isOnePerson(about.fields) ? answer(about, false) : go(...stepPath(about.id, "accounted_for"))
      }
    />
  );
}

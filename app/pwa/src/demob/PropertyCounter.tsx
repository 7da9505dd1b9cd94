/** The screen on which Supply and Communications issue and take back by scanning. */

import { stillHeld } from "../rules/demob/lent-property";
import { nameOf, type Resource } from "../rules/shapes";
import { Viewfinder } from "../scanner/Viewfinder";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { NoticeCard } from "../ui/NoticeCard";
import { shown } from "../ui/notice";
import { href, replace, stepPath } from "../ui/route";
import { formFields, roleLabel } from "../ui/words";
import { chooseLending, lending, lendingUnits, scanAtCounter, served, usualFor } from "./counter";

export function PropertyCounter() {
  const person = served();
  const prompt = person ? "Scan an item, or a tag" : "Scan a tag to issue, or an item to take it back";
  // A question's buttons need the room.
  const isAsking = Boolean(shown.notice?.offer);
  return (
    <>
      <h1 class="unseen">Property</h1>
      {person && <Person person={person} />}
      <div class="scanning">
        <Viewfinder prompt={prompt} onCode={scanAtCounter} />
        <NoticeCard />
      </div>
      {!isAsking && <div class="thumb">{person ? <Issuing person={person} /> : <AllOut />}</div>}
    </>
  );
}

function Person({ person }: { person: Resource }) {
  return (
    <div class="serving">
      <a href={href("resource", person.id)}>
        <span class="quiet">Issuing to</span> <strong>{nameOf(person)}</strong>
      </a>
      <button type="button" onClick={() => replace("property")}>
        Done
      </button>
    </div>
  );
}

function Issuing({ person }: { person: Resource }) {
  const { unit, kind } = lending();
  const kinds = formFields("property_issued").find(({ name }) => name === "item")?.choices ?? [];
  return (
    <div class="lending">
      {lendingUnits().length > 1 && (
        <div class="tiles">
          {lendingUnits().map((each) => (
            <button key={each} type="button" aria-pressed={each === unit} onClick={() => chooseLending(usualFor(each))}>
              {roleLabel(each).replace(" Unit", "")}
            </button>
          ))}
        </div>
      )}
      <div class="tiles">
        {kinds.map(([each]) => (
          <button
            key={each}
            type="button"
            aria-pressed={each === kind}
            onClick={() => chooseLending({ unit, kind: each })}
          >
            {each}
          </button>
        ))}
        <a class="button" href={href(...stepPath(person.id, "property_issued", unit, "", kind))}>
          Type it
        </a>
      </div>
    </div>
  );
}

function AllOut() {
  const issues = [...state.resources.values()].flatMap(stillHeld);
  return (
    <a class="button main" href={href("search", "property")}>
      <Icon name="list" /> Out now: {issues.length}
    </a>
  );
}

import { useState } from "preact/hooks";
import { checkIn } from "../check-in";
import { scanAtCheckOut, waitsForMe } from "../check-out";
import { scanAtGate } from "../gate";
import { once } from "../parts/once";
import { Page } from "../parts/Page";
import { ResourceRow, Summary } from "../parts/ResourceRow";
import { href, route } from "../route";
import { matches, plain } from "../rules/search";
import { type Holder, isPresent, nameOf, type Resource } from "../rules/shapes";
import { useScanner } from "../scanner/useScanner";
import { state } from "../store/state";
import { asOf, may } from "../words";
import { jobs } from "./Scan";

const SHOWN = 50;
const FILTERS = {
  all: { label: "All", keeps: () => true },
  here: { label: "Here now", keeps: isPresent },
  road: { label: "On the road", keeps: (each: Resource) => each.stage === "released" },
  mine: { label: "For me", keeps: waitsForMe },
};
type Filter = keyof typeof FILTERS;

export function Search() {
  const [, named = "all", typed = ""] = route();
  const [view, setView] = useState({ filter: (named in FILTERS ? named : "all") as Filter, query: typed });
  const { filter, query } = view;
  const show = (change: Partial<typeof view>) => {
    const next = { ...view, ...change };
    setView(next);
    // Back from a resource finds the list as it was left.
    history.replaceState(history.state, "", href("search", next.filter, next.query));
  };

  useScanner(jobs().includes("in") ? scanAtGate : scanAtCheckOut);
  const wanted = ({ id, fields }: Resource | Holder) => !query.trim() || matches(query, id, fields);
  const listed = (each: Resource) => (each.stage !== "struck" || query.trim() !== "") && FILTERS[filter].keeps(each);
  const found = [...state.resources.values()].filter((each) => listed(each) && wanted(each));
  found.sort((a, b) => (a.last_at < b.last_at ? 1 : -1));
  // Engine 1 must not be lost among Engines 10 to 199.
  const exact = new Set(query.trim() ? found.filter((each) => plain(nameOf(each)) === plain(query)) : []);
  found.sort((a, b) => Number(exact.has(b)) - Number(exact.has(a)));
  const absent = ({ id }: Holder) => ["struck", "expected", undefined].includes(state.resources.get(id)?.stage);
  const roster = query.trim()
    ? [...state.holders.values()].filter((each) => each.stage !== "retired" && absent(each) && wanted(each))
    : [];

  return (
    <Page title="Search" subtitle={asOf()} top>
      <input
        type="search"
        aria-label="Name, number or short code"
        placeholder="Name, number or code"
        value={query}
        onInput={(event) => show({ query: event.currentTarget.value })}
      />
      <div class="tiles">
        {(Object.keys(FILTERS) as Filter[])
          .filter((each) => !["mine", "road"].includes(each) || jobs().includes("out"))
          .map((each) => (
            <button key={each} type="button" aria-pressed={each === filter} onClick={() => show({ filter: each })}>
              {FILTERS[each].label}
            </button>
          ))}
      </div>
      <ul class="list">
        {found.slice(0, SHOWN).map((each) => (
          <ResourceRow key={each.id} resource={each} />
        ))}
      </ul>
      {found.length > SHOWN && (
        <p class="quiet">
          The latest {SHOWN} of {found.length}. Type to find the rest.
        </p>
      )}
      {!found.length && <p class="quiet">{nothing(filter, query)}</p>}
      {roster.length > 0 && may("checked_in") && <Roster holders={roster.slice(0, SHOWN)} />}
    </Page>
  );
}

function nothing(filter: Filter, query: string): string {
  if (query.trim()) return "No check-in on this phone matches. Another gate may have it, and not have synced.";
  return filter === "mine" ? "Nothing waits for you, as far as this phone knows." : "This phone knows of nobody yet.";
}

function Roster({ holders }: { holders: Holder[] }) {
  return (
    <section>
      <h2>On the roster, not checked in</h2>
      <ul class="list">
        {holders.map(({ id, fields }) => (
          <li key={id} class="item">
            <Summary fields={fields} />
            <button type="button" onClick={once(() => checkIn({ subject: id, fields }))}>
              Check in
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

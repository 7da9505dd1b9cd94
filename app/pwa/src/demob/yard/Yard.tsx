/** Ground Support's four queues, each in order of planned release. */

import { useState } from "preact/hooks";
import { Summary } from "../../resources/ResourceRow";
import { parentOf } from "../../resources/teams";
import { lapseOf } from "../../rules/demob/clearances";
import { failureWords, vehicleDetails } from "../../rules/demob/inspection";
import { plannedDeparture } from "../../rules/demob/travel";
import type { Queue } from "../../rules/demob/yard";
import { last } from "../../rules/progress";
import { nameOf, type Resource } from "../../rules/shapes";
import { gateSettings, state } from "../../store/state";
import { Icon } from "../../ui/Icon";
import { dismiss, shown } from "../../ui/notice";
import { Page } from "../../ui/Page";
import { href, stepPath } from "../../ui/route";
import { asOf, declared, kindLabel, when } from "../../ui/words";
import { waitsForMe } from "../check-out";
import { RepairState } from "./Failure";
import { inspectionPath, queues } from "./queues";

const ROWS_AT_A_TIME = 100;
const WORDS: Record<Queue, { tab: string; title: string; empty: string }> = {
  arrival: { tab: "Arrival", title: "To inspect on arrival", empty: "No vehicle waits for an arrival inspection" },
  release: { tab: "Release", title: "To inspect for release", empty: "No vehicle waits for a release inspection" },
  repair: { tab: "Repair", title: "In repair", empty: "No vehicle is in repair" },
  done: { tab: "Done", title: "Done", empty: "No vehicle here has passed an inspection" },
};
const QUEUES = Object.keys(WORDS) as Queue[];

/** Back from a vehicle finds the queue that was left. */
function choose(queue: Queue): void {
  history.replaceState(history.state, "", href("yard", queue));
  dismiss();
}

export function Yard({ chosen, top }: { chosen: string; top: boolean }) {
  const all = queues();
  const queue = QUEUES.find((each) => each === chosen) ?? QUEUES.find((each) => all[each].length) ?? "arrival";
  // An answer with Undo stays up, so the button gives the list its room. The Scan tab is just below.
  const scan = top && !shown.notice?.saved && (
    <a class="button main" href={href("scan")}>
      <Icon name="scan-line" /> Scan a vehicle
    </a>
  );
  return (
    <Page title="Yard" subtitle={asOf()} top={top} action={scan}>
      <div class="queues">
        {QUEUES.map((each) => (
          <button key={each} type="button" aria-pressed={each === queue} onClick={() => choose(each)}>
            <strong>{all[each].length}</strong> {WORDS[each].tab}
          </button>
        ))}
      </div>
      <section>
        <h2>{WORDS[queue].title}</h2>
        {all[queue].length ? <Rows key={queue} vehicles={all[queue]} queue={queue} /> : <Empty queue={queue} />}
      </section>
      <ToSign inspected={new Set([...all.release, ...all.repair])} />
    </Page>
  );
}

function Empty({ queue }: { queue: Queue }) {
  if (queue === "arrival" && !gateSettings().inspections?.includes("arrival"))
    return <p class="quiet">This incident does not ask for them. Scan any vehicle to inspect it all the same.</p>;
  return <p class="quiet">{WORDS[queue].empty}, as far as this phone knows.</p>;
}

/** Ground Support's box may be ticked for someone who has no inspection to come. */
function ToSign({ inspected }: { inspected: Set<Resource> }) {
  const count = [...state.resources.values()].filter((each) => !inspected.has(each) && waitsForMe(each)).length;
  if (!count) return null;
  return (
    <a class="button" href={href("search", "mine")}>
      <Icon name="pen-line" /> Others waiting for me: {count}
    </a>
  );
}

function Rows({ vehicles, queue }: { vehicles: Resource[]; queue: Queue }) {
  const [drawn, setDrawn] = useState(ROWS_AT_A_TIME);
  return (
    <div class="stack">
      <ul class="list">
        {vehicles.slice(0, drawn).map((each) => (
          <Row key={each.id} vehicle={each} queue={queue} />
        ))}
      </ul>
      {vehicles.length > drawn && (
        <button type="button" onClick={() => setDrawn(drawn + ROWS_AT_A_TIME)}>
          {vehicles.length - drawn} more
        </button>
      )}
    </div>
  );
}

function Row({ vehicle, queue }: { vehicle: Resource; queue: Queue }) {
  const { id, fields, steps } = vehicle;
  const team = parentOf(vehicle);
  const facts = [vehicleDetails(vehicle).license, team && `with ${nameOf(team)}`].filter(Boolean);
  const leaves = plannedDeparture(steps);
  const passed = queue === "done" && last(steps, "inspected");
  const lapse = passed && lapseOf(steps, passed);
  return (
    <li>
      <a class="item" href={passed ? href("resource", id) : href(...inspectionPath(vehicle))}>
        <Summary fields={fields}>
          {leaves && <b>Leaves {when(leaves)}</b>}
          {vehicle.presence === "off_site" && <span class="stage off_site">Out just now</span>}
          {passed && (
            <span class="quiet">
              {kindLabel(passed.kind, passed.data)}, {when(passed.at)}
            </span>
          )}
          {lapse && <span class="stage warn">Lapsed: it needs another before it leaves</span>}
          {queue === "repair" && (
            <>
              <span class="mistake">{failureWords(steps, declared().inspection_items)}</span>
              <RepairState steps={steps} />
            </>
          )}
          {facts.length > 0 && <span class="quiet">{facts.join(" · ")}</span>}
        </Summary>
        <Icon name="chevron-right" />
      </a>
      {queue === "repair" && (
        <a
          class="button beneath"
          href={href(...stepPath(id, "repair_noted"))}
          aria-label={`Note a repair: ${nameOf(vehicle)}`}
        >
          <Icon name="wrench" /> Note a repair
        </a>
      )}
    </li>
  );
}

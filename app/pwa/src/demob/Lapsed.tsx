/** The waivers and signatures that no longer count, as rows of a task list. */

import { type Clearance, lapsed } from "../rules/demob/clearances";
import type { Hold } from "../rules/names";
import { nameOf, type Resource, type Table, text } from "../rules/shapes";
import { nowStamp } from "../store/state";
import { Icon } from "../ui/Icon";
import { roleLabel, when } from "../ui/words";

const SUBJECTS: Table<Hold, string> = {
  rest: "rest",
  arrival: "the late arrival",
  ics214: "the ICS 214",
  rating: "the rating",
};
const TITLES: Table<Hold, string> = {
  ics214: "ICS 214",
  briefing: "Departure briefing",
  inspection: "Release inspection",
  release: "Release signed ahead",
};

function title({ hold, step }: Clearance): string {
  if (step.kind === "waived") return `Waiver of ${SUBJECTS[hold]}`;
  return TITLES[hold] ?? `Signature of ${roleLabel(text(step.data.unit))}`;
}

/** Each lapse is listed once, with the names of those whom it concerns unless that is all of them. */
export function Lapsed({ members }: { members: Resource[] }) {
  const rows = new Map<string, { clearance: Clearance; names: string[] }>();
  for (const member of members) {
    for (const clearance of lapsed(member.steps, nowStamp())) {
      const key = `${title(clearance)} ${clearance.lapse}`;
      rows.set(key, { clearance, names: [...(rows.get(key)?.names ?? []), nameOf(member)] });
    }
  }
  return (
    <>
      {[...rows].map(([key, { clearance, names }]) => (
        <li key={key} class="item task">
          <Icon name="triangle-alert" />
          <span class="grow">
            <strong>Lapsed: {title(clearance)}</strong>
            {names.length < members.length && <span class="quiet">{names.join(", ")}</span>}
            <span>{clearance.lapse}</span>
            <span class="quiet">
              {text(clearance.step.data.signed_by ?? clearance.step.by)}, {when(clearance.step.at)}
            </span>
          </span>
        </li>
      ))}
    </>
  );
}

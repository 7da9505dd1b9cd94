/** Puts those whom a staging area's phone scans in into that area. */

import { placement } from "../../rules/board";
import { last } from "../../rules/progress";
import { isGone, type Rack, type Resource } from "../../rules/shapes";
import type { Draft } from "../../store/outbox";
import { resource } from "../../store/state";
import { record } from "../../ui/record";
import { declared } from "../../ui/words";
import type { Outcome } from "../gate/outcome";
import { ownArea, placed, rackData, racks } from "../scene/places";
import { goingWith, parentOf } from "../teams";
import { moveTo } from "./moves";

/** Adds the move to what an In records. An assignment, or being out of service, is shown and not replaced. */
export function intoOwnArea(about: Resource, { drafts, said }: Outcome): Outcome {
  const area = ownArea();
  const checkIn = drafts.find(({ kind, subject }) => kind === "checked_in" && subject === about.id);
  // One that has been released is on its way home.
  if (!area || (isGone(about) && !checkIn)) return { drafts, said };
  const rack = racks()[area] as Rack;
  const place = checkIn ? placeOnArrival(about, checkIn) : placed(about);
  if (place.rack === area && place.status === "available") return { drafts, said };
  if (place.status === "available") {
    const moves = arriving(about, area);
    return { drafts: [...drafts, ...moves], said: { ...said, lines: [...(said.lines ?? []), `Now in ${rack.name}`] } };
  }
  const now = [declared().statuses[place.status], racks()[place.rack]?.name].filter(Boolean).join(", ");
  const moved = { title: `Now in ${rack.name}`, name: said.name };
  const offer = { label: `Move to ${rack.name}`, act: () => record(moveTo(resource(about.id), area, rack), moved) };
  const lines = [...(said.lines ?? []), `Still listed as: ${now}`];
  return { drafts, said: { ...said, tone: "warn", lines, also: place.rack === area ? said.also : offer } };
}

/** The entries that make it available in the area, with the members that came in with it and stand as it does. */
function arriving(about: Resource, area: string): Draft[] {
  const together = goingWith(about).filter((each) => isGone(about) || placed(each).status === placed(about).status);
  return together.map((each): Draft => {
    const before = isGone(each) ? undefined : last(each.steps, "status_changed");
    const data = { status: "available", ...rackData(area), saw: before ? [before.id] : [] };
    return { kind: "status_changed", subject: each.id, data };
  });
}

function placeOnArrival(about: Resource, { data }: Draft) {
  if (isGone(about)) return placement(data, [], racks());
  const team = parentOf(about);
  if (team && team.presence !== "expected") return placed(about);
  return placement({ ...about.fields, ...data }, about.steps, racks());
}

/** People who are scanned after a vehicle may be among the number that was given for it. */

import { isOnePerson } from "../../rules/classes";
import { stepsOf } from "../../rules/progress";
import { type Fields, nameOf, type Resource, text } from "../../rules/shapes";
import { instant } from "../../rules/times";
import { myName, now, resource, state } from "../../store/state";
import type { Notice } from "../../ui/notice";
import { record } from "../../ui/record";
import { route } from "../../ui/route";
import { may } from "../../ui/words";
import { asAlwaysSo } from "../crew/moves";
import { peopleOf } from "../teams";
import { carriesPeople, joining } from "./entries";

const LATELY_MS = 10 * 60_000;

/** Offers to put a newcomer aboard the last vehicle that this phone checked in, while it has people with no name. */
export function aboardOffer(subject: string, fields: Fields): Notice["offer"] {
  // On a list, a taller answer would cover the next row.
  if (route()[0] === "search") return undefined;
  const vehicle = isOnePerson(fields) && may("corrected") ? lastVehicle() : undefined;
  if (!vehicle || peopleOf([vehicle]) === 0) return undefined;
  const said = { title: `Aboard ${nameOf(vehicle)}`, name: nameOf({ fields }), detail: "Counted once, in its number." };
  return {
    label: `Came in ${nameOf(vehicle)}`,
    act: () => record(joining(resource(subject), vehicle).map(asAlwaysSo), said),
  };
}

/** Files each vehicle that is in under those who checked it in. */
function byRecorder({ presence, fields, steps }: Resource): string[] {
  if (presence !== "on_site" || !carriesPeople(fields)) return [];
  return stepsOf(steps, "checked_in").map(({ by }) => by);
}

export function lastVehicle(): Resource | undefined {
  let latest: Resource | undefined;
  for (const each of state.resources.under(byRecorder, myName())) {
    const arrived = text(each.fields.checked_in_at);
    if (arrived > text(latest?.fields.checked_in_at)) latest = each;
  }
  return latest && now() - instant(text(latest.fields.checked_in_at)) < LATELY_MS ? latest : undefined;
}

/** People who are scanned after a vehicle may be among the number that was given for it. */

import { isOnePerson } from "../../rules/classes";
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

function lastVehicle(): Resource | undefined {
  let latest: Resource | undefined;
  for (const each of state.resources.values()) {
    const arrived = text(each.fields.checked_in_at);
    if (each.presence !== "on_site" || arrived <= text(latest?.fields.checked_in_at)) continue;
    const isMine = each.steps.some(({ kind, by }) => kind === "checked_in" && by === myName());
    if (isMine && now() - instant(arrived) < LATELY_MS && carriesPeople(each.fields)) latest = each;
  }
  return latest;
}

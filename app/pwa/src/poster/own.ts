/** Whom a member's or leader's phone checks in and out at a poster. */

import { mine } from "../ordering/Finding";
import { parentOf } from "../resources/teams";
import { isOnePerson } from "../rules/classes";
import { survivorOf } from "../rules/demob/teamwork";
import { isTheSpeaker } from "../rules/ownership";
import { samePerson } from "../rules/person-names";
import { type Resource, text } from "../rules/shapes";
import { recall } from "../store/drafts";
import { speakerOf } from "../store/not-theirs";
import type { Me } from "../store/own-link";
import { namedAtAnyRank, resource, state, thisPhone } from "../store/state";
import { holdsRole } from "../ui/words";

const isLinked = ({ phones }: Resource) => Boolean(phones?.includes(thisPhone().id));

/** Gives the holder of the tag that was scanned as their own, or else the one person of their name. */
export function themselves(): Resource | undefined {
  const me = recall<Me>("me");
  if (me) return resource(survivorOf(state.resources, me.subject));
  const speaker = speakerOf(thisPhone());
  const [only, ...others] = namedAtAnyRank(speaker.name).filter((each) => isTheSpeaker(each, speaker));
  return others.length ? undefined : only;
}

/** Lists the vehicles and crews that name this leader, or are linked to their phone. */
export function ledByThem(): Resource[] {
  if (!holdsRole("leader")) return [];
  const isLed = (each: Resource) => isLinked(each) || samePerson(text(each.fields.leader), thisPhone().name);
  const isAUnit = (each: Resource) => each.stage !== "struck" && !isOnePerson(each.fields) && !parentOf(each);
  const led = [...state.resources.values()].filter((each) => isLed(each) && isAUnit(each));
  return led.sort((a, b) => Number(mine().includes(b.id)) - Number(mine().includes(a.id)));
}

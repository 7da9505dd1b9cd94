/** The roll call's list on this phone, which is the desk's as far as this phone has heard. */

import { mine as myOrders } from "../ordering/Finding";
import { head, teamsOf } from "../resources/teams";
import type { Teams } from "../rules/demob/teamwork";
import { type Call, Due } from "../rules/due";
import { matches } from "../rules/search";
import { nameOf, type Resource } from "../rules/shapes";
import { recall } from "../store/drafts";
import { briefing, now, nowStamp, resource, state } from "../store/state";
import { openCalls } from "./calls";

/** A team or single resource that answers, in the latest call that takes it in. */
export interface Called {
  top: Resource;
  due: Due;
  /** Absent if no call that this phone has heard of takes it in. */
  started?: string;
}

/** Stands for a call that this phone has not heard of. An entry may be stamped ahead of the clock. */
function unheard(teams: Teams): Call {
  const stamps = [nowStamp(), ...[...teams.every.values()].map(({ last_at }) => last_at)];
  return { started: stamps.sort().at(-1) as string, rack: null };
}

/** With `orElse`, those whom no known call takes in are listed too. */
function calledAmong(teams: Teams, calls: Call[], orElse: boolean): Called[] {
  const found: Called[] = [];
  const listed = new Set<string>();
  for (const call of orElse ? [...calls, unheard(teams)] : calls) {
    const due = new Due(teams, call, briefing().scene.racks);
    for (const top of due.tops().filter(({ id }) => !listed.has(id))) {
      found.push({ top, due, started: calls.includes(call) ? call.started : undefined });
      for (const { id } of due.lines(top)) listed.add(id);
    }
  }
  return found;
}

/** This leader's own team first, then the rest of those called. A search finds anyone who is on site. */
export function called(query: string): Called[] {
  const calls = openCalls(briefing().scene, now());
  const me = recall<{ subject: string }>("me")?.subject ?? myOrders()[0];
  const myTeams = me ? teamsOf(resource(me)) : undefined;
  const isSearching = query.trim() !== "";
  const isWanted = ({ id, fields, steps }: Resource) => !isSearching || matches(query, id, fields, steps);
  const families = new Set([...state.resources.values()].filter(isWanted).map(teamsOf));
  const found = [...families].flatMap((teams) =>
    calledAmong(teams, calls, isSearching || !calls.length || teams === myTeams),
  );
  const myHead = me && head(resource(me)).id;
  const isMine = ({ top, due }: Called) => Number(due.lines(top).some(({ id }) => id === me || id === myHead));
  const ranked = found
    .filter(({ top, due }) => due.lines(top).some(isWanted))
    .map((each) => ({ each, mine: isMine(each) }));
  ranked.sort((a, b) => b.mine - a.mine || nameOf(a.each.top).localeCompare(nameOf(b.each.top)));
  return ranked.map(({ each }) => each);
}

/** How many fewer were counted than are due with it. The desk's list has the last word. */
export function shortBy(about: Resource, counted: unknown): number {
  if (typeof counted !== "number") return 0;
  const everyone = calledAmong(teamsOf(about), openCalls(briefing().scene, now()), true);
  const own = everyone.find(({ top, due }) => due.lines(top).some(({ id }) => id === about.id));
  return Math.max(0, (own?.due.expected(about) ?? 0) - counted);
}

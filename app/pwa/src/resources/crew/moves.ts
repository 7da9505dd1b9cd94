/** Moving a member between crews: from now on, or as a correction. */

import { linkedSince } from "../../rules/changes";
import { Teams } from "../../rules/demob/teamwork";
import { Recount } from "../../rules/recounting";
import type { Resource } from "../../rules/shapes";
import { NEVER } from "../../rules/times";
import type { Draft } from "../../store/outbox";
import { resource } from "../../store/state";
import { mayForAPurpose } from "../scene/places";
import { kin } from "../teams";

/** Staging may move members and name a leader, though it corrects nothing else. */
export const mayRegroup = () => mayForAPurpose("corrected");

/** The families of all these together, since a newcomer may come from another. */
export const teamsAmong = (ids: string[]) => new Teams(new Map(ids.flatMap((id) => [...kin(id)])));

export function recounted(recount: Recount, at?: string): Draft[] {
  return recount.changes(at).map(([subject, data]) => ({ kind: "crew_changed", subject, data }));
}

/** The entries by which a member leaves its crew now, with the crew's new number. */
export function leavingNow(member: Resource): Draft[] {
  const recount = new Recount(teamsAmong([member.id]));
  recount.leaves(member);
  return recounted(recount);
}

/** Makes a correction of its links reach back to when it got the present ones. */
export function asAlwaysSo(draft: Draft): Draft {
  const since = linkedSince(resource(draft.subject));
  const isAMove = draft.kind === "corrected" && ("team" in draft.data || "aboard" in draft.data);
  return isAMove && since !== NEVER ? { ...draft, data: { ...draft.data, happened_at: since } } : draft;
}

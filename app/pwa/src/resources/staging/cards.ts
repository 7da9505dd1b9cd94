/** What stands in each rack: a card for each team or single resource, as on the desk's board. */

import { type Placement, placedSince } from "../../rules/board";
import { missingReport } from "../../rules/progress";
import { FORMED_HERE } from "../../rules/regrouping";
import { gives, isAtTheIncident, isOneOf, nameOf, type Resource } from "../../rules/shapes";
import { isAUnit, isLeaving, isReady } from "../../rules/staging";
import { state } from "../../store/state";
import { declared } from "../../ui/words";
import { placed, racks } from "../scene/places";
import { kin, membersOf, parentOf, peopleOf, teamsOf } from "../teams";

export interface Card extends Placement {
  top: Resource;
  /** The top, then the members that are placed as it is. The rest have cards of their own. */
  all: Resource[];
  /** Those of them that are counted by themselves, and could be sent now. */
  units: Resource[];
  /** How many people it has on site. */
  people: number;
}

/** What a resource was when its card was last made. */
interface Made {
  record: Resource;
  family: string[];
  card?: Card;
}

const made = new Map<string, Made>();
let madeFor = { edition: 0, layout: "" };

export function everyCard(): Card[] {
  if (madeFor.edition !== state.edition) remake();
  const cards: Card[] = [];
  for (const { card } of made.values()) if (card) cards.push(card);
  return cards;
}

/** Lists the cards of a rack, in no order. The id is empty for those in none. */
export const cardsIn = (rack: string): Card[] => everyCard().filter((card) => card.rack === rack);

/** Makes the cards of only the families that have changed, so that a scan stays quick in a large incident. */
function remake(): void {
  const layout = JSON.stringify(racks());
  if (layout !== madeFor.layout) made.clear();
  madeFor = { edition: state.edition, layout };
  const changed = [...made].filter(([id, { record }]) => state.resources.get(id) !== record);
  for (const [, { family }] of changed) for (const id of family) made.delete(id);
  for (const id of state.resources.keys()) {
    if (made.has(id)) continue;
    const members = kin(id);
    const family = [...members.keys()];
    for (const record of members.values()) made.set(record.id, { record, family, card: cardOf(record) });
  }
}

/** Gives its card, unless it is not here or is on that of its team or vehicle. */
function cardOf(top: Resource): Card | undefined {
  if (!isAtTheIncident(top) || isAnEmptyTeam(top)) return undefined;
  const [place, parent] = [placed(top), parentOf(top)];
  if (parent && standsAt(parent, place)) return undefined;
  const all = withMembers(top, place);
  const units = all.filter((each) => isReady(each) && isAUnit(teamsOf(each), each, racks()));
  const people = peopleOf(all.filter(({ presence }) => presence === "on_site"));
  return { ...place, top, all, units, people };
}

function standsAt(about: Resource, { rack, status }: Placement): boolean {
  if (!isAtTheIncident(about)) return false;
  const own = placed(about);
  return own.rack === rack && own.status === status;
}

function withMembers(top: Resource, place: Placement): Resource[] {
  const members = membersOf(top).filter((member) => standsAt(member, place));
  return [top, ...members.flatMap((member) => withMembers(member, place))];
}

/** `_is_an_empty_team` in `app/rules/resources/board.py` is its twin. */
function isAnEmptyTeam(about: Resource): boolean {
  if (!about.fields.formation || !gives(about.fields, "personnel")) return false;
  return !peopleOf([about]) && membersOf(about).every(({ presence }) => presence === "gone");
}

export const isInService = ({ status }: Placement) => isOneOf(status, "assigned", "available");

/** Whether it is a team that has nobody with it, because each member is placed somewhere else. */
function isHollow({ top, all }: Card): boolean {
  return Boolean(top.fields.formation) && all.length === 1 && membersOf(top).length > 0 && !peopleOf(all);
}

/** Says why it cannot be counted on now; empty if it can. */
export function hindrance(card: Card): string {
  const { top, status } = card;
  if (missingReport(top.steps)) return "Reported missing";
  if (top.presence !== "on_site") return top.presence === "remote" ? "Remote" : "Off site";
  if (isLeaving(top)) return "Leaving the incident";
  if (isHollow(card)) return "Its members are listed apart";
  return isInService(card) ? "" : (declared().statuses[status] ?? status);
}

export const unitsOf = (cards: Card[]) => cards.flatMap(({ units }) => units);
export const availableOf = (cards: Card[]) => unitsOf(cards.filter(({ status }) => status === "available"));
export const peopleOn = (cards: Card[]) => cards.reduce((sum, { people }) => sum + people, 0);

const starts = new WeakMap<Card, string>();

/** Says when its wait, or its assignment, began. Being formed into a team costs nobody their turn. */
export function startOf(card: Card): string {
  let start = starts.get(card);
  if (start === undefined) {
    const waiting = card.top.fields.remarks === FORMED_HERE ? card.all : [card.top];
    const present = waiting.filter(({ presence }) => presence === card.top.presence);
    start = present.map((each) => placedSince(teamsOf(each), each, racks())).sort()[0] ?? "";
    starts.set(card, start);
  }
  return start;
}

const NAME_ORDER = new Intl.Collator("en", { numeric: true });

export function longestFirst(cards: Card[]): Card[] {
  return [...cards].sort((a, b) => {
    if (startOf(a) !== startOf(b)) return startOf(a) < startOf(b) ? -1 : 1;
    return NAME_ORDER.compare(nameOf(a.top), nameOf(b.top));
  });
}

/** The cards that are ticked. They stay so across Back, reload and screen lock. */

import { recall, remember } from "../../store/drafts";
import { changed } from "../../store/state";
import { back } from "../../ui/route";
import { type Card, everyCard } from "./cards";

interface Choice {
  /** The list that they were ticked in. A tick in another starts afresh. */
  list: string;
  /** Where each stood when it was ticked, by its id. */
  places: Record<string, string>;
}

let choice: Choice = recall<Choice>("chosen") ?? { list: "", places: {} };

const placeOf = ({ rack, status }: Card) => `${rack} ${status}`;

function keep(next: Choice): void {
  choice = next;
  remember("chosen", next);
  changed();
}

export function choose(list: string, cards: Card[], isOn: boolean): void {
  const kept = chosenIn(list).filter(({ top }) => !cards.some((card) => card.top.id === top.id));
  const all = isOn ? [...kept, ...cards] : kept;
  keep({ list, places: Object.fromEntries(all.map((card) => [card.top.id, placeOf(card)])) });
}

export const clearChoice = () => keep({ list: "", places: {} });

/** Lists the ticked cards. One that has been moved since is not among them, so no move is replaced unseen. */
export function chosen(): Card[] {
  return everyCard().filter((card) => choice.places[card.top.id] === placeOf(card));
}

export const chosenIn = (list: string) => (choice.list === list ? chosen() : []);

/** Lists the ids of those that were ticked, and have since been moved or have left. */
export function overtaken(): string[] {
  const still = new Set(chosen().map(({ top }) => top.id));
  return Object.keys(choice.places).filter((id) => !still.has(id));
}

/** Leaves a form that has acted on the ticked cards. */
export async function backUnticked(): Promise<void> {
  clearChoice();
  await back();
}

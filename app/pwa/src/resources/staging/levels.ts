/** How each staging area stands against the least that Operations wants there. */

import type { Minimum } from "../../rules/shapes";
import { meets, sortOf } from "../../rules/staging";
import { briefing } from "../../store/state";
import { racks } from "../scene/places";
import { availableOf, type Card, cardsIn } from "./cards";
import { countWords, sortOfUnit } from "./tally";

export interface Level extends Minimum {
  available: number;
}

/** Gives the level of each minimum of that area, as it would be without the cards that are `leaving`. */
export function levels(rack: string, leaving: Card[] = []): Level[] {
  const minimums = (briefing().scene.minimums ?? []).filter((each) => each.rack === rack);
  if (!minimums.length || racks()[rack]?.kind !== "staging" || racks()[rack]?.removed) return [];
  const sorts = availableOf(cardsIn(rack).filter((card) => !leaving.includes(card))).map(sortOfUnit);
  return minimums.map((each) => ({ ...each, available: sorts.filter((sort) => meets(sort, sortOf(each))).length }));
}

export const isShort = ({ available, least }: Level) => available < least;

export const minimumWords = (minimum: Minimum) => countWords(minimum.least, minimum.kind, sortOf(minimum).type);

/** Such as `2 of 3 Engines, Type 1`. */
export const levelWords = (level: Level) => `${level.available} of ${minimumWords(level)}`;

/** A resource's present order: from its record, from the paper that this phone scanned, or from both. */

import { coming, type Member, members } from "../rules/crew";
import { first, last, stepsOf } from "../rules/progress";
import { type Data, type Fields, isGone, type Resource, type Step, text } from "../rules/shapes";
import { recall, remember } from "../store/drafts";
import { briefing, noteTag } from "../store/state";
import type { Printed } from "./code";

export interface Order {
  number: string;
  /** As amended. Of an order known only from paper, no more than what was ordered. */
  terms: Data;
  /** The resource's details. */
  fields: Fields;
  /** With those to be replaced. */
  crew: Member[];
  steps: Step[];
  cancelled?: Step;
  /** The resource has been released from it. */
  finished: boolean;
  /** The paper says something that has not reached this phone. */
  behindPaper: boolean;
}

export const ordering = () => briefing().ordering;
const paperKey = (subject: string) => `order:${briefing().incident.id}:${subject}`;

export function notePaper(subject: string, printed: Printed): void {
  const { contact: _, order_number: __, ...described } = printed.fields;
  remember(paperKey(subject), printed);
  noteTag(subject, described);
}

export function orderOf(about: Resource, paper = recall<Printed>(paperKey(about.id))): Order | undefined {
  if (paper && !hasHeardOf(about, paper.number)) return fromPaper(about, paper);
  const issued = stepsOf(about.steps, "ordered");
  const latest = issued.at(-1);
  if (!latest) return undefined;
  const steps = about.steps.slice(issued.length > 1 ? about.steps.indexOf(latest) : 0);
  return fromRecord(about, steps, paper?.number === latest.data.number ? paper : undefined);
}

/** Neither cancelled nor finished. */
export const stands = (order?: Order) => Boolean(order && !order.cancelled && !order.finished);

/** It has left, and has not come back to its base. */
export const hasLeft = ({ steps }: Order) => last(steps, "departed", "back_at_base")?.kind === "departed";

function hasHeardOf(about: Resource, number: string): boolean {
  const issued = [...about.past_tours, about].flatMap(({ steps }) => stepsOf(steps, "ordered"));
  return (
    issued.some(({ data }) => data.number === number) ||
    about.past_tours.some(({ fields }) => fields.order_number === number)
  );
}

const rowsOf = (paper: Printed) =>
  paper.crew.map(([id, name, vehicle, details]) => ({ id, name, vehicle, ...details }));

function fromPaper(about: Resource, paper: Printed): Order {
  // What the server has sent is then about an earlier order.
  const steps = first(about.steps, "ordered") ? about.steps.filter(({ received }) => !received) : about.steps;
  const finished = isGone(about) && about.fields.order_number === paper.number;
  const { number, fields } = paper;
  return { number, terms: fields, fields, crew: members(steps, rowsOf(paper)), steps, finished, behindPaper: true };
}

function fromRecord(about: Resource, steps: Step[], paper?: Printed): Order {
  const versions = stepsOf(steps, "ordered", "order_amended");
  const terms: Data = Object.assign({}, ...versions.map(({ data }) => data));
  const newerCrew = paper && !wasOnceTheCrew(paper, steps) ? rowsOf(paper) : undefined;
  const behindPaper = Boolean(paper && (newerCrew || paper.amendments >= versions.length));
  return {
    number: text(terms.number),
    terms,
    fields: behindPaper ? { ...about.fields, ...paper?.fields } : { ...paper?.fields, ...about.fields },
    crew: members(steps, newerCrew),
    steps,
    cancelled: first(steps, "order_cancelled"),
    finished: isGone(about),
    behindPaper,
  };
}

/** The code bears no date. But the record holds every earlier crew, so one that it lacks is a later one. */
function wasOnceTheCrew(paper: Printed, steps: Step[]): boolean {
  const changes = stepsOf(steps, "crew_listed", "member_verified");
  const pasts = [[], ...changes.flatMap((step, position) => [[step], changes.slice(0, position + 1)])];
  const ids = (crew: { id: string }[]) => crew.map(({ id }) => id).join();
  return pasts.some((past) => ids(coming(members(past))) === ids(rowsOf(paper)));
}

/** The property counter: scan a person and then an item to issue it, or an item alone to take it back. */

import { everyStep, itemOf, itemWords, type Loan, loans } from "../rules/demob/lent-property";
import type { Unit } from "../rules/names";
import { stepsOf } from "../rules/progress";
import { plain } from "../rules/search";
import { type Data, isOneOf, nameOf, type Resource, type Step, text } from "../rules/shapes";
import { DOUBTS, type Identity, identify } from "../scanner/identify";
import { recall, remember } from "../store/drafts";
import type { Draft } from "../store/outbox";
import { changed, noteTag, resource, state } from "../store/state";
import { announce, type Said } from "../ui/notice";
import { record } from "../ui/record";
import { go, href, replace, route, stepPath } from "../ui/route";
import { declared, formFields, myUnits, roleLabel, when } from "../ui/words";

/** What the next item that is scanned is issued as. It stays as it was set. */
interface Lending {
  unit: string;
  kind: string;
}

export const lendingUnits = (): Unit[] =>
  myUnits().filter((unit) => declared().kinds.property_issued?.writers.includes(unit));

export const isMine = ({ issue }: Loan) => isOneOf(text(issue.data.unit), ...lendingUnits());

export function lending(): Lending {
  const chosen = recall<Lending>("lending");
  if (chosen && isOneOf(chosen.unit, ...lendingUnits())) return chosen;
  return usualFor(lendingUnits()[0] ?? "");
}

export const usualFor = (unit: string): Lending => ({ unit, kind: unit === "communications" ? "Radio" : "" });

export function chooseLending(chosen: Lending): void {
  remember("lending", chosen);
  changed();
}

/** The person at the counter is in the address, so leaving the screen forgets them. */
export function served(): Resource | undefined {
  const [screen, id = ""] = route();
  return screen === "property" && /^[0-9a-f-]{36}$/.test(id) ? resource(id) : undefined;
}

export function serve(who: Identity): void {
  if (who.doubt) {
    const [title, detail] = DOUBTS[who.doubt];
    const offer = { label: "Go on anyway", act: () => serve({ ...who, doubt: undefined }) };
    replace("property");
    announce({ tone: "warn", title, name: nameOf(who), detail, offer });
    return;
  }
  noteTag(who.subject, who.fields);
  replace("property", who.subject);
  announce({ tone: "info", title: "Now scan the item", name: nameOf(resource(who.subject)) });
}

export async function scanAtCounter(code: string): Promise<void> {
  const scanned = await identify(code);
  if (scanned && "who" in scanned) return serve(scanned.who);
  if (scanned && "badge" in scanned) return scanItem(code);
  if (scanned) return go("search", "all", scanned.name);
  forgetPerson();
}

/** A code that cannot be read may be the next person's tag, and their item must not go to the last. The notice stays. */
function forgetPerson(): void {
  if (!served()) return;
  history.replaceState(history.state, "", href("property"));
  changed();
}

const issuesOf = (each: Resource) => stepsOf(everyStep(each), "property_issued");
const numberOf = ({ data }: Step) => itemOf(data)?.[2];
const byNumber = (each: Resource) => issuesOf(each).flatMap((issue) => numberOf(issue) ?? []);
const keyOf = (data: Data) => itemOf(data)?.join(" ");

/** Lists the loans of every item that is out under this number. */
function withNumber(number: string): Loan[] {
  return loans(state.resources.under(byNumber, plain(number))).filter(({ issue }) => numberOf(issue) === plain(number));
}

/** Lists the loans of the item that an issue with this data would name. An item that was issued twice has two. */
export const loansOf = (data: Data) =>
  withNumber(text(data.number)).filter(({ issue }) => keyOf(issue.data) === keyOf(data));

/** Lists the kinds of item that this unit has issued under this number before. */
function knownKinds(unit: string, number: string): string[] {
  const issues = state.resources.under(byNumber, plain(number)).flatMap(issuesOf);
  const same = issues.filter((issue) => issue.data.unit === unit && numberOf(issue) === plain(number));
  return same.map(({ data }) => text(data.item));
}

/** Makes the data of an issue whose number is a serial number, whatever it looks like. */
export const oneItem = (unit: string, item: string, number: string): Data => ({ unit, item, number, quantity: 1 });

/** Issues the item if nothing is in doubt. Otherwise it says what is known, and saves nothing. */
export async function scanItem(code: string): Promise<void> {
  const number = code.trim();
  const longest = formFields("property_issued").find(({ name }) => name === "number")?.most ?? 0;
  if (!plain(number) || number.length > longest) return sayItIsNeither();
  const [person, out] = [served(), withNumber(number)];
  if (out.some(isMine)) return sayWhoHasIt(number, out.filter(isMine), person);
  if (!person) return sayItIsNotOurs(number, out);
  const { unit, kind } = lending();
  const known = knownKinds(unit, number);
  if (!known.length && !/[0-9]/.test(number)) return sayItIsNeither();
  if (kind && (!known.length || known.map(plain).includes(plain(kind))))
    return issueTo(person, oneItem(unit, kind, number));
  go(...stepPath(person.id, "property_issued", unit, number, known.at(-1) ?? ""));
  announce({ tone: "warn", title: "Not issued yet", detail: "Say what kind of item it is." });
}

function sayItIsNeither(): void {
  forgetPerson();
  announce({ tone: "warn", title: "Not a tag or an item's number", detail: "Nothing was recorded." });
}

function sayItIsNotOurs(number: string, out: Loan[]): void {
  const issue = out[0]?.issue;
  if (issue) {
    const detail = `The ${roleLabel(text(issue.data.unit))} takes it back.`;
    announce({ tone: "warn", title: `${itemWords(issue)} is with`, name: holdersWords(out), detail });
  } else {
    const detail = "This phone knows of nobody who has it. To issue it, scan the person's tag first.";
    announce({ tone: "warn", title: "Not out", name: number, detail });
  }
}

function sayWhoHasIt(number: string, out: Loan[], person: Resource | undefined): void {
  const { unit, kind } = lending();
  const meant = person ? loansOf(oneItem(unit, kind, number)) : [];
  const held = meant.length ? meant : out;
  const { issue } = held[0] as Loan;
  const another = person && {
    label: "It is another item",
    act: () => go(...stepPath(person.id, "property_issued", unit, number, kind)),
  };
  if (held.some((loan) => keyOf(loan.issue.data) !== keyOf(issue.data))) {
    const offer = { label: "Choose which", act: () => go("search", "property", number) };
    announce({ tone: "warn", title: "Several items have that number", name: number, offer, also: another });
    return;
  }
  const said = { title: `${itemWords(issue)} is with`, name: holdersWords(held), detail: `Since ${when(issue.at)}` };
  // A sync may settle or issue it before the tap.
  const giveBack = () => takeBack(loansOf(issue.data));
  if (person && meant.some(({ holder }) => holder.id !== person.id)) {
    const data = oneItem(unit, text(issue.data.item), text(issue.data.number));
    const offer = { label: `Take back and issue to ${nameOf(person)}`, act: () => issueTo(person, data) };
    announce({ ...said, tone: "warn", offer, also: { label: "Only take it back", act: giveBack } });
  } else {
    const offer = { label: "Take it back", act: giveBack };
    announce({ ...said, tone: "info", offer, also: meant.length ? undefined : another });
  }
}

const holdersWords = (held: Loan[]) => [...new Set(held.map(({ holder }) => nameOf(holder)))].join(" and ");

export function returns(held: Loan[]): Draft[] {
  return held.map(({ holder, issue }) => ({
    kind: "property_settled",
    subject: holder.id,
    data: { issue: issue.id, outcome: "Returned" },
  }));
}

export function issuedNotice(data: Data, person: Resource, takenBack: Loan[]): Said {
  const detail = takenBack.length ? `Taken back from ${holdersWords(takenBack)}` : undefined;
  return { title: `${itemWords({ data })} issued`, name: nameOf(person), detail };
}

/** Takes the item back from whoever has it, and issues it, in one save. */
function issueTo(person: Resource, data: Data): Promise<void> {
  const held = loansOf(data);
  const drafts: Draft[] = [...returns(held), { kind: "property_issued", subject: person.id, data }];
  return record(drafts, issuedNotice(data, person, held));
}

export async function takeBack(held: Loan[]): Promise<void> {
  const issue = held[0]?.issue;
  if (!issue) return announce({ tone: "info", title: "It is back already" });
  await record(returns(held), { title: `${itemWords(issue)} taken back`, name: holdersWords(held) });
}

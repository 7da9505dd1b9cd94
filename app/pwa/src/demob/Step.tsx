/** The screen for each step from surplus to home, by its kind of entry. */

import type { ComponentChildren } from "preact";
import { PartyForm, type PartyFormProps, signedFields } from "../forms/PartyForm";
import { typedFrom } from "../forms/typed";
import { SwapCrew } from "../resources/crew/Swap";
import { Status } from "../resources/scene/Status";
import { convoy, head, holdsOf, membersOf, party, teamsOf, travelers, workingWith } from "../resources/teams";
import { shortBy } from "../roll-call/called";
import { Missing } from "../roll-call/Missing";
import { isOnePerson } from "../rules/classes";
import { repairs } from "../rules/defects";
import { refusals, signatures, tickedUnits } from "../rules/demob/sign-offs";
import { itinerary } from "../rules/demob/travel";
import type { Hold, Kind, StepName } from "../rules/names";
import { MOVEMENTS } from "../rules/presence";
import { first, keepingsBack, missingReport, releasedAt } from "../rules/progress";
import { type Data, isGone, isOneOf, nameOf, type Resource, type Table, text } from "../rules/shapes";
import { leftOutOf, partOf } from "../rules/shared-shift";
import { local } from "../rules/times";
import { briefing, now } from "../store/state";
import { replace, stepPath } from "../ui/route";
import { declared, formFields, holdWords, kindLabel, kindOfStep, may, roleLabel } from "../ui/words";
import { Inspect } from "./Inspection";
import { OneOrAll } from "./OneOrAll";
import { OpenCheckOut } from "./OpenCheckOut";
import { IssueProperty, PropertyOut, SettleProperty } from "./Property";
import { Reassign } from "./Reassign";
import { maySignAhead } from "./Tasks";
import { Travel } from "./Travel";
import { Waive } from "./Waive";
import { Failure } from "./yard/Failure";

type Form = Partial<PartyFormProps>;

const held = (about: Resource, hold: Hold) => party(about).filter((member) => holdsOf(member).includes(hold));
const without = (about: Resource, kind: Kind) => party(about).filter(({ steps }) => !first(steps, kind));
const remarks = () => formFields("released").filter(({ name }) => name === "remarks");
// The release may still be on Demobilization's phone, so the road steps do not ask for it.
const traveling = (about: Resource) => travelers(about).filter(({ stage }) => stage !== "home");

/** Those whose box is ticked; or, if this phone knows of none, all who are unsigned. */
function unsigned(about: Resource, unit: string): Resource[] {
  const open = party(about).filter(({ steps }) => !signatures(steps).has(unit));
  const ticked = open.filter(({ steps }) => tickedUnits(steps).includes(unit));
  return ticked.length ? ticked : open;
}

/** A signature answers the refusals that its form showed, and no other. */
function line(about: Resource, unit: string): Form {
  const saw = ({ steps }: Resource) => [refusals(steps).get(unit)?.id].filter(Boolean);
  const members = unsigned(about, unit);
  // One member's refusal is not answered unnoticed by a signature for all.
  const refused = members.filter((member) => saw(member).length).map(({ id }) => id);
  const leftOut = refused.length < members.length ? refused : [];
  return { members, initial: { leftOut }, fixed: (member): Data => ({ unit, saw: saw(member) }) };
}

function Refusals({ about, unit }: { about: Resource; unit: string }) {
  const refused = new Map<string, string[]>();
  for (const member of party(about)) {
    const refusal = refusals(member.steps).get(unit);
    const said = refusal && `${refusal.by} refused: ${text(refusal.data.reason)}`;
    if (said) refused.set(said, [...(refused.get(said) ?? []), nameOf(member)]);
  }
  const words = [...refused].map(([said, names]) => (party(about).length > 1 ? `${said} (${names.join(", ")})` : said));
  return words.length ? <p class="callout bad">{words.join(". ")}</p> : null;
}

/** A team has no tag, so its leader shows their own. That alone would leave the rest unsigned. */
function WholeTeam({ about, unit }: { about: Resource; unit: string }) {
  const team = head(about);
  if (held(team, `signoff:${unit}`).every(({ id }) => party(about).some((member) => member.id === id))) return null;
  return (
    <button type="button" onClick={() => replace(...stepPath(team.id, "signed_off", unit))}>
      Sign for all of {nameOf(team)}
    </button>
  );
}

/** A team's shift is its members' too, so its entry must name those who did not work it. */
function withoutTheUnticked(member: Resource, members: Resource[], ticked: Resource[]): Data {
  const without = leftOutOf(members, ticked);
  return without.length && membersOf(member).length ? { without } : {};
}

function firstHold(members: Resource[]): string | undefined {
  const holding = members.flatMap((member) => holdsOf(member).map((hold) => ({ member, hold })));
  const found = holding.find(({ hold }) => hold !== "team") ?? holding[0];
  return found && `${nameOf(found.member)}: ${holdWords(found.hold)[0]}.`;
}

/** The rater types what the phone may not read back. */
function rating(about: Resource): Form {
  const { fields } = about;
  const day = (ms: number) => local(ms, briefing().incident.zone).day;
  const from_day = fields.checked_in_at && day(Date.parse(text(fields.checked_in_at)));
  const [name, position] = isOnePerson(fields)
    ? [fields.name, fields.assignment]
    : [fields.leader, `Leader, ${nameOf(about)}`];
  return {
    members: [about],
    fields: signedFields("rated", declared().kinds.rated?.fields),
    initial: { name, position, home_unit: fields.home_unit, from_day, to_day: day(now()) },
  };
}

const FORMS: Table<StepName, (about: Resource, unit: string) => Form> = {
  accounted_for: (about) => ({
    members: [about],
    fields: formFields("accounted_for").map((field) => ({ ...field, required: true })),
    fixed: (): Data => ({ saw: [] }),
    outcome: ({ people }) => {
      const short = shortBy(about, people);
      return short > 0 && { tone: "bad", title: `${short} short`, detail: "Tell Command, and mark who is missing." };
    },
  }),
  found: (about) => ({
    members: [about],
    fields: [],
    fixed: ({ steps }): Data => ({ saw: [missingReport(steps)?.id].filter(Boolean) }),
    done: "Found",
  }),
  missing: (about) => ({
    members: [about],
    fields: [],
    fixed: (): Data => ({ missing: true }),
    done: "Reported missing",
    danger: true,
  }),
  activity_noted: (about) => ({ members: [about] }),
  ics214_signed: (about) => ({ members: convoy(about) }),
  shift_started: (about) => ({
    members: workingWith(about),
    fixed: (member, ticked) => withoutTheUnticked(member, workingWith(about), ticked),
  }),
  // The address may name a scanned shift by its start, to say when that one ended.
  shift_worked: (about, start) => {
    const isScanned = about.steps.some(({ kind, at }) => kind === "shift_started" && at === start);
    // Each member gets the part of it for which they were with the team.
    const part = (member: Resource, data: Data) =>
      partOf(teamsOf(about), about, member, text(data.start), text(data.end));
    return {
      initial: isScanned ? typedFrom(formFields("shift_worked"), { start }) : {},
      narrow: (ticked, data) => ticked.filter((member) => part(member, data)),
      fixed: (member, ticked, data) => ({ ...part(member, data), ...withoutTheUnticked(member, party(about), ticked) }),
    };
  },
  declared_surplus: (about) => ({ members: without(about, "declared_surplus") }),
  no_longer_critical: () => ({ fixed: ({ steps }): Data => ({ saw: keepingsBack(steps).map(({ id }) => id) }) }),
  release_approved: (about) => ({ members: held(about, "approval").length ? held(about, "approval") : party(about) }),
  approval_relayed: (about) => ({ members: held(about, "approval") }),
  split: (about) => ({ members: [about] }),
  signed_off: (about, unit) => ({
    title: roleLabel(unit),
    done: `${roleLabel(unit)} signed`,
    ...line(about, unit),
    children: (
      <>
        <Refusals about={about} unit={unit} />
        <WholeTeam about={about} unit={unit} />
        <PropertyOut about={about} unit={unit} />
        <button type="button" onClick={() => replace(...stepPath(about.id, "sign_refused", unit))}>
          Refuse, and say why
        </button>
      </>
    ),
  }),
  signed_on_paper: (about, unit) => ({
    title: `${roleLabel(unit)} on paper`,
    ...line(about, unit),
    children: <Refusals about={about} unit={unit} />,
  }),
  sign_refused: (about, unit) => ({
    members: unsigned(about, unit).length ? unsigned(about, unit) : party(about),
    fixed: (): Data => ({ unit }),
    danger: true,
  }),
  repair_noted: (about) => ({
    members: [about],
    initial: { repaired_by: repairs(about.steps).at(-1)?.data.repaired_by },
    outcome: ({ finished }) => Boolean(finished) && { detail: "It is out of service until it is inspected again." },
    children: <Failure steps={about.steps} />,
  }),
  rating_asked: (about) => ({ members: [about] }),
  rated: rating,
  released: (about) => ({ members: party(about), obstacle: () => firstHold(party(about)) }),
  release_signed: (about) => ({
    members: party(about),
    obstacle: () => (maySignAhead(about) ? undefined : firstHold(party(about))),
  }),
  left: (about) => ({
    done: "Departure recorded",
    initial: { leftOut: party(about).flatMap(({ id, steps }) => (id !== about.id && missingReport(steps) ? id : [])) },
    children: <Missing members={party(about)} />,
    fields: remarks(),
    fixed: (member): Data => (head(about).id === about.id || member.id !== about.id ? {} : { ahead_of_team: true }),
    danger: true,
  }),
  home_notified: (about) => ({ members: convoy(about), initial: { who: itinerary(about.steps).dispatch } }),
  road_check_in: (about) => ({ members: traveling(about) }),
  delayed: (about) => ({
    members: traveling(about),
    check: ({ eta }) => (text(eta) < (releasedAt(about.steps) ?? "") ? { eta: "That is before it left." } : undefined),
  }),
  arrived_home: (about) => ({
    members: traveling(about).filter(({ steps }) => !missingReport(steps)),
    partButton: (count) => (count && count < traveling(about).length ? "Those ticked are home" : undefined),
    // A team's own line is not home while any of it is still out.
    narrow: (ticked) => ticked.filter(({ fields }) => !fields.formation || ticked.length === traveling(about).length),
    children: (
      <>
        <Missing members={traveling(about)} />
        {!isGone(about) && (
          <p class="callout bad">This phone knows of no release. Go on only if they have left and are home.</p>
        )}
      </>
    ),
  }),
};

const OWN_SCREENS: Table<StepName, (about: Resource, detail: string) => ComponentChildren> = {
  checkout_opened: (about) => <OpenCheckOut about={about} />,
  crew_changed: (about) => <SwapCrew top={about} />,
  status_changed: (about) => <Status about={about} />,
  inspected: (about, purpose) => <Inspect about={about} asked={purpose} />,
  travel_planned: (about) => <Travel about={about} />,
  reassigned: (about) => <Reassign about={about} />,
  waived: (about) => <Waive about={about} />,
  property_issued: (about, unit) => <IssueProperty about={about} unit={unit} />,
  property_settled: (about, unit) => <SettleProperty about={about} unit={unit} />,
};

export function stepScreen(about: Resource, step: StepName, unit: string): ComponentChildren {
  // In and Out have buttons of their own.
  if (!may(kindOfStep(step)) || isOneOf(step, ...MOVEMENTS)) return undefined;
  if (Object.hasOwn(OWN_SCREENS, step)) return OWN_SCREENS[step]?.(about, unit);
  if (isOneOf(step, "released", "release_signed") && head(about).id !== about.id)
    return <OneOrAll about={about} step={step} />;
  // The step comes from the address. `kindLabel` has a word for one that is no kind of entry.
  const [title = kindLabel(step as Kind), button, lead] = declared().steps[step] ?? [];
  const { children, ...form } = FORMS[step]?.(about, unit) ?? {};
  return (
    <PartyForm about={about} kind={kindOfStep(step)} title={title} button={button} {...form}>
      {lead && <p class={form.danger ? "callout warn" : "callout"}>{lead}</p>}
      {children}
    </PartyForm>
  );
}

import { AskRelease } from "../demob/AskRelease";
import { hasCheckOut } from "../demob/check-out";
import { Defects } from "../demob/Defects";
import { MoreSteps } from "../demob/MoreSteps";
import { PropertyHeld } from "../demob/Property";
import { Planned } from "../demob/Releases";
import { Alert, ArrivedHome, Road } from "../demob/Road";
import { CheckOutAction, Tasks } from "../demob/Tasks";
import { Fold } from "../forms/Inputs";
import { OrderLinks } from "../ordering/OrderLinks";
import { hasLeft, orderOf } from "../ordering/order";
import { ReceiptLinks } from "../parcels/Receipt";
import { ConfirmButton } from "../poster/SelfReports";
import { Missing } from "../roll-call/Missing";
import { placedSince } from "../rules/board";
import { isOnePerson } from "../rules/classes";
import type { Kind, Role } from "../rules/names";
import { since } from "../rules/presence";
import { first, isOnTheRoad, keepingsBack, last, missingReport, releaseList } from "../rules/progress";
import { shortCode } from "../rules/search";
import { isByPoster } from "../rules/self-reports";
import {
  type Data,
  gives,
  isAtTheIncident,
  isCalledOff,
  isPresent,
  nameOf,
  type Resource,
  type Step,
  text,
} from "../rules/shapes";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href, stepPath } from "../ui/route";
import { describe, flagWords, formFields, holdsRole, kindLabel, may, roleLabel, shownValue, when } from "../ui/words";
import { Questions } from "./crew/Questions";
import { GateButtons, OtherWay } from "./gate/Buttons";
import { keepsAGate } from "./gate/direction";
import { mayChangeTime, timeOf } from "./gate/retiming";
import { peopleWords, ResourceRow, Stage } from "./ResourceRow";
import { placeWords, racks } from "./scene/places";
import { parentOf, party, teamsOf, walk } from "./teams";

export function ResourcePage({ about }: { about: Resource }) {
  const parent = parentOf(about);
  const members = walk(about).slice(1);
  const struck = about.stage === "struck";
  const isOrdered = about.stage === "expected" && orderOf(about);
  return (
    <Page
      title={nameOf(about)}
      subtitle={describe(about.fields)}
      action={!first(about.steps, "merged") && <MainAction about={about} />}
    >
      <p class="facts">
        <Stage resource={about} />
        <span>{[whereabouts(about), !struck && peopleWords(about)].filter(Boolean).join(" · ")}</span>
      </p>
      <Missing members={walk(about).map(([member]) => member)} />
      {about.flags.map((flag) => flag !== "issued_twice" && <Alert key={flag} about={about} words={flagWords(flag)} />)}
      <ConfirmButton about={about} />
      <Defects among={walk(about).map(([member]) => member)} />
      <PropertyHeld about={about} />
      <Questions about={about} />
      {isAtTheIncident(about) && Object.keys(racks()).length > 0 && (
        <p>
          {placeWords(about)}, since {when(placedSince(teamsOf(about), about, racks()))}
        </p>
      )}
      {hasPaperworkFirst(about) && keepsAGate() && <GateButtons about={about} />}
      <OnList about={about} />
      <AskRelease about={about} />
      <OrderLinks about={about} />
      {parent && (
        <a class="callout" href={href("resource", parent.id)}>
          With <strong>{nameOf(parent)}</strong>. Open it to act for all of them.
        </a>
      )}
      {!struck && party(about).length > 0 && !(isOrdered && holdsRole("leader")) && <Tasks about={about} />}
      {isOnTheRoad(about) && <Road about={about} />}
      {members.length > 0 && (
        <section>
          <h2>Members</h2>
          <ul class="list">
            {members.map(([member, depth]) => (
              <ResourceRow key={member.id} resource={member} depth={depth} />
            ))}
          </ul>
        </section>
      )}
      {isAtTheIncident(about) && !isOnePerson(about.fields) && may("crew_changed") && (
        <a class="button" href={href(...stepPath(about.id, "crew_changed"))}>
          <Icon name="users" /> Swap crew
        </a>
      )}
      {keepsAGate() && <OtherWay about={about} />}
      {!struck && <MoreSteps about={about} />}
      {!struck && <ReceiptLinks about={about} />}
      <Details about={about} />
      {!struck && may("corrected") && <Changes about={about} />}
      <Steps about={about} />
    </Page>
  );
}

function whereabouts(about: Resource): string {
  if (isCalledOff(about)) return text(last(about.steps, "order_cancelled")?.data.reason);
  if (about.stage === "struck")
    return first(about.steps, "merged") ? "Merged into another record." : "The check-in is void.";
  if (about.presence === "gone") return `Left at ${when(since(about))}`;
  if (about.presence !== "expected") return `Since ${when(since(about))}`;
  const order = about.stage === "expected" && orderOf(about);
  if (order) return hasLeft(order) ? "En route" : "Ordered. No check-in has reached this phone.";
  const expected = last(about.steps, "expected");
  if (expected?.data.unconfirmed) return "Unconfirmed: they gave their own details";
  if (expected?.data.from_name) return `Reassigned from ${expected.data.from_name}`;
  return "No check-in has reached this phone.";
}

const LISTS = {
  surplus: "Declared surplus",
  kept_back: "Kept back as critical",
  tentative: "On the tentative release list",
  final: "On the final release list",
};

export function OnList({ about }: { about: Resource }) {
  const list = isPresent(about) && !first(about.steps, "checkout_opened") && releaseList(about.steps);
  const onward = last(about.steps, "reassigned");
  return (
    <>
      {list && (
        <p class="callout">
          <strong>{LISTS[list]}.</strong>{" "}
          {list === "kept_back" ? text(keepingsBack(about.steps).at(-1)?.data.reason) : <Planned about={about} />}
        </p>
      )}
      {onward && <p class="callout">Reassigned to {text(onward.data.incident_name)}.</p>}
    </>
  );
}

/** Whether this phone's likeliest step for it is of its check-out, and not In or Out. */
function hasPaperworkFirst(about: Resource): boolean {
  if (isOnTheRoad(about)) return may("arrived_home");
  return isPresent(about) && hasCheckOut(about) && holdsRole("demob");
}

function MainAction({ about }: { about: Resource }) {
  if (keepsAGate() && !hasPaperworkFirst(about)) return <GateButtons about={about} />;
  if (isOnTheRoad(about) && may("arrived_home")) return <ArrivedHome about={about} />;
  return about.stage === "struck" ? null : <CheckOutAction about={about} />;
}

function Details({ about }: { about: Resource }) {
  const known: Data = about.fields;
  const given = formFields("corrected").filter(({ name }) => name !== "name" && known[name] !== undefined);
  return (
    <Fold title="ICS 211 details" open={!first(about.steps, "checkout_opened") && !holdsRole("demob")}>
      <dl>
        <dt>Short code</dt>
        <dd>{shortCode(about.id)}</dd>
        {given.map((field) => [
          <dt key={field.name}>{field.label}</dt>,
          <dd key={`${field.name}-value`}>{shownValue(field, known[field.name])}</dd>,
        ])}
      </dl>
    </Fold>
  );
}

/** An order is changed at the desk, which also mends what the gate expects. */
const NOT_STRUCK_HERE: Kind[] = ["checked_in", "rated", "ordered", "order_amended", "order_cancelled", "crew_listed"];

/** Ticks are shown on their checklists, and would bury the rest. */
function Steps({ about }: { about: Resource }) {
  const mayStrike = ({ kind, data }: Step) =>
    !NOT_STRUCK_HERE.includes(kind) &&
    // Only the desk can void all of a swap, and its number alone would leave the crew short.
    ![data.left, data.joined].some((ids) => Array.isArray(ids) && ids.length) &&
    (!isByPoster({ kind, data }) || holdsRole("recorder") || holdsRole("resources")) &&
    (gives(data, "unit") && kind !== "signed_on_paper" ? holdsRole(text(data.unit) as Role) : may(kind));
  return about.steps.length ? (
    <Fold title="History">
      <ul class="list">
        {about.steps
          .filter(({ kind }) => kind !== "item_ticked")
          .map((step) => (
            <li key={step.id} class="item">
              <span class="grow">
                <strong>
                  {[
                    kindLabel(step.kind, step.data),
                    step.data.member ? step.data.name : step.data.unit && roleLabel(text(step.data.unit)),
                  ]
                    .filter(Boolean)
                    .join(": ")}
                </strong>
                <span class="quiet">
                  {when(timeOf(about, step))} · {step.by} · {step.received ? "Sent" : "Saved on this phone"}
                </span>
              </span>
              {mayChangeTime(step) && (
                <a
                  class="button"
                  href={href("time", about.id, step.id)}
                  aria-label={`Change the time: ${kindLabel(step.kind)}`}
                >
                  <Icon name="clock" />
                </a>
              )}
              {mayStrike(step) && (
                <a class="button" href={href("strike", about.id, step.id)}>
                  Void
                </a>
              )}
            </li>
          ))}
      </ul>
    </Fold>
  ) : null;
}

function Changes({ about }: { about: Resource }) {
  const link = (screen: string, icon: string, label: string) => (
    <a class="button" href={href(screen, about.id)}>
      <Icon name={icon} /> {label}
    </a>
  );
  const carries = isPresent(about) && !isOnePerson(about.fields) && may("checked_in");
  return (
    <div class="stack">
      {link("edit", "pencil", "Add or correct details")}
      {isPresent(about) && !about.fields.formation && may("badge_linked") && (
        <>
          {link("tag", "qr-code", "Show a tag on screen")}
          {link("badge", "id-card", "Link a badge or blank tag")}
        </>
      )}
      {carries && link("members", "users", about.fields.formation ? "Add members" : "Add the people aboard")}
      {first(about.steps, "checked_in") &&
        !missingReport(about.steps) &&
        link("strike", "trash-2", "Void this check-in")}
    </div>
  );
}

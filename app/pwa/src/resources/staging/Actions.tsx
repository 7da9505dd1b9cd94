import { moving } from "../../rules/regrouping";
import { isAtTheIncident, nameOf, type Rack } from "../../rules/shapes";
import { isGrouping } from "../../rules/staging";
import { Icon } from "../../ui/Icon";
import { once } from "../../ui/once";
import { href } from "../../ui/route";
import { plural } from "../../ui/words";
import { mayForAPurpose, racks } from "../scene/places";
import { membersOf, teamsOf } from "../teams";
import { type Card, isInService } from "./cards";
import { clearChoice } from "./chosen";
import { backInService, carryOut, sending } from "./moves";

const mayRegroup = () => mayForAPurpose("checked_in") && mayForAPurpose("corrected");

interface Props {
  cards: Card[];
  /** The area that they would be taken back to, if that is the likeliest thing to do. */
  backTo?: string;
}

/** What can be done with the ticked cards. */
export function Actions({ cards, backTo }: Props) {
  const only = cards.length === 1 ? cards[0] : undefined;
  const isAnyInService = cards.some(isInService);
  const regroups = !backTo && mayRegroup();
  return (
    <>
      <div class="row others">
        {isAnyInService && <Link label="Out of service" path={["out-of-service"]} />}
        {(backTo || !isAnyInService) && <Link label={backTo ? "Send on" : "Move"} path={["send"]} />}
        {regroups && !only && <Link label="Form a team" path={["form-team"]} />}
        {regroups && only && <Split card={only} />}
        {only && <Link label="Open" path={["resource", only.top.id]} />}
      </div>
      <div class="row">
        <button type="button" class="clears" onClick={clearChoice}>
          Clear
        </button>
        <MainAction cards={cards} backTo={backTo} />
      </div>
    </>
  );
}

function MainAction({ cards, backTo }: Props) {
  const number = cards.length > 1 ? ` ${cards.length}` : "";
  if (backTo) {
    const takeBack = () => carryOut(sending(cards, backTo, racks()[backTo] as Rack));
    return (
      <button type="button" class="main" onClick={once(takeBack)}>
        <Icon name="log-in" /> Take{number} back
      </button>
    );
  }
  if (cards.some(isInService)) {
    return (
      <a class="button main" href={href("send")}>
        <Icon name="send" /> Send{number}
      </a>
    );
  }
  return (
    <button type="button" class="main" onClick={once(() => carryOut(backInService(cards)))}>
      <Icon name="check" /> Back in service
    </button>
  );
}

function Link({ label, path }: { label: string; path: string[] }) {
  return (
    <a class="button" href={href(...path)}>
      {label}
    </a>
  );
}

function Split({ card: { top } }: { card: Card }) {
  const members = membersOf(top).filter(isAtTheIncident);
  if (!isGrouping(top) || !members.length) return null;
  const said = { title: "Split up", name: nameOf(top), detail: `${plural(members.length, "member")} now listed apart` };
  return (
    <button type="button" onClick={once(() => carryOut({ drafts: moving(teamsOf(top), members, null), said }))}>
      Split up
    </button>
  );
}

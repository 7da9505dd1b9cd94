import { defectWords } from "../../demob/Defects";
import { queueOf } from "../../rules/demob/yard";
import { missingReport } from "../../rules/progress";
import { nameOf } from "../../rules/shapes";
import { gateSettings } from "../../store/state";
import { Icon } from "../../ui/Icon";
import { once } from "../../ui/once";
import { Page } from "../../ui/Page";
import { back, replace } from "../../ui/route";
import { heads } from "../../ui/words";
import { activeRacks, mayForAPurpose } from "../scene/places";
import { walk } from "../teams";
import { type Card, hindrance, peopleOn } from "./cards";
import { chosen } from "./chosen";
import { carryOut, namesOf, sending, shortWithout } from "./moves";
import { LeftOut, NothingTicked } from "./Ticked";

/** One tap on a place sends the ticked cards there. */
export function Send() {
  const cards = chosen();
  if (!cards.length) return <NothingTicked title="Send" />;
  const others = activeRacks().filter(([id]) => cards.some(({ rack }) => rack !== id));
  // Assignments come before staging areas.
  others.sort(([, a], [, b]) => Number(a.kind === "staging") - Number(b.kind === "staging"));
  return (
    <Page title="Send where?" subtitle={`${namesOf(cards)} · ${heads(peopleOn(cards))}`}>
      <Cautions cards={cards} />
      <div class="stack destinations">
        {others.map(([id, rack]) => (
          <button key={id} type="button" class="tall" onClick={once(() => carryOut(sending(cards, id, rack), back))}>
            {rack.name}
          </button>
        ))}
      </div>
      {!others.length && <p class="quiet">There is no assignment to send them to yet.</p>}
      {mayForAPurpose("rack_set") && (
        <button type="button" class="adds" onClick={() => replace("new-place", "send")}>
          <Icon name="plus" /> New assignment
        </button>
      )}
    </Page>
  );
}

/** What should be known before these cards are sent. */
export function Cautions({ cards }: { cards: Card[] }) {
  const lines = shortWithout(cards);
  for (const card of cards) {
    if (defectWords(card.top)) lines.push(`${nameOf(card.top)}: ${defectWords(card.top)}`);
    else if (hindrance(card)) lines.push(`${nameOf(card.top)}: ${hindrance(card)}.`);
    for (const [member] of walk(card.top)) {
      if (defectWords(member) && !card.all.includes(member))
        lines.push(`${nameOf(member)} stays behind. ${defectWords(member)}`);
    }
    for (const vehicle of card.all.filter((each) => queueOf(each, gateSettings().inspections ?? []) === "arrival")) {
      lines.push(`${nameOf(vehicle)} has had no arrival inspection.`);
    }
    for (const member of card.all.slice(1)) {
      if (missingReport(member.steps)) lines.push(`${nameOf(member)}: Reported missing.`);
    }
  }
  return (
    <>
      <LeftOut />
      {lines.length > 0 && (
        <div class="callout warn">
          {lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </div>
      )}
    </>
  );
}

/** The jobs between check-in and check-out: assigning, shifts and the roll call. */

import { defectWords } from "../../demob/Defects";
import { anyListed } from "../../demob/Releases";
import { statusAt } from "../../rules/board";
import type { Kind } from "../../rules/names";
import { type Data, nameOf, type Resource } from "../../rules/shapes";
import type { Draft } from "../../store/outbox";
import { Icon } from "../../ui/Icon";
import { Page } from "../../ui/Page";
import { PaperLinks } from "../../ui/PaperLinks";
import { record } from "../../ui/record";
import { href } from "../../ui/route";
import { asOf, isOnly, may } from "../../ui/words";
import { movement } from "../gate/entries";
import { isOnShift } from "../on-shift";
import { Places } from "../staging/Places";
import { goingWith, party, walk, workingWith } from "../teams";
import { placed, placeWords, racks, statusChange } from "./places";
import { ScanEach } from "./ScanEach";

export function Scene() {
  const link = (icon: string, label: string, ...path: string[]) => (
    <a key={path.join()} class="button" href={href(...path)}>
      <Icon name={icon} /> {label}
    </a>
  );
  return (
    <Page title="On scene" subtitle={asOf()} top>
      {may("accounted_for") && link("users", "Answer a roll call", "roll-call")}
      <PaperLinks />
      {may("shift_started") && (
        <div class="row">
          {link("log-in", "Start shifts", "shifts", "shift_started" satisfies Kind)}
          {link("log-out", "End shifts", "shifts", "shift_ended" satisfies Kind)}
        </div>
      )}
      {isOnly("recorder") && anyListed() && link("clipboard-list", "Releases", "releases")}
      <Places />
    </Page>
  );
}

export function Assign({ rack }: { rack: string }) {
  const name = racks()[rack]?.name ?? "no rack";
  function onResource(about: Resource) {
    const data: Data = { status: statusAt(racks()[rack]), rack, rack_name: name };
    const lines = walk(about).flatMap(([each]) =>
      defectWords(each) ? `${nameOf(each)} is out of service. ${defectWords(each)}` : [],
    );
    const warned = lines.length ? { tone: "warn" as const, lines } : {};
    const act = () => record(statusChange(about, data), { title: `Now in ${name}`, name: nameOf(about), ...warned });
    const { status, rack: from } = placed(about);
    // A scan is a sighting even if it moves nothing, and this phone may not know that they had gone out.
    const seen = may("seen") ? goingWith(about).map((each) => movement("seen", each)) : [];
    if (from === rack && status === data.status) {
      const drafts = seen.length ? seen : statusChange(about, data);
      return record(drafts, { tone: "info", title: `Already in ${name}`, name: nameOf(about) });
    }
    // Its present assignment, or that it is out of service, is shown before anything replaces it.
    if (status === "available") return act();
    const title = `Now: ${placeWords(about)}`;
    const offer = { label: `Move to ${name}`, act };
    return record(seen, { tone: "warn", title, name: nameOf(about), lines, offer, final: true });
  }
  return <ScanEach title={`Into ${name}`} onResource={onResource} />;
}

export function Shifts({ starting }: { starting: boolean }) {
  function onResource(about: Resource) {
    // Starting one again changes no hours, and is a sighting.
    const isRepeat = starting && isOnShift(about);
    const members = starting ? workingWith(about) : party(about);
    const drafts = members.map(
      ({ id }): Draft => ({ kind: starting ? "shift_started" : "shift_ended", subject: id, data: {} }),
    );
    const said = { name: nameOf(about), detail: walk(about).length > 1 ? "With its members" : undefined };
    if (isRepeat) return record(drafts, { ...said, tone: "info", title: "Already on shift" });
    if (!members.length) return record([], { ...said, tone: "info", title: "Already checked out", final: true });
    return record(drafts, { ...said, title: starting ? "Shift started" : "Shift ended" });
  }
  return <ScanEach title={starting ? "Start shifts" : "End shifts"} onResource={onResource} />;
}

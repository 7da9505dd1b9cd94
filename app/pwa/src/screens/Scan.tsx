import { useState } from "preact/hooks";
import { scanAtCheckOut, waitsForMe } from "../check-out";
import { scanAtGate } from "../gate";
import { dismiss } from "../notice";
import { Icon } from "../parts/Icon";
import { NoticeCard } from "../parts/NoticeCard";
import { href } from "../route";
import { Viewfinder } from "../scanner/Viewfinder";
import { recall, remember } from "../store/drafts";
import { briefing, state } from "../store/state";
import { may, myUnits } from "../words";

const JOBS = { in: "Check in", out: "Check out" };
type Job = keyof typeof JOBS;

export function jobs(): Job[] {
  const checksOut = may("declared_surplus") || may("arrived_home") || myUnits().length > 0;
  return [...(may("checked_in") ? ["in" as const] : []), ...(checksOut ? ["out" as const] : [])];
}

export function Scan() {
  const [wanted, setWanted] = useState(recall<Job>("job"));
  const job = jobs().find((each) => each === wanted) ?? jobs()[0] ?? "out";
  const choose = (next: Job) => {
    remember("job", next);
    setWanted(next);
    dismiss();
  };

  const onCode = (text: string) => (job === "in" ? scanAtGate(text) : scanAtCheckOut(text));
  const { place, scene } = briefing();
  const prompt = job === "in" ? `Scan a tag to check in${place && ` at ${place}`}` : "Scan a tag to check out";
  return (
    <>
      <h1 class="unseen">{JOBS[job]}</h1>
      {scene.closed && <p class="callout warn">This incident is closed. What you record is still kept.</p>}
      {jobs().length > 1 && (
        <div class="switch">
          {jobs().map((each) => (
            <button key={each} type="button" aria-pressed={each === job} onClick={() => choose(each)}>
              {JOBS[each]}
            </button>
          ))}
        </div>
      )}
      <div class="scanning">
        <Viewfinder prompt={prompt} onCode={onCode} />
        <NoticeCard />
      </div>
      <div class="thumb">{job === "in" ? <GateActions /> : <Queue />}</div>
    </>
  );
}

function GateActions() {
  return (
    <div class="row">
      <a class="button main" href={href("new")}>
        <Icon name="user-plus" /> Walk-up
      </a>
      {may("corrected") && (
        <a class="button tall" href={href("team")}>
          <Icon name="users" /> Team
        </a>
      )}
    </div>
  );
}

function Queue() {
  return (
    <a class="button main" href={href("search", "mine")}>
      <Icon name="clipboard-list" /> Waiting for me: {[...state.resources.values()].filter(waitsForMe).length}
    </a>
  );
}

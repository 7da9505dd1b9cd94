import { waitsForMe } from "../demob/check-out";
import { Viewfinder } from "../scanner/Viewfinder";
import { briefing, gateSettings, state } from "../store/state";
import { Icon } from "../ui/Icon";
import { NoticeCard } from "../ui/NoticeCard";
import { dismiss } from "../ui/notice";
import { href } from "../ui/route";
import { holdsRole, may } from "../ui/words";
import { chooseJob, chosenJob, type Job, jobs, onlyInspects } from "./gate/direction";
import { scanForMyJob } from "./gate/scan";
import { ownArea, racks } from "./scene/places";

function labelOf(job: Job): string {
  if (job !== "paperwork") return job === "in" ? "In" : "Out";
  return gateSettings().by_ics221 ? "ICS 221" : "Inspect";
}

function promptFor(job: Job): string {
  const place = racks()[ownArea() ?? ""]?.name ?? briefing().place;
  if (job !== "paperwork") return `Scanning ${job.toUpperCase()}${place && ` at ${place}`}`;
  if (gateSettings().by_ics221 && !onlyInspects()) return "Scan a tag to check out";
  return holdsRole("ground_support") ? "Scan a vehicle to inspect it" : "Scan a tag to look it up";
}

export function Scan() {
  const job = chosenJob() ?? "paperwork";
  return (
    <>
      <h1 class="unseen">Scan</h1>
      {briefing().scene.closed && <p class="callout warn">This incident is closed. What you record is still kept.</p>}
      {jobs().length > 1 && <Switch job={job} />}
      <div class={`scanning way ${job}`}>
        <Viewfinder prompt={promptFor(job)} onCode={scanForMyJob} />
        <NoticeCard />
      </div>
      <div class="thumb">
        {job === "in" && <InActions />}
        {job === "out" && <FindByName list="in" />}
        {job === "paperwork" && <PaperworkActions />}
      </div>
    </>
  );
}

/** The way that is on is the larger, is filled with its own colour, and frames the camera in it. */
function Switch({ job }: { job: Job }) {
  const choose = (next: Job) => {
    chooseJob(next);
    dismiss();
  };
  return (
    <div class="switch">
      {jobs().map((each) => (
        <button key={each} type="button" class={`way ${each}`} aria-pressed={each === job} onClick={() => choose(each)}>
          {each === job && each !== "paperwork" && <Icon name={`log-${each}`} />} {labelOf(each)}
        </button>
      ))}
    </div>
  );
}

function InActions() {
  if (!may("checked_in")) return <FindByName list="out" />;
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

function FindByName({ list }: { list: string }) {
  return (
    <a class="button main" href={href("search", list)}>
      <Icon name="list" /> Find by name
    </a>
  );
}

/** A phone that only inspects has the yard as a tab. */
function PaperworkActions() {
  if (onlyInspects()) return <FindByName list="in" />;
  if (!holdsRole("ground_support")) return <Queue />;
  return (
    <div class="row">
      <Queue />
      <a class="button tall narrow" href={href("yard")}>
        Yard
      </a>
    </div>
  );
}

function Queue() {
  const waiting = [...state.resources.values()].filter(waitsForMe).length;
  if (!waiting && !gateSettings().by_ics221) return <FindByName list="in" />;
  return (
    <a class="button main" href={href("search", "mine")}>
      <Icon name="clipboard-list" /> Waiting for me: {state.isOpening ? "…" : waiting}
    </a>
  );
}

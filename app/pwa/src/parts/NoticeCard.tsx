import { dismiss, type Notice, shown } from "../notice";
import { trySave, undo } from "../record";
import { go, href } from "../route";
import { missingReport } from "../rules/progress";
import { correction } from "../store/outbox";
import { resource, state } from "../store/state";
import { isOnePerson, may } from "../words";
import { Icon } from "./Icon";
import { missingNotice } from "./Missing";
import { once } from "./once";

export const ICONS = { good: "circle-check", info: "info", warn: "triangle-alert", bad: "circle-alert" };

/** `brief` is for a screen that already shows the name. */
export function NoticeCard({ brief }: { brief?: boolean }) {
  const notice = shown.notice && overtaken(shown.notice);
  return (
    <div role="status" class="notices">
      {notice && (
        <div class={`notice ${notice.tone} ${brief ? "brief" : ""}`}>
          <div class="notice-head">
            <Icon name={ICONS[notice.tone]} />
            <p>
              <strong>{notice.title}</strong>
              {notice.saved && whereItIs(notice)}
            </p>
            {notice.saved ? (
              <button type="button" onClick={once(() => undo(notice))}>
                <Icon name="undo-2" /> Undo
              </button>
            ) : (
              <button type="button" class="plain" aria-label="Dismiss" onClick={dismiss}>
                <Icon name="x" />
              </button>
            )}
          </div>
          <About notice={notice} />
          {notice.progress && <Progress parts={notice.progress} />}
          {notice.subject && <HeadCount subject={notice.subject} />}
          {[notice.offer, notice.also].map(
            (offer) =>
              offer && (
                <button key={offer.label} type="button" class="offer" onClick={once(offer.act)}>
                  {offer.label}
                </button>
              ),
          )}
        </div>
      )}
    </div>
  );
}

/** A report of missing that arrives while a green answer about that person is showing takes its place. */
function overtaken(notice: Notice): Notice {
  const lost = notice.saved?.map(({ subject }) => resource(subject)).find(({ steps }) => missingReport(steps));
  if (!lost || notice.tone !== "good") return notice;
  const offer = may("accounted_for") ? { label: "Found", act: () => go("do", lost.id, "found") } : undefined;
  return { ...missingNotice(lost), offer };
}

function Progress({ parts: [have, need] }: { parts: [number, number] }) {
  return (
    <label class="progress">
      <progress value={have} max={need} /> {have} of {need}
    </label>
  );
}

function whereItIs({ saved = [] }: Notice): string {
  const mine = ({ id }: { id: string }) => saved.some((entry) => entry.id === id);
  if (state.held.some(mine)) return "The server held it for the desk. See Sync.";
  return state.unsettled.some((entry) => entry.standing === "waiting" && mine(entry)) ? "Saved on this phone" : "Sent";
}

function About({ notice: { name, detail, subject, saved, offer, tone } }: { notice: Notice }) {
  return (
    <div class="notice-about">
      <div>
        {name && <p class="name">{name}</p>}
        {detail && <p class={subject || (saved && offer && tone === "good") ? "detail" : ""}>{detail}</p>}
      </div>
      {subject && may("corrected") && (
        <a class="button plain" href={href("edit", subject)} aria-label="Add details">
          <Icon name="pencil" />
        </a>
      )}
    </div>
  );
}

/** ICS 211 block 9, asked once, where a tag cannot know it. */
function HeadCount({ subject }: { subject: string }) {
  const { fields } = resource(subject);
  if (!fields.vehicle || isOnePerson(fields) || !may("corrected")) return null;
  return (
    <fieldset class="head-count">
      <legend>People aboard</legend>
      {[1, 2, 3, 4, 5].map((personnel) => (
        <button
          key={personnel}
          type="button"
          aria-pressed={fields.personnel === personnel}
          onClick={once(() => trySave([correction(subject, { personnel })]))}
        >
          {personnel}
        </button>
      ))}
    </fieldset>
  );
}

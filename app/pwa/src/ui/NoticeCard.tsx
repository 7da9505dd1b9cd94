import { refusalWords } from "../poster/refusal";
import { cannotTellClass, carriesPeople } from "../resources/gate/entries";
import { mayChangeTime } from "../resources/gate/retiming";
import { lacksHeadCount, peopleOf } from "../resources/teams";
import { foundOffer, missingNotice } from "../roll-call/Missing";
import { classOf, isOnePerson } from "../rules/classes";
import type { FieldName } from "../rules/names";
import { MOVEMENTS } from "../rules/presence";
import { missingReport } from "../rules/progress";
import { correction } from "../store/outbox";
import { resource, state, waiting } from "../store/state";
import { Icon } from "./Icon";
import { joined, N_ } from "./language";
import { dismiss, type Notice, shown, withReview } from "./notice";
import { once } from "./once";
import { trySave, undo } from "./record";
import { href } from "./route";
import { heads, may } from "./words";

const LONG_NAME = 26;
const ICONS = { good: "circle-check", info: "info", warn: "triangle-alert", bad: "circle-alert" };
export const iconOf = ({ tone, isOut }: Notice) => (isOut && tone === "good" ? "log-out" : ICONS[tone]);

/** `brief` is for a screen that already shows the name. */
export function NoticeCard({ brief }: { brief?: boolean }) {
  const notice = shown.notice && ifRefused(withReview(whileUnsent(overtaken(shown.notice))));
  return (
    <div role="status" class="notices">
      {notice && (
        <div class={`notice ${notice.tone} ${brief ? "brief" : ""}`}>
          <div class="notice-head">
            <Icon name={iconOf(notice)} />
            <p>
              <strong>{titleOf(notice)}</strong>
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
          {notice.lines?.map((line) => (
            <p key={line} class="line">
              {line}
            </p>
          ))}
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
  // They have tapped Found already, and that waits for review.
  const report = missingReport(lost.steps)?.id;
  if (notice.saved?.some(({ data }) => Array.isArray(data.saw) && data.saw.includes(report))) return notice;
  return { ...missingNotice(lost), offer: foundOffer(lost) };
}

/** Only the server knows that a poster has been withdrawn. */
function ifRefused(notice: Notice): Notice {
  const held = state.held.find(({ id, data }) => data.poster && id === notice.written?.[0]?.id);
  return held ? { tone: "bad", title: refusalWords(held).title } : notice;
}

/** The signal can go between the tap and the sync. */
function whileUnsent(notice: Notice): Notice {
  const { ifUnsent, tone, lines = [] } = notice;
  if (!ifUnsent || !state.problem || !isWaiting(notice)) return notice;
  return { ...notice, tone: tone === "bad" ? tone : "warn", detail: undefined, lines: [...lines, ifUnsent] };
}

function isWaiting({ written = [], saved = written }: Notice): boolean {
  return waiting().some((entry) => saved.some(({ id }) => id === entry.id));
}

/** A swap of crew goes both ways at once, so it has no one number or time. */
function atTheGate({ saved = [] }: Notice) {
  if (saved.some(({ kind }) => kind === "crew_changed")) return [];
  return saved.filter(({ kind }) => kind === "checked_in" || MOVEMENTS.includes(kind));
}

/** The title, with how many people went in or out if that was more than one person by themselves. */
export function titleOf(notice: Notice): string {
  const moved = atTheGate(notice).map(({ subject }) => resource(subject));
  const people = peopleOf(moved);
  const isOne = people === 1 && moved.every(({ fields }) => isOnePerson(fields));
  // An order's answer gives its own number.
  if (!people || isOne || notice.title.includes(heads(people))) return notice.title;
  const number = people === 1 ? N_("1\u00a0person") : N_("%(number)s\u00a0people", { number: people });
  return joined([notice.title, number], ": ");
}

function Progress({ parts: [have, need] }: { parts: [number, number] }) {
  return (
    <label class="progress">
      <progress value={have} max={need} /> {have} of {need}
    </label>
  );
}

function whereItIs(notice: Notice): string {
  const mine = ({ id }: { id: string }) => notice.saved?.some((entry) => entry.id === id);
  if (state.held.some(mine)) return "The server held it for the desk. See Sync.";
  return isWaiting(notice) ? "Saved on this phone" : "Sent";
}

function About({ notice }: { notice: Notice }) {
  const { name, detail, subject, saved, offer, tone } = notice;
  return (
    <div class="notice-about">
      <div>
        {name && <p class={name.length > LONG_NAME ? "name long" : "name"}>{name}</p>}
        {detail && <p class={subject || (saved && offer && tone === "good") ? "detail" : ""}>{detail}</p>}
      </div>
      <TimeLink notice={notice} />
      {subject && may("corrected") && (
        <a class="button plain" href={href("edit", subject)} aria-label="Add details">
          <Icon name="pencil" />
        </a>
      )}
    </div>
  );
}

function TimeLink({ notice }: { notice: Notice }) {
  const [entry] = atTheGate(notice);
  const about = entry && resource(entry.subject);
  const step = about?.steps.find(({ id }) => id === entry?.id);
  return about && step && mayChangeTime(step) ? (
    <a class="button plain" href={href("time", about.id, step.id)} aria-label="Change the time">
      <Icon name="clock" />
    </a>
  ) : null;
}

/** What it is and ICS 211 block 9, asked once, where a tag cannot know them. */
function HeadCount({ subject }: { subject: string }) {
  const about = resource(subject);
  const { fields } = about;
  const ask = (question: string, field: FieldName) => (
    <a class="button offer" href={href("edit", subject, field)}>
      {question}
    </a>
  );
  if (!may("corrected")) return null;
  if (cannotTellClass(fields) && !fields.resource_class)
    return ask("Counted as one person. Say what it is", "resource_class");
  if (classOf(fields) === "group" && lacksHeadCount(about)) return ask("Give the number of people", "personnel");
  if (!carriesPeople(fields)) return null;
  return (
    <fieldset class="head-count">
      <legend>People aboard</legend>
      {[1, 2, 3, 4].map((personnel) => (
        <button
          key={personnel}
          type="button"
          aria-pressed={fields.personnel === personnel}
          onClick={once(() => trySave([correction(subject, { personnel })]))}
        >
          {personnel}
        </button>
      ))}
      <a class="button" href={href("edit", subject, "personnel" satisfies FieldName)}>
        5+
      </a>
    </fieldset>
  );
}

/** A tablet that people scan themselves at. It shows one answer at a time, and then nothing of it. */

import { useEffect, useState } from "preact/hooks";
import { useAwake } from "../../device/awake";
import { nameOf } from "../../rules/shapes";
import { identify } from "../../scanner/identify";
import { Viewfinder } from "../../scanner/Viewfinder";
import { Icon } from "../../ui/Icon";
import { iconOf, titleOf } from "../../ui/NoticeCard";
import { announce, dismiss, type Notice, shown } from "../../ui/notice";
import { once } from "../../ui/once";
import { Page } from "../../ui/Page";
import { recognise, recordPassage } from "./answer";
import { lock, MODES, type Mode, unlock } from "./lock";
import { useQuestion } from "./question";

const SHOWN_MS = 5000;
const PER_LINE_MS = 2000;
const PIN = { type: "password", inputMode: "numeric", autocomplete: "off", id: "pin" } as const;

export function Kiosk({ mode }: { mode: Mode }) {
  const { notice } = shown;
  const question = useQuestion();
  const way = mode === "ask" ? question.chosen : mode;
  useAwake();
  useEffect(() => {
    const reading = PER_LINE_MS * ((notice?.lines?.length ?? 0) + Number(Boolean(notice?.offer)));
    const timer = notice && setTimeout(dismiss, SHOWN_MS + reading);
    return () => clearTimeout(timer);
  }, [notice]);

  async function onCode(text: string) {
    const scanned = await identify(text);
    const who = scanned && recognise(scanned);
    if (who) await (mode === "ask" ? question.scanned(who) : recordPassage(mode, who));
  }

  return (
    <div class={`kiosk way ${way ?? ""}`}>
      <h1>
        {way && <Icon name={`log-${way}`} />} {way ? `Scan ${way.toUpperCase()}` : "In or Out?"}
      </h1>
      <div class="scanning">
        <Viewfinder prompt="Hold your tag up to the camera" onCode={onCode} facing="user" />
        <div role="status">
          {question.waiting ? (
            <Answer
              notice={{ tone: "info", title: "In or Out?", name: nameOf(question.waiting), detail: "Tap one below." }}
            />
          ) : (
            notice && <Answer notice={notice} />
          )}
        </div>
      </div>
      {mode === "ask" && (
        <div class="ask">
          {(["in", "out"] as const).map((each) => (
            <button
              key={each}
              type="button"
              class={`way ${each}`}
              aria-pressed={each === way}
              onClick={once(() => question.tapped(each))}
            >
              <Icon name={`log-${each}`} /> {MODES[each]}
            </button>
          ))}
        </div>
      )}
      <Unlock />
    </div>
  );
}

function Answer({ notice }: { notice: Notice }) {
  return (
    <div class={`answer ${notice.tone}`}>
      <Icon name={iconOf(notice)} />
      <strong>{titleOf(notice)}</strong>
      <p class="name">{notice.name}</p>
      {notice.lines?.map((line) => (
        <p key={line} class="line">
          {line}
        </p>
      ))}
      <p>{notice.detail}</p>
      {notice.offer && (
        <button type="button" onClick={once(notice.offer.act)}>
          {notice.offer.label}
        </button>
      )}
    </div>
  );
}

function Unlock() {
  const [asking, setAsking] = useState<{ refusal?: string }>();
  async function submit(event: Event) {
    event.preventDefault();
    const input = (event.target as HTMLFormElement).elements.namedItem("pin") as HTMLInputElement;
    setAsking({ refusal: await unlock(input.value) });
    input.value = "";
  }
  return asking ? (
    <form class="thumb" onSubmit={submit}>
      <label for="pin">{asking.refusal ?? "PIN"}</label>
      <input {...PIN} />
      <div class="row">
        <button type="button" onClick={() => setAsking(undefined)}>
          Cancel
        </button>
        <button type="submit" class="main">
          Unlock
        </button>
      </div>
    </form>
  ) : (
    <button type="button" class="plain" onClick={() => setAsking({})}>
      <Icon name="lock" /> Staff
    </button>
  );
}

export function KioskSetUp({ top }: { top: boolean }) {
  const [mode, setMode] = useState<Mode>("in");
  const [pin, setPin] = useState("");
  function start(event: Event) {
    event.preventDefault();
    if (!/^\d{4,12}$/.test(pin)) return announce({ tone: "warn", title: "Choose a PIN of 4 to 12 digits" });
    dismiss();
    lock(mode, pin);
  }
  const action = (
    <button type="submit" form="form" class="main">
      Start the kiosk
    </button>
  );
  return (
    <Page title="Kiosk" subtitle="People scan themselves in and out." top={top} action={action}>
      <form id="form" class="stack" onSubmit={start}>
        <fieldset class="field">
          <legend>Each scan is</legend>
          <div class="stack">
            {(Object.keys(MODES) as Mode[]).map((each) => (
              <button key={each} type="button" aria-pressed={each === mode} onClick={() => setMode(each)}>
                {MODES[each]}
              </button>
            ))}
          </div>
        </fieldset>
        <div class="field">
          <label for="pin">A PIN to unlock it again</label>
          <input {...PIN} type="text" value={pin} onInput={(event) => setPin(event.currentTarget.value)} />
        </div>
        <p class="quiet">To keep people in the app too, turn on Guided Access on an iPad, or app pinning on Android.</p>
      </form>
    </Page>
  );
}

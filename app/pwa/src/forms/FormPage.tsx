import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Draft } from "../store/outbox";
import { myName } from "../store/state";
import { announce, dismiss, type Said, shown } from "../ui/notice";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { trySave } from "../ui/record";
import { back } from "../ui/route";
import { newsFor, seenNow } from "./news";
import type { Form } from "./useForm";

export interface Outcome {
  drafts: Draft[];
  notice: Said;
  /** Where to go once it is saved, if not back. */
  next?: () => void;
  /** It cannot be taken back with Undo. */
  final?: boolean;
}

interface Props {
  title: string;
  name?: string;
  subtitle?: string;
  button: string;
  /** Another way to save it, which `submit` is told of. */
  secondButton?: string;
  danger?: boolean;
  form: Form;
  /** Gives nothing if the form is showing what is missing. */
  submit: (bySecondButton: boolean) => Outcome | undefined | Promise<Outcome | undefined>;
  children: ComponentChildren;
}

/** With the keyboard up, the answer about the last person would cover the form for the next. */
function makeRoom(): void {
  if (shown.notice?.tone === "good") dismiss();
}

function News({ lines }: { lines: string[] }) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => box.current?.scrollIntoView({ block: "center" }), [lines]);
  return (
    <div class="callout bad" role="alert" ref={box}>
      <strong>Not saved yet. This has just come in:</strong>
      {lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
      <p>If it is still right, tap the button again.</p>
    </div>
  );
}

export function FormPage({ title, name, subtitle, button, secondButton, danger, form, submit, children }: Props) {
  const [seen, setSeen] = useState(seenNow);
  const [news, setNews] = useState<string[]>([]);
  const save = async (bySecondButton: boolean) => {
    const outcome = await submit(bySecondButton);
    if (!outcome) return;
    const unread = newsFor(outcome.drafts, seen);
    setNews(unread);
    if (unread.length) return setSeen(seenNow());
    const saved = await trySave(outcome.drafts);
    if (!saved) return;
    setSeen(seenNow());
    form.finish();
    await (outcome.next ?? back)();
    announce({
      tone: danger ? "warn" : "good",
      ...outcome.notice,
      saved: outcome.final || !saved.length ? undefined : saved,
      written: saved,
    });
  };
  const action = (
    <>
      {form.hasKeptSignature && <p class="quiet signing-as">This signs as {myName()}</p>}
      <div class="row">
        <button type="submit" form="form" class={danger ? "main danger" : "main"}>
          {button}
        </button>
        {secondButton && (
          <button type="button" class="tall wordy" onClick={once(() => save(true))}>
            {secondButton}
          </button>
        )}
      </div>
    </>
  );
  return (
    <Page title={title} name={name} subtitle={subtitle} action={action}>
      <form id="form" class="stack" noValidate onInput={makeRoom} onSubmit={once(() => save(false))}>
        {news.length > 0 && <News lines={news} />}
        {form.restored && (
          <button type="button" onClick={form.startAfresh}>
            Unsaved from earlier: start afresh
          </button>
        )}
        {children}
      </form>
    </Page>
  );
}

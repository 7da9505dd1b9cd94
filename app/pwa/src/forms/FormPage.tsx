import type { ComponentChildren } from "preact";
import type { Draft } from "../store/outbox";
import { announce, dismiss, type Said, shown } from "../ui/notice";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { trySave } from "../ui/record";
import { back } from "../ui/route";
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

export function FormPage({ title, subtitle, button, secondButton, danger, form, submit, children }: Props) {
  const save = async (bySecondButton: boolean) => {
    const outcome = await submit(bySecondButton);
    const saved = outcome && (await trySave(outcome.drafts));
    if (!saved) return;
    form.finish();
    await (outcome.next ?? back)();
    announce({
      tone: danger ? "warn" : "good",
      ...outcome.notice,
      saved: outcome.final || !saved.length ? undefined : saved,
    });
  };
  const action = (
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
  );
  return (
    <Page title={title} subtitle={subtitle} action={action}>
      <form id="form" class="stack" noValidate onInput={makeRoom} onSubmit={once(() => save(false))}>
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

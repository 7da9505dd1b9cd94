/** Saves a form's fields as they are typed, and shows what others have typed. One request is out at a time. */

import { Field } from "./editor-field";
import { redrawn, SIGNED_OUT, send } from "./editor-server";

const PAUSE_MS = 700;
const POLL_MS = 3000;

export function followEditor(): void {
  const root = document.querySelector<HTMLElement>("[data-editor]");
  if (root) new Editor(root).listen();
}

class Editor {
  private fields: Field[];
  private turn = Promise.resolve();
  private savedAt = "";
  /** Why the server was not reached last time. */
  private failure = "";

  constructor(private root: HTMLElement) {
    this.fields = [...root.querySelectorAll<HTMLElement>("[data-field]")].map((box) => new Field(box));
  }

  listen(): void {
    let pause: ReturnType<typeof setTimeout>;
    const soon = () => {
      this.report();
      clearTimeout(pause);
      if (this.unsaved.length) pause = setTimeout(() => this.sync(), PAUSE_MS);
    };
    const poll = () => this.sync().then(() => setTimeout(poll, POLL_MS));
    // A signature is drawn, and sends no input event.
    for (const name of ["input", "pointerup", "click"]) this.root.addEventListener(name, soon);
    this.root.addEventListener("click", ({ target }) => this.press(target as Element));
    addEventListener("click", (event) => this.saveBeforeLeaving(event));
    addEventListener("beforeunload", (event) => this.unsaved.length && event.preventDefault());
    document.addEventListener("visibilitychange", () => this.sync());
    setTimeout(poll, POLL_MS);
    this.report();
  }

  private get unsaved(): Field[] {
    return this.fields.filter((field) => field.isUnsaved);
  }

  private press(target: Element): void {
    const keep = target.closest<HTMLElement>("[data-keep]")?.dataset.keep;
    if (keep) this.fields.find(({ box }) => box.contains(target))?.choose(keep);
    if (keep || target.closest("[data-retry]")) this.sync();
  }

  /** If the save fails, the click goes on all the same, and the browser asks whether to leave. */
  private async saveBeforeLeaving(event: MouseEvent): Promise<void> {
    const way = (event.target as Element).closest<HTMLElement>("a[href]:not([target]), form button");
    if (!way || !event.isTrusted || event.ctrlKey || event.metaKey || !this.unsaved.length) return;
    event.preventDefault();
    await this.sync({ look: false });
    way.click();
  }

  private sync({ look = true } = {}): Promise<void> {
    this.turn = this.turn.then(async () => {
      try {
        // After a failure, this names the cause, and fetches the token of a new sign-in.
        if (this.failure) await this.refresh("");
        for (const field of this.fields) await this.save(field);
        if (look) await this.refresh(this.root.dataset.version as string);
        this.failure = "";
      } catch (error) {
        this.failure = (error as Error).message;
      }
      this.report();
    });
    return this.turn;
  }

  private async save(field: Field): Promise<void> {
    if (!field.isUnsaved) field.settle();
    // What went unanswered goes again first, or one's own earlier typing would look like someone else's.
    if (field.unanswered !== undefined) await this.deliver(field, field.unanswered);
    if (field.isUnsaved && field.typed !== field.refused) await this.deliver(field, field.typed);
  }

  private async deliver(field: Field, typed: string): Promise<void> {
    field.unanswered = typed;
    const { seen, at, mistake, choice } = await send(field, typed, this.root.dataset.token as string);
    field.unanswered = undefined;
    if (!seen || !at) return field.refuse(typed, mistake, choice);
    [field.saved, field.seen, this.savedAt] = [typed, seen, at];
    field.settle();
  }

  private async refresh(version: string): Promise<void> {
    const fresh = await redrawn(version);
    if (!fresh) return;
    Object.assign(this.root.dataset, fresh.dataset);
    for (const token of document.querySelectorAll<HTMLInputElement>("[name=csrf_token]"))
      token.value = fresh.dataset.token as string;
    for (const field of this.fields.filter(({ isUnsaved }) => !isUnsaved)) {
      const theirs = fresh.querySelector<HTMLElement>(`[data-field="${field.name}"]`);
      if (theirs && theirs.dataset.seen !== field.seen) field.take(theirs, theirs.dataset.seen as string);
    }
    for (const part of this.root.querySelectorAll<HTMLElement>("[data-fresh]"))
      renew(part, fresh.querySelector(`[data-fresh="${part.dataset.fresh}"]`));
  }

  private report(): void {
    const part = (name: string) => this.root.querySelector(`[data-${name}]`) as HTMLElement;
    const [tone, words] = this.status(part("status").dataset.idle as string);
    if (part("status").textContent !== words) part("status").textContent = words;
    this.root.dataset.tone = tone;
    part("retry").hidden = !this.failure;
    part("sign-in").hidden = this.failure !== SIGNED_OUT;
  }

  private status(idle: string): [tone: string, words: string] {
    const stuck = this.unsaved.find(({ refused }) => refused !== undefined);
    if (this.failure && this.unsaved.length)
      return ["bad", `Not saved. ${this.failure} Keep this page open: your text is still here.`];
    if (stuck) return ["bad", `Not saved. ${stuck.reason}`];
    if (this.unsaved.length) return ["", "Saving…"];
    if (this.failure) return ["bad", `Not updating. ${this.failure}`];
    return this.savedAt ? ["good", `Saved at ${this.savedAt}`] : ["", idle];
  }
}

/** A swap between press and release would lose the click. */
function renew(part: HTMLElement, fresh: HTMLElement | null): void {
  if (!fresh || part.isEqualNode(fresh) || part.matches(":active")) return;
  const stops = (within: HTMLElement) => [...within.querySelectorAll<HTMLElement>("a, button, [tabindex]")];
  const focused = stops(part).indexOf(document.activeElement as HTMLElement);
  part.replaceWith(fresh);
  stops(fresh)[focused]?.focus({ preventScroll: true });
}

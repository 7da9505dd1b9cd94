/** One field of a form in the editor: what it holds, and what the server is known to hold. */

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const controls = (within: ParentNode) => [...within.querySelectorAll<Control>("input, textarea, select")];
const lines = (within: ParentNode) => [...within.querySelectorAll(".line")];
const isBox = (control: Control): control is HTMLInputElement => control.type === "checkbox";
const isBlank = (line: Element) => controls(line).every(({ value }) => !value.trim());
const cells = (line: Element) => JSON.stringify(controls(line).map(({ value }) => value.trim()));

export class Field {
  /** The typing that the server holds, and the server's digest of it. */
  saved: string;
  seen: string;
  /** Typing that was sent and not answered. The server may hold it. */
  unanswered?: string;
  /** Typing that the server will not take. It is not sent again. */
  refused?: string;

  constructor(readonly box: HTMLElement) {
    this.saved = this.typed;
    this.seen = box.dataset.seen as string;
    this.keepFromRestoring();
    // Until now, what was typed would not have been saved.
    box.removeAttribute("inert");
  }

  get name(): string {
    return this.box.dataset.field as string;
  }

  /** As a form would send it, less blank lines. */
  get typed(): string {
    const parts = lines(this.box).length ? lines(this.box).filter((line) => !isBlank(line)) : [this.box];
    const sent = parts.flatMap(controls).filter((control) => !isBox(control) || control.checked);
    return new URLSearchParams(sent.map(({ name, value }) => [name, value])).toString();
  }

  get isUnsaved(): boolean {
    return this.unanswered !== undefined || this.typed !== this.saved;
  }

  get reason(): string {
    return this.trouble.querySelector(".mistake, strong")?.textContent ?? "";
  }

  private get trouble(): HTMLElement {
    return this.box.querySelector("[data-trouble]") as HTMLElement;
  }

  /** A note that would say the same is left alone, since the focus may be on one of its buttons. */
  refuse(typed: string, mistake = "", choice = ""): void {
    const note = document.createElement("div");
    if (choice) note.innerHTML = choice;
    else note.append(Object.assign(document.createElement("p"), { className: "mistake", textContent: mistake }));
    if (note.innerHTML.trim() !== this.trouble.innerHTML) this.trouble.replaceChildren(...note.children);
    this.refused = typed;
  }

  settle(): void {
    this.trouble.replaceChildren();
    this.refused = undefined;
  }

  /** Shows the server's value, and keeps the cursor where it was. */
  take(theirs: ParentNode, seen: string): void {
    if (lines(this.box).length) this.takeLines(lines(theirs));
    else this.takeValue(controls(theirs)[0] as Control);
    this.saved = this.typed;
    this.seen = seen;
  }

  /** Settles a clash. Unless theirs is kept, the field is then unsaved, and stands on their value. */
  choose(keep: string): void {
    const choice = this.trouble.firstElementChild as HTMLElement;
    const [myLines, own] = [lines(this.box), controls(this.box)[0] as Control];
    const mine = own.cloneNode(true) as Control;
    mine.value = own.value;
    this.take((choice.querySelector("template") as HTMLTemplateElement).content, choice.dataset.seen as string);
    if (keep === "mine" && myLines.length) this.takeLines(myLines);
    else if (keep === "mine") this.takeValue(mine);
    else if (keep === "both" && myLines.length) this.addLines(myLines);
    else if (keep === "both") own.value = together(own.value, mine.value);
    this.settle();
    this.box.querySelector<HTMLElement>("input:not([type=hidden]), textarea, select, button")?.focus();
  }

  private takeValue(theirs: Control): void {
    const own = controls(this.box)[0] as HTMLInputElement;
    const { selectionStart: start, selectionEnd: end } = own;
    own.value = theirs.value;
    if (isBox(theirs)) own.checked = theirs.checked;
    if (own === document.activeElement && typeof start === "number") own.setSelectionRange(start, end);
    this.box.querySelector("[data-pad] path")?.setAttribute("d", own.value);
  }

  private takeLines(fresh: Element[]): void {
    const [old, focused] = [lines(this.box), document.activeElement];
    const at = old.find((line) => line.contains(focused));
    const column = at ? [...at.querySelectorAll("*")].indexOf(focused as Element) : -1;
    // The cursor follows its line. A line that was just added stays, though the server knows nothing of it.
    const same = at && (fresh.find((line) => cells(line) === cells(at)) ?? (isBlank(at) ? at : undefined));
    const next = same ?? (at && (fresh[old.indexOf(at)] ?? fresh.at(-1)));
    for (const line of old) line.remove();
    this.box.querySelector("legend")?.after(...fresh, ...(same && same === at ? [same] : []));
    next?.querySelectorAll<HTMLElement>("*")[column]?.focus({ preventScroll: true });
    this.keepFromRestoring();
  }

  /** After Back, a browser would put old typing into the boxes, and that would be saved over whatever is newer. */
  private keepFromRestoring(): void {
    for (const control of controls(this.box)) control.setAttribute("autocomplete", "off");
  }

  private addLines(mine: Element[]): void {
    const known = lines(this.box).map(cells);
    const added = mine.filter((line) => !isBlank(line) && !known.includes(cells(line)));
    this.takeLines([...lines(this.box), ...added]);
  }
}

/** Their text, then each of my lines that it lacks. */
function together(theirs: string, mine: string): string {
  const known = theirs.split("\n");
  return [theirs, ...mine.split("\n").filter((line) => !known.includes(line))].join("\n");
}

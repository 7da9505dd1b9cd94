/** Adds and removes the lines of a table in a form. */

const clear = (line: Element) => {
  for (const cell of line.querySelectorAll<HTMLInputElement>("input, select, textarea")) cell.value = "";
};

export function followRows(): void {
  addEventListener("click", ({ target }) => {
    const button = (target as Element).closest("[data-rows] :is([data-add], [data-remove])");
    const table = button?.closest("[data-rows]");
    if (!button || !table) return;
    const lines = [...table.querySelectorAll(".line")];
    if (button.matches("[data-add]")) {
      const last = lines.at(-1) as Element;
      const added = last.cloneNode(true) as Element;
      clear(added);
      last.after(added);
      added.querySelector<HTMLElement>("label > :not(span)")?.focus();
      return;
    }
    const line = button.closest(".line") as Element;
    if (lines.length > 1) line.remove();
    else clear(line);
    table.querySelector<HTMLElement>("[data-add]")?.focus();
    table.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

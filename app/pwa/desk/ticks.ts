/** Tick boxes that bear on each other: "Choose all" with the count beside a list's actions, and an invite's jobs. */

export function followTicks(): void {
  addEventListener("change", ({ target }) => {
    const boxes = (form: string) => [...document.querySelectorAll<HTMLInputElement>(`input[form="${form}"]`)];
    if (target instanceof HTMLInputElement && target.id.startsWith("all-")) {
      for (const row of boxes(target.id.slice("all-".length))) row.checked = target.checked;
    }
    const count = document.querySelector("[data-ticked]");
    if (count) count.textContent = `${boxes("bulk").filter((row) => row.checked).length} chosen`;
  });
}

/** A kiosk takes no other job, so ticking it unticks the rest, and ticking another unticks it. */
export function followJobs(): void {
  const jobs = [...document.querySelectorAll<HTMLInputElement>(".jobs input")];
  for (const ticked of jobs) {
    ticked.addEventListener("change", () => {
      const clashes = (other: HTMLInputElement) => other !== ticked && [ticked.value, other.value].includes("Kiosk");
      if (ticked.checked) for (const other of jobs.filter(clashes)) other.checked = false;
    });
  }
}

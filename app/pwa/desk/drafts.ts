/** What is typed on a form marked `data-draft` survives Back and reload, until the server says that it is saved. */

const TYPED = "input[type=text], textarea, select";
const SUBMITTED = "draft submitted";

export function followDrafts(): void {
  const submitted = sessionStorage.getItem(SUBMITTED);
  if (submitted && document.querySelector(".callout.good[role=status]")) sessionStorage.removeItem(submitted);
  sessionStorage.removeItem(SUBMITTED);
  const marker = document.querySelector<HTMLElement>("[data-draft]");
  const form = marker?.closest("form");
  if (!form) return;
  const key = `draft ${marker?.dataset.draft} ${location.pathname}`;
  const inputs = [...form.querySelectorAll<HTMLInputElement>(TYPED)];
  const kept = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  for (const input of inputs) input.value = kept[input.name] ?? input.value;
  form.addEventListener("input", () =>
    sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(inputs.map(({ name, value }) => [name, value])))),
  );
  form.addEventListener("submit", () => sessionStorage.setItem(SUBMITTED, key));
}

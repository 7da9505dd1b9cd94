/** A scanner that types works on every page. A licence is read here, so that only its name leaves the page. */

import { isLicence, readLicence, shownName } from "../src/rules/licence";
import { listenForScanner } from "../src/scanner/wedge";

/** A page to open, or the answer to show on this one. */
interface Answer {
  go?: string;
  html?: string;
}

const NOT_RECORDED = "That scan was not recorded: the server did not answer. Reload this page, and scan it again.";
const MESSAGES = ".page > .callout[role=status]";

export function followScanner(): void {
  const form = document.querySelector<HTMLFormElement>("form#scan");
  const name = document.querySelector<HTMLInputElement>("input#name");
  const carried = /^#name=(.+)/.exec(location.hash)?.[1];
  if (name && carried) name.value = decodeURIComponent(carried);
  if (!form) return;
  listenForScanner({
    findBadge: (readings) => findBadge(form, readings),
    onScan: (text) => (isLicence(text) ? readName(text, form, name) : send(form, text)),
  });
}

/** The page stays, since a scan that was made while the next one loaded would be lost. */
async function send(form: HTMLFormElement, text: string): Promise<void> {
  const arriving = document.getElementById("swap-scans");
  if (arriving) return addToSwap(arriving, form, text);
  if (document.getElementById("counter") && !/^MUP:/i.test(text)) return scanAtCounter(text);
  // On the form that issues property, any code but one of Muster's own is the item's number.
  const number = document.querySelector<HTMLInputElement>("input#number");
  if (number && location.pathname.endsWith("/property_issued") && !/^MU[1WPO]:/i.test(text)) {
    number.value = text;
    return;
  }
  // On the page that links a badge, the scan is the answer to its one question.
  const question = document.querySelector<HTMLInputElement>("input#scanned");
  const input = question ?? (form.elements.namedItem("scanned") as HTMLInputElement);
  input.value = text;
  if (question || /^MUP:/i.test(text)) return input.form?.submit();
  const answer = await post<Answer>(form.action, new FormData(form));
  const place = document.getElementById("scan-answer") as HTMLElement;
  if (answer?.go) location.href = answer.go;
  else if (answer?.html) place.innerHTML = answer.html;
  else place.replaceChildren(notRecorded());
  place.scrollIntoView({ block: "nearest" });
  if (answer?.html) redrawFound();
}

function notRecorded(): HTMLElement {
  return Object.assign(document.createElement("p"), { className: "callout bad", textContent: NOT_RECORDED });
}

/** Sends the Property page's own form, and takes the counter and its messages from the page that answers. */
async function scanAtCounter(text: string): Promise<void> {
  const counter = document.getElementById("counter") as HTMLElement;
  const form = counter.querySelector<HTMLInputElement>("#at-counter")?.form as HTMLFormElement;
  const body = new FormData(form);
  body.set("scanned", text);
  const response = await fetch(form.action, { method: "POST", body }).catch(() => undefined);
  const page = new DOMParser().parseFromString((await response?.text().catch(() => "")) ?? "", "text/html");
  const [fresh, place] = [page.getElementById("counter"), document.getElementById("scan-answer") as HTMLElement];
  for (const message of document.querySelectorAll(MESSAGES)) message.remove();
  if (response?.ok && fresh) {
    counter.replaceWith(fresh);
    place.replaceChildren(...page.querySelectorAll(MESSAGES));
    history.replaceState(null, "", response.url);
    fresh.scrollIntoView({ block: "nearest" });
  } else if (response?.ok && response.redirected) {
    // The scan needs a form, or the session has ended.
    location.href = response.url;
  } else {
    place.replaceChildren(notRecorded());
  }
}

/** In a swap of crew, a scan only adds its holder to the form. */
async function addToSwap(list: HTMLElement, form: HTMLFormElement, text: string): Promise<void> {
  const body = new FormData(form);
  body.set("scanned", text);
  const answer = await post<{ name?: string; refusal?: string }>(list.dataset.ask as string, body);
  list.querySelector(".mistake")?.remove();
  if (!answer?.name) {
    const textContent = answer?.refusal ?? NOT_RECORDED;
    return list.append(Object.assign(document.createElement("p"), { className: "mistake", textContent }));
  }
  if ([...list.querySelectorAll("input")].some(({ value }) => value === text)) return;
  const tick = Object.assign(document.createElement("input"), { type: "checkbox", name: "scans", checked: true });
  tick.value = text;
  const label = Object.assign(document.createElement("label"), { className: "tick" });
  label.append(tick, ` ${answer.name}`);
  list.append(label);
}

let redraws = 0;

/** Draws the Check-in page's list again, leaving the form beside it as it is. */
async function redrawFound(): Promise<void> {
  const rows = document.getElementById("found-rows");
  if (!rows) return;
  const mine = ++redraws;
  const page = await fetch(location.href).then(
    (response) => response.text(),
    () => "",
  );
  const fresh = new DOMParser().parseFromString(page, "text/html").getElementById("found-rows");
  // A slow answer must not replace that of a later scan.
  if (fresh && mine === redraws) rows.replaceChildren(...fresh.children);
}

async function findBadge(form: HTMLFormElement, readings: string[]): Promise<string | undefined> {
  const body = new FormData(form);
  for (const reading of readings) body.append("reading", reading);
  const answer = await post<{ badge: string | null }>(form.dataset.badge as string, body);
  return answer?.badge ?? undefined;
}

/** Gives nothing if the server is out of reach, or answers with a page such as its sign-in. */
async function post<T>(address: string, body: FormData): Promise<T | undefined> {
  try {
    const response = await fetch(address, { method: "POST", body, headers: { Accept: "application/json" } });
    return response.ok ? await response.json() : undefined;
  } catch {
    return undefined;
  }
}

/** Coming in, the name goes into the form. Going out, it is searched for, since a name is not proof enough. */
function readName(licence: string, form: HTMLFormElement, input: HTMLInputElement | null): void {
  const read = readLicence(licence);
  if (!read) return;
  const name = shownName(read);
  const arriving = document.querySelector<HTMLTextAreaElement>("textarea#typed");
  if (new FormData(form).get("way") === "out") location.search = `${new URLSearchParams({ way: "out", q: name })}`;
  else if (input) input.value = name;
  else if (arriving) arriving.value = `${arriving.value}\n${name}`.trim();
  else if (form.dataset.checkIn) location.href = `${form.dataset.checkIn}#name=${encodeURIComponent(name)}`;
}

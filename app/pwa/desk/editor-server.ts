/** What the editor asks of the server. Whatever is not a plain yes throws, with its cause in words. */

import type { Field } from "./editor-field";

const PATIENCE_MS = 15_000;
export const SIGNED_OUT = "You are signed out.";
const NO_ANSWER = "The server does not answer.";
const CAUSES: Record<number, string> = {
  400: "You signed in again.",
  401: SIGNED_OUT,
  403: "Your roles do not allow it.",
  503: "The server cannot reach its database.",
  507: "The server's disk is full.",
};

export interface Answer {
  seen?: string;
  at?: string;
  mistake?: string;
  /** HTML: the other person's value, and the buttons that settle it. */
  choice?: string;
}

async function ask(options: RequestInit, headers: Record<string, string>): Promise<[number, string]> {
  // With this header, someone who is signed out gets a 401 and not the sign-in page.
  const init = { ...options, headers: { "HX-Request": "true", ...headers }, signal: AbortSignal.timeout(PATIENCE_MS) };
  const [status, text] = await fetch(location.href, { ...init, redirect: "error" })
    .then(async (response) => [response.status, await response.text()] as const)
    .catch(() => Promise.reject(new Error(NO_ANSWER)));
  if (![200, 204, 409, 413, 422].includes(status)) throw new Error(CAUSES[status] ?? "The server could not do it.");
  return [status, text];
}

export async function send(field: Field, typed: string, token: string): Promise<Answer> {
  const body = new URLSearchParams(typed);
  for (const [name, value] of Object.entries({ field: field.name, seen: field.seen, csrf_token: token }))
    body.set(name, value);
  const [status, text] = await ask({ method: "POST", body }, {});
  if (status === 413) return { mistake: "That is far more text than a form can hold." };
  if (!text.startsWith("{")) throw new Error(NO_ANSWER);
  return JSON.parse(text);
}

/** The editor as the server would draw it now, or nothing if that is still the version given. */
export async function redrawn(version: string): Promise<HTMLElement | undefined> {
  const [status, text] = await ask({}, { "X-Seen": version });
  if (status === 204) return undefined;
  const editor = new DOMParser().parseFromString(text, "text/html").querySelector<HTMLElement>("[data-editor]");
  if (!editor) throw new Error(NO_ANSWER);
  return editor;
}

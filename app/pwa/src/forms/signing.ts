/** How a form uses the signature that the phone's holder has drawn once. `signature` is always the signer's own field. */

import { text } from "../rules/shapes";
import { forgetOwnSignature, keepOwnSignature, ownSignature } from "../store/own-signature";
import { myName } from "../store/state";
import type { Typed } from "./typed";

const isByHolder = ({ signed_by }: Typed) => signed_by !== undefined && text(signed_by).trim() === myName();

/** Gives the holder's earlier drawing, if the form is under their name and its pad has not been touched. */
export function keptSignatureFor(typed: Typed): string | undefined {
  return typed.signature === undefined && isByHolder(typed) ? ownSignature() : undefined;
}

/** Keeps the drawing on a form that has been saved. One that is under another name ends the holder's. */
export function noteSigned(typed: Typed): void {
  const drawing = text(typed.signature);
  if (!drawing.includes("L") || typed.signed_by === undefined) return;
  if (isByHolder(typed)) keepOwnSignature(drawing);
  else forgetOwnSignature();
}

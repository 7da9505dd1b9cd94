/** Reads a scanner's keys through Caps Lock, and through a keyboard layout that is not the scanner's own. */

const DIGITS_SHIFTED = ")!@#$%^&*(";
/** Each key's character on a US keyboard, then its character with Shift. */
const PUNCTUATION: Record<string, string> = {
  Minus: "-_",
  Equal: "=+",
  BracketLeft: "[{",
  BracketRight: "]}",
  Backslash: "\\|",
  Semicolon: ";:",
  Quote: "'\"",
  Backquote: "`~",
  Comma: ",<",
  Period: ".>",
  Slash: "/?",
};

/** The character that the key would have given with Caps Lock off. */
export function withoutCapsLock(event: KeyboardEvent): string {
  if (event.key.length !== 1 || !event.getModifierState("CapsLock")) return event.key;
  return event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
}

/** The character at that place on a US keyboard. Nothing for a key that is the same on all. */
export function asOnUsKeyboard({ code, shiftKey, ctrlKey }: KeyboardEvent): string | undefined {
  if (ctrlKey) return undefined;
  const [, letter, digit] = /^(?:Key([A-Z])|Digit([0-9]))$/.exec(code) ?? [];
  if (letter) return shiftKey ? letter : letter.toLowerCase();
  if (digit) return shiftKey ? DIGITS_SHIFTED[Number(digit)] : digit;
  return PUNCTUATION[code]?.[Number(shiftKey)];
}

/** Whether this is one of Muster's codes as a German, French, Nordic, Russian or Greek layout, say, spoils it. */
export const isSpoiledByLayout = (text: string) => /^(MU[1WOP+][^:]|[?,]U[&1ZOP]|ЬГ|ΜΘ)\S{24}/i.test(text.trim());

/** As scanned, then as it would have been had Caps Lock not been on, now or when it was linked. */
export function spellings(text: string): string[] {
  const swapped = [...text].map((each) => (each === each.toUpperCase() ? each.toLowerCase() : each.toUpperCase()));
  return [...new Set([text, swapped.join(""), text.toUpperCase(), text.toLowerCase()])];
}

/** The address that calls a typed number. What follows a letter is an extension or a note. */
export const dial = (number: string) => `tel:${number.replace(/(\d)[^\da-z]*[a-z].*/i, "$1").replace(/[^\d+]/g, "")}`;

// Safari 16 has no look-behind, so the first group takes what comes before.
const NUMBER = /(^|[^\d.-])((\+\d{1,3}[ .-]?|1[ .-])?(\(?\d{3}\)?[ .-]?\d{3}[ .-]?|\d{3}-)\d{4}|911)(?![\d-]|\.\d)/g;

/** The North American phone numbers in what someone wrote. A frequency, with its four decimals, is none. */
export const numbersIn = (written: string) => [
  ...new Set([...written.matchAll(NUMBER)].map((found) => found[2] ?? "")),
];

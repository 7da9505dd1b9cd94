/** The address that calls a typed number. What follows a letter is an extension or a note. */
export const dial = (number: string) => `tel:${number.replace(/(\d)[^\da-z]*[a-z].*/i, "$1").replace(/[^\d+]/g, "")}`;

/** The phone numbers in what someone wrote. A frequency, with its four decimals, is none. */
export const numbersIn = (written: string) => [
  ...new Set(written.match(/(?<![\d.-])(\+\d{1,3}[ .-]?|1[ .-])?(\(?\d{3}\)?[ .-]?\d{3}[ .-]?|\d{3}-)\d{4}(?![\d-])/g)),
];

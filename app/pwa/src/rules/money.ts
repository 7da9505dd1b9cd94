/** Money is kept as decimal text. `app/rules/core/money.py` is its twin. */

const AMOUNT = /^\$? ?([0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{0,9})(?:\.([0-9]*))?$/;

/** Reads `$1,204.5` as `1204.50`. `12,50` is refused, since it could be twelve dollars or twelve hundred. */
export function readMoney(typed: string): string | undefined {
  const [, whole = "", fraction = ""] = AMOUNT.exec(typed) ?? [];
  const cents = fraction.replace(/0+$/, "");
  if (!(whole || fraction) || cents.length > 2) return undefined;
  return `${Number(whole.replaceAll(",", ""))}.${cents.padEnd(2, "0")}`;
}

/** Writes `1204.50` as `$1,204.50`. */
export const showMoney = (amount: string) => `$${amount.replace(/\B(?=(\d{3})+\.)/g, ",")}`;

/** The name on a driver's licence (AAMVA PDF417). Nothing else is read from it, and the text goes no further. */

export interface Name {
  family: string;
  given: string;
  middle: string;
}

const HEADER = /(?:ANSI ?|AAMVA)\d{6}.*?(?:DL|ID|EN)\d{8}(?:[A-Z]{2}\d{8})*(?:DL|ID|EN)?/s;
const NAMES = /^(DAA|DAB|DAC|DAD|DCS|DCT)(.*)/;
const UNKNOWN = /^(NONE|UNAVL|UNAVAIL)$/i;

export const isLicence = (scanned: string) => /(ANSI ?|AAMVA)\d{6}/.test(scanned.slice(0, 40));

/** Reads the holder's name from a scanned licence. Nothing if it has none. */
export function readLicence(scanned: string): Name | undefined {
  const found = new Map<string, string>();
  // An id counts only at the start of an element: the surname MEDACO holds the letters DAC.
  // Some scanners type a vertical bar for each line end.
  for (const element of scanned.replace(HEADER, "\n").split(/[\p{Cc}|]/u)) {
    const [, id, value] = NAMES.exec(element.replace(/^(DL|ID|EN)(?=D[A-D][A-Z])/, "")) ?? [];
    if (id && value && !found.has(id)) found.set(id, value.trim().replace(/,$/, "").replace(UNKNOWN, ""));
  }
  const family = found.get("DCS") || found.get("DAB");
  if (!family) return fromFullName(found.get("DAA") ?? "");
  const middle = found.get("DAD") ?? "";
  const firstName = found.get("DAC");
  if (firstName) return { family, given: firstName, middle };
  // One edition of the standard has all the given names in one element.
  const [given = "", ...rest] = (found.get("DCT") ?? "").split(/[,$ ]+/);
  return { family, given, middle: middle || rest.join(" ") };
}

/** The first standard had one element: `FAMILY,GIVEN,MIDDLE`, or in some states `GIVEN MIDDLE FAMILY`. */
function fromFullName(full: string): Name | undefined {
  const parts = full.split(/[,$]/).map((part) => part.trim());
  if (parts.length > 1) return { family: parts[0] ?? "", given: parts[1] ?? "", middle: parts[2] ?? "" };
  const words = full.split(/\s+/).filter(Boolean);
  const family = words.pop();
  return family ? { family, given: words[0] ?? "", middle: words.slice(1).join(" ") } : undefined;
}

/** Writes the name as a person would on a list. */
export function shownName({ given, family }: Name): string {
  const names = [given, family].filter(Boolean);
  return names.map(withoutAllCapitals).join(" ").slice(0, 200);
}

function withoutAllCapitals(name: string): string {
  if (name !== name.toUpperCase()) return name;
  return name.toLowerCase().replace(/\p{L}+/gu, (word) => word.charAt(0).toUpperCase() + word.slice(1));
}

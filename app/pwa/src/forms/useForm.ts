import { useRef, useState } from "preact/hooks";
import type { Values } from "../rules/shapes";
import { type About, ask } from "../rules/time-doubts";
import { readingIfAny, type TypedTime, timingOf } from "../rules/typed-time";
import { recall, remember } from "../store/drafts";
import { briefing, myName, now, state } from "../store/state";
import { keptSignatureFor, noteSigned } from "./signing";
import { type Mistakes, readTyped, type Typed, type TypedField, typedFrom } from "./typed";

export interface Form {
  typed: Typed;
  errors: Mistakes;
  set(changes: Typed): void;
  /** The values to store; or nothing, once it has shown what is missing. */
  read(fields: TypedField[]): Typed | undefined;
  fail(errors: Mistakes): void;
  /** What must be confirmed about a time as it is now typed, if anything. */
  question(field: TypedField): string | undefined;
  /** Its signature is the one that the phone's holder drew earlier in their shift. */
  hasKeptSignature: boolean;
  /** It opened with a draft, some of which may be folded out of sight. */
  restored: boolean;
  startAfresh(): void;
  /** Forgets the draft, once its entries are saved. */
  finish(): void;
}

const keyOf = (name: string) => `draft:${state.session ? `${briefing().incident.id}:${myName()}` : ""}:${name}`;

export const hasDraft = (name: string) => Object.keys(recall<Typed>(keyOf(name)) ?? {}).length > 0;

/**
 * A form whose draft survives Back, reload and screen lock. The draft holds only what was changed from `initial`.
 * `about` says whose times it holds. With the holder's name as `signed_by`, it starts with their kept signature.
 */
export function useForm(name: string, initial: Typed = {}, about?: About): Form {
  const key = keyOf(name);
  const draft = useRef<Typed | null>(null);
  draft.current ??= recall<Typed>(key) ?? {};
  const [errors, setErrors] = useState<Mistakes>({});
  const [restored, setRestored] = useState(Object.keys(draft.current).length > 0);
  const entered = (): Typed => ({ ...initial, ...draft.current });
  // The drawing that is saved is the one that was shown.
  const kept = keptSignatureFor(entered());
  const signed = (): Typed => (kept ? { signature: kept, ...entered() } : entered());
  const forgetDraft = () => {
    draft.current = {};
    remember(key, undefined);
  };
  const fail = (found: Mistakes) => {
    setErrors(found);
    requestAnimationFrame(() => reveal(Object.keys(found)[0]));
  };
  const question = (field: TypedField) => {
    if (field.shape !== "time") return undefined;
    const { lifts_holds, outside_visit_hours } = timingOf(field);
    if (!about && (lifts_holds || outside_visit_hours !== null))
      reportError(new Error(`A form with “${field.name}” must tell useForm whom it is about.`));
    const typed = entered();
    if (!isChanged(field, typed, initial)) return undefined;
    const { zone } = briefing().incident;
    const own = besideStored(typed[field.name] as TypedTime, initial[field.name] as TypedTime | undefined);
    const reading = readingIfAny(field, { ...typed, [field.name]: own }, now(), zone);
    const leftOut = (typed.leftOut ?? []) as string[];
    const members = (about?.members ?? []).filter(({ id }) => !leftOut.includes(id));
    return reading && ask(field, reading, { kind: about?.kind, members }, now(), zone);
  };
  return {
    question,
    typed: signed(),
    hasKeptSignature: kept !== undefined,
    errors,
    fail,
    set(changes) {
      draft.current = { ...draft.current, ...changes };
      remember(key, draft.current);
      setErrors((shown) => Object.fromEntries(Object.entries(shown).filter(([field]) => !(field in changes))));
    },
    read(fields) {
      const typed = signed();
      const { data, errors: found } = readTyped(fields, typed);
      for (const field of fields) {
        const asked = question(field);
        if (asked && asked !== (typed[field.name] as TypedTime).confirmed) found[field.name] = asked;
      }
      fail(found);
      return Object.keys(found).length ? undefined : data;
    },
    finish() {
      noteSigned(entered());
      forgetDraft();
    },
    restored,
    startAfresh() {
      forgetDraft();
      setRestored(false);
    },
  };
}

/** What the person changed from the values that they saw; nothing if the form is showing a mistake. */
export function changesFrom(seen: Typed, fields: TypedField[], form: Form): Typed | undefined {
  const shown = typedFrom(fields, seen);
  const data = form.read(fields.filter((field) => isChanged(field, form.typed, shown)));
  const before: Values = seen;
  return data && Object.fromEntries(Object.entries(data).filter(([name, value]) => value !== (before[name] ?? null)));
}

/** Whether a field differs from what was shown. The end of a span changes with its start, from which it is read. */
function isChanged(field: TypedField, typed: Values, shown: Values): boolean {
  const differs = (name: string) => JSON.stringify(typed[name]) !== JSON.stringify(shown[name]);
  return differs(field.name) || (Boolean(typed[field.name]) && differs(timingOf(field).after));
}

/** Notes whether only the clock differs from the time that the form opened with. */
function besideStored(typed: TypedTime, stored: TypedTime | undefined): TypedTime {
  if (!stored?.day) return typed;
  return { ...typed, kept: typed.day === stored.day && typed.clock !== stored.clock };
}

function reveal(field: string | undefined): void {
  const input = field ? document.getElementById(`field-${field}`) : null;
  input?.closest("details")?.setAttribute("open", "");
  // A question is answered with a tick, which the keyboard would cover.
  const wanted = document.querySelector<HTMLElement>(`#question-${field} input`) ?? input;
  wanted?.scrollIntoView({ block: "center" });
  wanted?.focus();
}

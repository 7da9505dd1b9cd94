import { useRef, useState } from "preact/hooks";
import type { Values } from "../rules/shapes";
import { recall, remember } from "../store/drafts";
import { briefing, myName, state } from "../store/state";
import { type Mistakes, readTyped, type Typed, type TypedField, typedFrom } from "./typed";

export interface Form {
  typed: Typed;
  errors: Mistakes;
  set(changes: Typed): void;
  /** The values to store; or nothing, once it has shown what is missing. */
  read(fields: TypedField[]): Typed | undefined;
  fail(errors: Mistakes): void;
  /** It opened with a draft, some of which may be folded out of sight. */
  restored: boolean;
  startAfresh(): void;
  /** Forgets the draft, once its entries are saved. */
  finish(): void;
}

/** A form whose draft survives Back, reload and screen lock. The draft holds only what was changed from `initial`. */
export function useForm(name: string, initial: Typed = {}): Form {
  const key = `draft:${state.session ? `${briefing().incident.id}:${myName()}` : ""}:${name}`;
  const draft = useRef<Typed | null>(null);
  draft.current ??= recall<Typed>(key) ?? {};
  const [errors, setErrors] = useState<Mistakes>({});
  const [restored, setRestored] = useState(Object.keys(draft.current).length > 0);
  const finish = () => {
    draft.current = {};
    remember(key, undefined);
  };
  const fail = (found: Mistakes) => {
    setErrors(found);
    requestAnimationFrame(() => reveal(Object.keys(found)[0]));
  };
  return {
    typed: { ...initial, ...draft.current },
    errors,
    fail,
    set(changes) {
      draft.current = { ...draft.current, ...changes };
      remember(key, draft.current);
      setErrors((shown) => Object.fromEntries(Object.entries(shown).filter(([field]) => !(field in changes))));
    },
    read(fields) {
      const { data, errors: found } = readTyped(fields, { ...initial, ...draft.current });
      fail(found);
      return Object.keys(found).length ? undefined : data;
    },
    finish,
    restored,
    startAfresh() {
      finish();
      setRestored(false);
    },
  };
}

/** What the person changed from the values that they saw; nothing if the form is showing a mistake. */
export function changesFrom(seen: Typed, fields: TypedField[], form: Form): Typed | undefined {
  const shown = typedFrom(fields, seen);
  const data = form.read(fields.filter(({ name }) => JSON.stringify(form.typed[name]) !== JSON.stringify(shown[name])));
  const before: Values = seen;
  return data && Object.fromEntries(Object.entries(data).filter(([name, value]) => value !== (before[name] ?? null)));
}

function reveal(field: string | undefined): void {
  const input = field ? document.getElementById(`field-${field}`) : null;
  input?.closest("details")?.setAttribute("open", "");
  input?.scrollIntoView({ block: "center" });
  input?.focus();
}

/** Those whom this phone knows already. Typing one of them in afresh would count them twice. */

import type { Form } from "../../forms/useForm";
import { withoutRank } from "../../rules/person-names";
import { matches, plain } from "../../rules/search";
import { type Fields, type Holder, isOneOf, nameOf, type Resource } from "../../rules/shapes";
import { areAlike } from "../../rules/spelling";
import { carriedFieldsOf } from "../../scanner/identify";
import type { Draft } from "../../store/outbox";
import { named, resource, state } from "../../store/state";
import { once } from "../../ui/once";
import { record, trySave } from "../../ui/record";
import { back } from "../../ui/route";
import { Stage, Summary } from "../ResourceRow";
import { comeIn } from "./in";

/** Everyone of just this name at the incident or on the roster, each once. */
export function everyoneNamed(name: string): (Resource | Holder)[] {
  if (!plain(name)) return [];
  return withRoster(named(name), (holder) => plain(nameOf(holder)) === plain(name));
}

// Thousands of names are compared at each key, so their words are kept.
const wordsByFields = new WeakMap<Fields, string[]>();

/** Everyone whose name is like this one. That is enough to ask a person about, and never enough to act on. */
function everyoneLike(name: string): (Resource | Holder)[] {
  const typed = withoutRank(name);
  if (!typed.length) return [];
  function isAlike(each: Resource | Holder): boolean {
    const words = wordsByFields.get(each.fields) ?? withoutRank(nameOf(each));
    wordsByFields.set(each.fields, words);
    return areAlike(typed, words);
  }
  return withRoster([...state.resources.values()].filter(isAlike), isAlike);
}

/** Lists those of the resources that are not void, then the wanted ones who are only on the roster. */
function withRoster(resources: Resource[], isWanted: (holder: Holder) => boolean): (Resource | Holder)[] {
  const here = resources.filter(({ stage }) => stage !== "struck");
  const onlyListed = [...state.holders.values()].filter(
    (each) => each.stage !== "retired" && isWanted(each) && !here.some(({ id }) => id === each.id),
  );
  return [...here, ...onlyListed];
}

const bringIn = (subject: string, into?: Resource) => comeIn({ subject, fields: carriedFieldsOf(subject) ?? {} }, into);

interface Props {
  name: string;
  form: Form;
  into?: Resource;
  /** A blank tag was scanned, and stays blank if they turn out to be known. */
  blank?: string;
}

export function Namesakes({ name, form, into, blank }: Props) {
  const known = everyoneLike(name);
  if (!known.length) return null;
  const isExact = known.some((each) => plain(nameOf(each)) === plain(name));
  async function choose(subject: string) {
    form.finish();
    await back();
    await bringIn(subject, into);
  }
  return (
    <div class="callout warn stack">
      <p>
        <strong>{isExact ? "That name" : "A name like that"} is listed already.</strong> If this is the same one, tap
        In.
        {blank && " Then link the tag from their page."}
      </p>
      <ul class="list">
        {known.map((each) => (
          <li key={each.id} class="item">
            <Summary fields={each.fields}>
              {"steps" in each ? <Stage resource={each} /> : <span class="stage">On the roster</span>}
            </Summary>
            <button
              type="button"
              class="way in"
              aria-label={`In: ${nameOf(each)}`}
              onClick={once(() => choose(each.id))}
            >
              In
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Those already known whom a badge might belong to. */
export function Owners({ query, badge, into }: { query: string; badge: string; into?: Resource }) {
  const known = new Map([...state.holders.values(), ...state.resources.values()].map((each) => [each.id, each]));
  const found = [...known.values()].filter(
    ({ id, stage, fields }) => !isOneOf(stage, "struck", "retired") && matches(query, id, fields),
  );
  async function link(subject: string) {
    const drafts: Draft[] = [{ kind: "badge_linked", subject, data: { badge } }];
    const wasIn = resource(subject).presence === "on_site";
    await back();
    await bringIn(subject, into);
    if (wasIn) await record(drafts, { title: "Badge linked", name: nameOf(resource(subject)) });
    else await trySave(drafts);
  }
  return (
    <>
      {plain(query).length > 1 &&
        found.slice(0, 3).map((each) => (
          <button key={each.id} type="button" class="main" onClick={once(() => link(each.id))}>
            It belongs to {nameOf(each)}
          </button>
        ))}
    </>
  );
}

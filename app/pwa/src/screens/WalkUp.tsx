import { arrival, checkedInAt, checkIn } from "../check-in";
import { FormPage } from "../forms/FormPage";
import { Groups, Input } from "../forms/Inputs";
import { withoutBlanks } from "../forms/typed";
import { type Form, useForm } from "../forms/useForm";
import { announce } from "../notice";
import { against } from "../orders/warning";
import { once } from "../parts/once";
import { record, trySave } from "../record";
import { back, href } from "../route";
import { isLicence, readLicence, shownName } from "../rules/licence";
import { first } from "../rules/progress";
import { matches, plain } from "../rules/search";
import { isPresent, nameOf, type Resource, text } from "../rules/shapes";
import { subjectOfSeed } from "../rules/tag";
import { standingOf } from "../scanner/identify";
import { useScanner } from "../scanner/useScanner";
import { named, resource, state } from "../store/state";
import { declared, describe, formFields, isOnePerson, lastWord, stageLabel } from "../words";

/** Choosing a kind of vehicle ticks "Is a vehicle", which can still be unticked. */
export function linkKindToVehicle(form: Form): Form {
  const vehicle = (kind: unknown) => (kind ? { vehicle: declared().vehicle_words.includes(lastWord(kind)) } : {});
  return { ...form, set: (changes) => form.set({ ...vehicle(changes.kind), ...changes }) };
}

interface Props {
  into?: Resource;
  /** What was scanned to get here: a licence's `name`, a `badge`'s hash, or a `blank` tag's id. */
  given?: Record<string, string>;
}

export function WalkUp({ into, given = {} }: Props) {
  const key = `walk-up:${into?.id ?? ""}:${Object.values(given)}`;
  const form = linkKindToVehicle(useForm(key, { agency: into?.fields.agency, name: given.name }));
  const fields = formFields("checked_in");
  const asked = ["name", "kind", ...(isOnePerson(form.typed) ? [] : ["personnel"])];
  // A kind that is typed in could be either.
  if (form.typed.kind && !Object.hasOwn(declared().resource_kinds, text(form.typed.kind))) asked.push("vehicle");
  const rest = fields.filter(({ name }) => !asked.includes(name) && name !== "personnel");

  useScanner(async (scanned) => {
    const name = isLicence(scanned) && readLicence(scanned);
    if (name) form.set({ name: shownName(name) });
    else announce({ tone: "warn", title: "Go back to scan a tag" });
  });

  async function submit() {
    const typed = form.read(fields.filter((field) => asked.includes(field.name) || rest.includes(field)));
    if (!typed) return undefined;
    const seed = crypto.randomUUID();
    const subject = given.blank ?? (await subjectOfSeed(seed));
    const data = { ...withoutBlanks(typed), ...(given.blank ? {} : { seed }) };
    const link = given.badge ? [{ kind: "badge_linked", subject, data: { badge: given.badge } }] : [];
    const notice = { title: "Checked in", name: text(typed.name), detail: describe(data), subject };
    return {
      drafts: [...arrival(subject, data, into), ...link],
      notice: into ? notice : against(notice, subject, data),
    };
  }

  const subtitle = into ? `Joins ${nameOf(into)}` : "A name is enough. The rest can follow.";
  return (
    <FormPage
      title={given.badge ? "Whose badge is it?" : "Walk-up"}
      subtitle={subtitle}
      button={given.badge && named(text(form.typed.name)).length ? "Check in another of that name" : "Check in"}
      form={form}
      submit={submit}
    >
      {asked
        .slice(0, 1)
        .map((name) =>
          fields.map(
            (field) => field.name === name && <Input key={name} field={field} form={form} focus={!given.name} />,
          ),
        )}
      {given.badge ? (
        <Owners query={text(form.typed.name)} badge={given.badge} into={into} />
      ) : (
        <Namesakes name={text(form.typed.name)} />
      )}
      {asked
        .slice(1)
        .map((name) => fields.map((field) => field.name === name && <Input key={name} field={field} form={form} />))}
      <Groups fields={rest} form={form} />
    </FormPage>
  );
}

/** Those already known whom the badge might belong to. */
function Owners({ query, badge, into }: { query: string; badge: string; into?: Resource }) {
  const known = new Map([...state.holders.values(), ...state.resources.values()].map((each) => [each.id, each]));
  const found = [...known.values()].filter(
    ({ id, stage, fields }) => !["struck", "retired"].includes(stage) && matches(query, id, fields),
  );
  async function link(subject: string) {
    const drafts = [{ kind: "badge_linked", subject, data: { badge } }];
    await back();
    if (first(resource(subject).steps, "checked_in"))
      return record(drafts, { title: "Badge linked", name: nameOf(resource(subject)) });
    await checkIn({ subject, fields: standingOf(subject) ?? {} }, into);
    await trySave(drafts);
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

/** Typing in someone who is here already, or who has a tag, would count them twice. */
export function Namesakes({ name }: { name: string }) {
  const same = (record: { fields: Resource["fields"] }) => plain(name) !== "" && plain(nameOf(record)) === plain(name);
  const here = named(name).find((each) => each.stage !== "struck" && same(each));
  if (here) {
    const where = isPresent(here) ? `checked in at ${checkedInAt(here)}` : stageLabel(here).toLowerCase();
    return (
      <a class="callout warn" href={href("resource", here.id)}>
        {nameOf(here)} is listed already ({where}). If this is the same one, open it instead.
      </a>
    );
  }
  const listed = [...state.holders.values()].find((each) => each.stage !== "retired" && same(each));
  return listed ? (
    <a class="callout" href={href("search", "all", nameOf(listed))}>
      {nameOf(listed)} is on the roster. If this is the same one, check in from there, so that their tag works.
    </a>
  ) : null;
}

/** Checks in someone who has no tag, with all that this incident asks for on one screen. */

import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { FormPage, type Outcome } from "../forms/FormPage";
import { Groups, Input } from "../forms/Inputs";
import { withoutBlanks } from "../forms/typed";
import { type Form, useForm } from "../forms/useForm";
import { against } from "../ordering/warning";
import { classOf } from "../rules/classes";
import { isLicence, readLicence, shownName } from "../rules/licence";
import type { FieldName } from "../rules/names";
import { plain } from "../rules/search";
import { type Data, type Field, type Fields, isOneOf, nameOf, type Resource, text } from "../rules/shapes";
import { subjectOfSeed } from "../rules/tag";
import { useScanner } from "../scanner/useScanner";
import { agencyClass, type Draft } from "../store/outbox";
import { gateSettings, named, state } from "../store/state";
import { replace } from "../ui/route";
import { describe, formFields } from "../ui/words";
import { arrival, cannotTellClass } from "./gate/entries";
import { Namesakes, Owners } from "./gate/Namesakes";
import { scanForMyJob, scanIn } from "./gate/scan";

const RECENT_AGENCIES = 4;

interface Props {
  into?: Resource;
  /** What was scanned to get here: a licence's `name`, a `badge`'s hash, or a `blank` tag's id. */
  given?: { name?: string; badge?: string; blank?: string };
}

export function WalkUp({ into, given = {} }: Props) {
  const key = `walk-up:${into?.id ?? ""}:${given.name ?? given.badge ?? given.blank ?? ""}`;
  const form = useForm(key, { agency: into?.fields.agency, name: given.name });
  const [asked, rest] = fieldsFor(form.typed);
  const name = text(form.typed.name);

  useScanner(async (scanned) => {
    const licence = isLicence(scanned) && readLicence(scanned);
    if (licence) form.set({ name: shownName(licence) });
    else await (into ? scanIn(scanned, into) : scanForMyJob(scanned));
  });

  async function submit(another: boolean): Promise<Outcome | undefined> {
    const typed = form.read([...asked, ...rest]);
    if (!typed) return undefined;
    if (cannotTellClass(typed) && !typed.resource_class)
      return void form.fail({ resource_class: "Say what this kind of resource is." });
    const seed = crypto.randomUUID();
    const subject = given.blank ?? (await subjectOfSeed(seed));
    const data: Data = { ...withoutBlanks(typed), ...(given.blank ? {} : { seed }) };
    const link: Draft[] = given.badge ? [{ kind: "badge_linked", subject, data: { badge: given.badge } }] : [];
    const notice = { title: "Checked in", name: text(typed.name), detail: describe(data), subject };
    return {
      drafts: [...arrival(subject, data, into), ...link],
      notice: into ? notice : against(notice, subject, data),
      // A new address gives a new, empty form.
      next: another ? () => replace("new", into?.id ?? "", "after", subject) : undefined,
    };
  }

  return (
    <FormPage
      title={given.badge ? "Whose badge is it?" : "Walk-up"}
      subtitle={into ? `Joins ${nameOf(into)}` : "A name is enough. The rest can follow."}
      button={named(name).some(({ stage }) => stage !== "struck") ? "Check in another of that name" : "Check in"}
      secondButton={given.badge ? undefined : "Check in and next"}
      form={form}
      submit={submit}
    >
      {asked.map((field) => (
        <Fragment key={field.name}>
          <Input field={field} form={form} focus={field.name === "name" && !given.name} />
          {field.name === "name" && given.badge && <Owners query={name} badge={given.badge} into={into} />}
          {field.name === "name" && !given.badge && (
            <Namesakes name={name} form={form} into={into} blank={given.blank} />
          )}
          {field.name === "agency" && <RecentAgencies form={form} />}
        </Fragment>
      ))}
      <Groups fields={rest} form={form} />
    </FormPage>
  );
}

/** Those on the screen, and the rest of the ICS 211, which are under their headings. */
function fieldsFor(typed: Fields): [Field[], Field[]] {
  const names: FieldName[] = ["name", ...gateSettings().asks, "kind"];
  const mustAsk = cannotTellClass(typed);
  const resource_class = mustAsk ? typed.resource_class : agencyClass(typed.kind);
  if (mustAsk) names.push("resource_class");
  if (classOf({ kind: typed.kind, resource_class }) !== "person") names.push("personnel");
  const fields = formFields("checked_in");
  const asked = names.flatMap((name) => fields.filter((field) => field.name === name));
  const rest = fields.filter(({ name }) => !isOneOf(name, ...names, "resource_class", "personnel"));
  return [asked, rest];
}

function RecentAgencies({ form }: { form: Form }) {
  const [agencies] = useState(recentAgencies);
  return agencies.length ? (
    <div class="tiles chips">
      {agencies.map((agency) => (
        <button
          key={agency}
          type="button"
          aria-pressed={agency === form.typed.agency}
          onClick={() => form.set({ agency })}
        >
          {agency}
        </button>
      ))}
    </div>
  ) : null;
}

function recentAgencies(): string[] {
  const arrived = [...state.resources.values()].filter(({ stage, fields }) => stage !== "struck" && fields.agency);
  arrived.sort((a, b) => (text(a.fields.checked_in_at) < text(b.fields.checked_in_at) ? 1 : -1));
  const found = new Map<string, string>();
  for (const { fields } of arrived) {
    const agency = text(fields.agency);
    if (!found.has(plain(agency))) found.set(plain(agency), agency);
    if (found.size === RECENT_AGENCIES) break;
  }
  return [...found.values()];
}

import { useRef } from "preact/hooks";
import { FormPage } from "../forms/FormPage";
import { Groups } from "../forms/Inputs";
import { forParty, Party } from "../forms/Party";
import { typedFrom } from "../forms/typed";
import { changesFrom, useForm } from "../forms/useForm";
import { travelers } from "../resources/teams";
import { itinerary } from "../rules/demob/travel";
import { type Data, nameOf, type Resource, text } from "../rules/shapes";
import { briefing } from "../store/state";
import { formFields } from "../ui/words";

/** ICS 221 block 8, with the last shift that the rest rule needs. */
export function Travel({ about }: { about: Resource }) {
  const members = travelers(about);
  const fields = formFields("travel_planned");
  const seen = useRef(itinerary(about.steps)).current;
  const { home_unit, travel_method, contact, agency } = about.fields;
  const known: Data = {
    home_zone: briefing().incident.zone,
    destination: home_unit,
    method: travel_method,
    contact,
    dispatch: agency,
  };
  const form = useForm(
    `travel:${about.id}`,
    typedFrom(fields, { ...(Object.keys(seen).length ? {} : known), ...seen }),
    { members, kind: "travel_planned" },
  );

  function submit() {
    const changes = changesFrom(seen, fields, form);
    if (!changes) return undefined;
    // A member keeps an answer of its own unless this form changed it, and a later shift of its own even then.
    const forMember = ({ steps }: Resource) => {
      const lacking = Object.entries(seen).filter(([name]) => !(name in itinerary(steps)));
      const own = itinerary(steps).last_shift_end;
      const { last_shift_end, ...rest } = changes;
      const workedLater = own && own !== seen.last_shift_end && own > text(last_shift_end);
      return { ...Object.fromEntries(lacking), ...(workedLater ? rest : changes) };
    };
    const drafts = forParty(members, form, "travel_planned", forMember)?.filter(({ data }) => Object.keys(data).length);
    return (
      drafts && { drafts, notice: { title: drafts.length ? "Travel saved" : "Nothing changed", name: nameOf(about) } }
    );
  }

  return (
    <FormPage title="Rest and travel" subtitle={nameOf(about)} button="Save travel" form={form} submit={submit}>
      <Groups fields={fields} form={form} open={fields[0]?.group} />
      <Party members={members} form={form} about={about} />
    </FormPage>
  );
}

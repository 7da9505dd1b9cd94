/** Asks who leads a team now, and whether its number is still right. */

import { FormPage } from "../../forms/FormPage";
import { Inputs } from "../../forms/Inputs";
import { typedFrom } from "../../forms/typed";
import { changesFrom, useForm } from "../../forms/useForm";
import { isOnePerson } from "../../rules/classes";
import { crewSize } from "../../rules/headcount";
import type { FieldName } from "../../rules/names";
import { type Data, type Field, isAtTheIncident, nameOf, type Resource, text } from "../../rules/shapes";
import { hasLostItsLeader, unexplained } from "../../rules/team-doubts";
import { correction, type Draft } from "../../store/outbox";
import { once } from "../../ui/once";
import { record } from "../../ui/record";
import { href } from "../../ui/route";
import { formFields, heads, may } from "../../ui/words";
import { peopleOf, teamsOf, walk } from "../teams";
import { mayRegroup } from "./moves";

export function Questions({ about }: { about: Resource }) {
  const teams = teamsOf(about);
  const extra = unexplained(teams, about);
  return (
    <>
      {about.presence !== "gone" && hasLostItsLeader(teams, about) && (
        <div class="callout warn stack">
          <p>
            <strong>Who leads it now?</strong> {text(about.fields.leader)} is not with it.
            {!mayRegroup() && " Tell a recorder."}
          </p>
          {mayRegroup() && (
            <a class="button" href={href("edit", about.id, "leader" satisfies FieldName)}>
              Name the leader
            </a>
          )}
        </div>
      )}
      {extra > 0 && <WhichNumber team={about} extra={extra} />}
    </>
  );
}

function WhichNumber({ team, extra }: { team: Resource; extra: number }) {
  const counted = crewSize(teamsOf(team), team);
  const recount = (data: Data): Draft => ({ kind: "crew_changed", subject: team.id, data });
  const answers: [string, number, Draft][] = [
    ["It was always", counted - extra, correction(team.id, { personnel: Number(team.fields.personnel) - extra })],
    ["From now on it is", counted - extra, recount({ personnel: counted - extra })],
    ["It is still", counted, recount({ personnel: counted, unlisted: peopleOf([team]) })],
  ];
  return (
    <div class="callout warn stack">
      <p>
        <strong>Is it {heads(counted)}?</strong> Its members add up to {counted - extra}.
      </p>
      {answers.map(
        ([words, people, draft]) =>
          may(draft.kind) && (
            <button
              key={words}
              type="button"
              onClick={once(() => record([draft], { title: `Counted as ${people}`, name: nameOf(team) }))}
            >
              {words} {people}
            </button>
          ),
      )}
    </div>
  );
}

export function WhoLeads({ team }: { team: Resource }) {
  const people = walk(team).flatMap(([each]) => (isAtTheIncident(each) && isOnePerson(each.fields) ? [each] : []));
  const choices = [...new Set(people.map(nameOf))].map((name): [string, string] => [name, name]);
  const fields = formFields("corrected").flatMap((field): Field[] => {
    if (field.name === "leader") return [{ ...field, required: true, choices }];
    const hint = "Check that it is the number of this leader.";
    return field.name === "contact" && may("corrected") ? [{ ...field, hint }] : [];
  });
  const seen = { contact: team.fields.contact };
  const form = useForm(`leader:${team.id}`, typedFrom(fields, seen));

  function submit() {
    const leader = form.read(fields)?.leader;
    const changed = leader && changesFrom(seen, fields, form);
    if (!changed) return undefined;
    if (hasLostItsLeader(teamsOf(team), team, leader))
      return void form.fail({ leader: "They are not with it. Add them under Swap crew first." });
    return { drafts: [correction(team.id, changed)], notice: { title: `Leads ${nameOf(team)}`, name: text(leader) } };
  }

  return (
    <FormPage title="Who leads it?" subtitle={nameOf(team)} button="Save the leader" form={form} submit={submit}>
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

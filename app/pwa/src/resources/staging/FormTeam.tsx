import { FormPage } from "../../forms/FormPage";
import { Inputs } from "../../forms/Inputs";
import { withoutBlanks } from "../../forms/typed";
import { useForm } from "../../forms/useForm";
import { isOnePerson } from "../../rules/classes";
import { Teams } from "../../rules/demob/teamwork";
import { forming, recruits } from "../../rules/regrouping";
import { type Field, isAtTheIncident, nameOf, type Resource, text } from "../../rules/shapes";
import { isGrouping } from "../../rules/staging";
import { named } from "../../store/state";
import { declared, formFields } from "../../ui/words";
import { racks } from "../scene/places";
import { kin } from "../teams";
import { longestFirst } from "./cards";
import { backUnticked, chosen } from "./chosen";
import { LeftOut, NothingTicked } from "./Ticked";
import { madeOf, sortOfUnit } from "./tally";

const MOST_LEADERS_OFFERED = 6;

/** Makes a strike team or a task force of the ticked cards. */
export function FormTeam() {
  const cards = longestFirst(chosen());
  // The team stands as its first member does, so that is one in service if any is.
  cards.sort((a, b) => Number(b.status === "available") - Number(a.status === "available"));
  const teams = new Teams(new Map(cards.flatMap(({ top }) => [...kin(top.id)])));
  const tops = cards.map(({ top }) => top);
  const members = recruits(teams, tops);
  const isUniform = areOfOneSort(members);
  const form = useForm("form-team", { formation: isUniform ? "strike_team" : "task_force" });
  if (members.length < 2) return <NothingTicked title="Form a team" least="two" />;

  const usualName = unusedName(declared().formations[text(form.typed.formation)] ?? "Team");
  const people = cards.flatMap(({ all }) => all).filter(({ fields }) => isOnePerson(fields));
  const fields = asked(usualName, people);
  const dissolved = tops.filter((each) => isGrouping(each) && !members.includes(each));

  function submit() {
    const typed = form.read(fields);
    if (!typed) return undefined;
    const given = { name: usualName, ...withoutBlanks(typed) };
    const drafts = forming(teams, members, crypto.randomUUID(), given, racks());
    const notice = { title: "Team formed", name: text(given.name), detail: madeOf(members) };
    return { drafts, notice, next: backUnticked };
  }

  return (
    <FormPage title="Form a team" subtitle={madeOf(members)} button="Form the team" form={form} submit={submit}>
      <LeftOut />
      <p>{members.map(nameOf).join(", ")}</p>
      {dissolved.length > 0 && (
        <p class="callout warn">This takes the members of {dissolved.map(nameOf).join(", ")}.</p>
      )}
      {form.typed.formation === "strike_team" && !isUniform && (
        <p class="callout warn">A strike team is of one kind and type. These would make a task force.</p>
      )}
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}

/** Whether they are all of one kind and type, apart from any single people who go with vehicles or crews. */
function areOfOneSort(members: Resource[]): boolean {
  const units = members.filter(({ fields }) => !isOnePerson(fields));
  const sorts = (units.length ? units : members).map((each) => JSON.stringify(sortOfUnit(each)));
  return new Set(sorts).size === 1;
}

function unusedName(formation: string): string {
  let number = 1;
  while (named(`${formation} ${number}`).some(isAtTheIncident)) number++;
  return `${formation} ${number}`;
}

function asked(usualName: string, people: Resource[]): Field[] {
  const field = (name: Field["name"]) => formFields("checked_in").find((each) => each.name === name) as Field;
  const formations = field("formation").choices.filter(([formation]) => formation !== "crew");
  const leaders = [...new Set(people.map(nameOf))].slice(0, MOST_LEADERS_OFFERED);
  return [
    { ...field("formation"), label: "Kind of team", required: true, choices: formations },
    { ...field("name"), label: "Name", required: false, hint: `If you leave it blank: ${usualName}` },
    { ...field("leader"), choices: leaders.map((name) => [name, name]) },
  ];
}

import { FormPage } from "../forms/FormPage";
import { Groups, Input } from "../forms/Inputs";
import { withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { against } from "../ordering/warning";
import { isOnePerson } from "../rules/classes";
import type { DataName } from "../rules/names";
import { nameOf, type Resource, text } from "../rules/shapes";
import { Viewfinder } from "../scanner/Viewfinder";
import { correction } from "../store/outbox";
import { resource } from "../store/state";
import { Icon } from "../ui/Icon";
import { NoticeCard } from "../ui/NoticeCard";
import { announce, shown } from "../ui/notice";
import { once } from "../ui/once";
import { record } from "../ui/record";
import { back, go, href, replace } from "../ui/route";
import { formFields, may, plural } from "../ui/words";
import { asAlwaysSo } from "./crew/moves";
import { arrival, isItsLeader, vehicleWithRoom } from "./gate/entries";
import { Namesakes } from "./gate/Namesakes";
import { scanIn } from "./gate/scan";
import { walk } from "./teams";

const ASKED: DataName[] = ["name", "formation"];
const NOT_OF_A_TEAM: DataName[] = ["resource_class"];

export function NewTeam() {
  const form = useForm("team", { formation: "strike_team" });
  const fields = formFields("checked_in")
    .filter(({ name }) => !NOT_OF_A_TEAM.includes(name))
    .map((field) => (field.name === "formation" ? { ...field, label: "Kind of team", required: true } : field));

  function submit() {
    const data = form.read(fields);
    if (!data) return undefined;
    const subject = crypto.randomUUID();
    const notice = against({ title: "Team checked in", name: text(data.name) }, subject, data);
    return { drafts: arrival(subject, withoutBlanks(data)), notice, next: () => replace("members", subject) };
  }

  return (
    <FormPage
      title="Check in a team"
      subtitle="Name it, then scan the leader and each member."
      button="Start scanning"
      form={form}
      submit={submit}
    >
      {fields.map(
        (field) =>
          ASKED.includes(field.name) && (
            <Input key={field.name} field={field} form={form} focus={field.name === "name"} />
          ),
      )}
      <Namesakes name={text(form.typed.name)} form={form} />
      <Groups fields={fields.filter(({ name }) => !ASKED.includes(name))} form={form} />
    </FormPage>
  );
}

/** Scans members in a row, into a team or a vehicle's crew. Each is saved as it is scanned. */
export function Members({ team }: { team: Resource }) {
  const members = walk(team).slice(1);

  async function finish() {
    await back();
    const offer = { label: "Name its leader", act: () => go("edit", team.id, "leader" satisfies DataName) };
    const title = `Checked in with ${plural(members.length, "member")}`;
    const hasNoLeader = team.fields.formation && !team.fields.leader && may("corrected");
    announce({ tone: "good", title, name: nameOf(team), offer: hasNoLeader ? offer : undefined });
  }

  if (team.stage === "struck") {
    back();
    return null;
  }
  return (
    <>
      <div class="page-head bar">
        <div>
          <h1>{nameOf(team)}</h1>
          <p class="quiet">
            {members.length
              ? `${members.length} so far: ${members
                  .map(([member]) => nameOf(member))
                  .reverse()
                  .join(", ")}`
              : "No members yet"}
          </p>
        </div>
      </div>
      <div class="scanning">
        <Viewfinder prompt={prompt(team, members.length)} onCode={(text) => scanIn(text, team)} />
        <NoticeCard />
      </div>
      <div class="thumb">
        <LeadsOrRides team={team} />
        <div class="row">
          <a class="button tall" href={href("new", team.id)}>
            <Icon name="user-plus" /> No tag
          </a>
          <button type="button" class="main" onClick={finish}>
            <Icon name="check" /> Done
          </button>
        </div>
      </div>
    </>
  );
}

/** A person who is scanned after a vehicle may lead the team or ride in the vehicle. One tap turns the guess over. */
function LeadsOrRides({ team }: { team: Resource }) {
  const entry = shown.notice?.saved?.find(({ data }) => data.team === team.id);
  const person = entry && resource(entry.subject);
  if (!person || !team.fields.formation || !isOnePerson(person.fields) || !may("corrected")) return null;
  const name = nameOf(person);
  const vehicle = vehicleWithRoom(team);
  const save = (aboard: string | null, leader: string | null, title: string) =>
    record([asAlwaysSo(correction(person.id, { team: team.id, aboard })), correction(team.id, { leader })], {
      title,
      name,
    });
  if (person.fields.aboard && !team.fields.leader) {
    return (
      <button type="button" onClick={once(() => save(null, name, "Leads the team"))}>
        {name} leads the team
      </button>
    );
  }
  if (!vehicle || person.fields.aboard || team.fields.leader !== name) return null;
  return (
    <button type="button" onClick={once(() => save(vehicle.id, null, `Aboard ${nameOf(vehicle)}`))}>
      Not the leader: aboard {nameOf(vehicle)}
    </button>
  );
}

function prompt(team: Resource, members: number): string {
  if (!team.fields.formation) return "Scan each person aboard";
  const vehicle = vehicleWithRoom(team);
  if (members && !team.fields.leader && isItsLeader(team, {})) return "Scan the next vehicle, or the leader";
  if (vehicle) return `Scan the crew of ${nameOf(vehicle)}, or the next vehicle`;
  return members ? "Scan the next member. A vehicle goes before its crew." : "Scan the leader";
}

/** A released resource, until it is home. */

import { leaderContact, travelers } from "../resources/teams";
import { eta, itinerary, plannedDeparture, roadAlarm } from "../rules/demob/travel";
import { last, missingReport, releasedAt } from "../rules/progress";
import { isOneOf, nameOf, type Resource, text, type Values } from "../rules/shapes";
import { instant } from "../rules/times";
import { briefing, nowStamp } from "../store/state";
import { dial } from "../ui/dial";
import { Icon } from "../ui/Icon";
import { announce } from "../ui/notice";
import { href, stepPath } from "../ui/route";
import { atHome, declared, holdsRole, may, when } from "../ui/words";

export function Road({ about }: { about: Resource }) {
  const { steps } = about;
  const alarm = roadAlarm(steps, nowStamp());
  const due = eta(steps);
  const heard = last(steps, "road_check_in", "delayed");
  return (
    <section class="stack">
      <h2>On the road</h2>
      {alarm && <Alert about={about} words={declared().road_alarms[alarm] as [string, string]} />}
      <dl>
        <dt>Due</dt>
        <dd>{due ? atHome(due, itinerary(steps).home_zone) : "No travel time given"}</dd>
        <dt>Last heard</dt>
        <dd>
          {heard ? [when(heard.at), heard.data.place ?? heard.data.reason].filter(Boolean).join(", ") : "Not yet"}
        </dd>
      </dl>
      {may("road_check_in") && (
        <div class="row">
          <a class="button" href={href(...stepPath(about.id, "road_check_in"))}>
            Call in
          </a>
          <a class="button" href={href(...stepPath(about.id, "delayed"))}>
            Delayed
          </a>
        </div>
      )}
      {holdsRole("demob") && <Dispatch about={about} />}
    </section>
  );
}

export function ArrivedHome({ about }: { about: Resource }) {
  if (travelers(about).every(({ steps }) => missingReport(steps))) return null;
  return (
    <a class="button main" href={href(...stepPath(about.id, "arrived_home"))}>
      <Icon name="house" /> Arrived home
    </a>
  );
}

/** What is wrong and what to do, with the number to call if this phone may see it. */
export function Alert({ about, words: [what, desk] }: { about: Resource; words: [string, string] }) {
  // A leader is the one whom the desk would call.
  const remedy = briefing().roles.every((role) => isOneOf(role, "leader", "member")) ? "Speak to the desk." : desk;
  const number = remedy === desk && desk.startsWith("Call") ? leaderContact(about) : "";
  return (
    <div class="callout bad stack">
      <p>
        <strong>{what}.</strong> {remedy}
      </p>
      {number && (
        <a class="button" href={dial(number)}>
          <Icon name="phone" /> {number}
        </a>
      )}
    </div>
  );
}

function Dispatch({ about }: { about: Resource }) {
  const told = last(about.steps, "home_notified");
  const body = message(about);
  const address = text(itinerary(about.steps).dispatch_address);
  const [mail, phone] = address.includes("@")
    ? [encodeURIComponent(address).replace("%40", "@"), ""]
    : ["", address.replace(/[^\d+]/g, "")];
  const copy = () =>
    navigator.clipboard.writeText(body).then(
      () => announce({ tone: "info", title: "Copied" }),
      () => announce({ tone: "warn", title: "Not copied", detail: "Select the message and copy it by hand." }),
    );
  return (
    <>
      <h2>{told ? `${told.data.who} was told at ${when(told.at)}` : "Tell the home dispatch"}</h2>
      <p class="callout message">{body}</p>
      <div class="row">
        <button type="button" onClick={copy}>
          Copy
        </button>
        <a
          class="button"
          href={`mailto:${mail}?subject=${encodeURIComponent(`${nameOf(about)} released`)}&body=${encodeURIComponent(body)}`}
        >
          Mail
        </a>
        <a class="button" href={`sms:${phone}?&body=${encodeURIComponent(body)}`}>
          Text
        </a>
      </div>
      <a class="button" href={href(...stepPath(about.id, "home_notified"))}>
        Record that it was told
      </a>
    </>
  );
}

/** Fills in the lines that `app/rules/demob/dispatch_message.py` declares. */
function message(about: Resource): string {
  const { steps, fields } = about;
  const way = itinerary(steps);
  const timeZone = way.home_zone ?? briefing().incident.zone;
  const parts = { month: "short", day: "2-digit", hour: "2-digit", minute: "2-digit" } as const;
  const format = new Intl.DateTimeFormat("en-US", { ...parts, timeZone, hourCycle: "h23", timeZoneName: "short" });
  const time = (at?: string) => at && format.format(instant(at)).replace(/,| at/, "");
  const released = releasedAt(steps);
  const values: Values = {
    name: nameOf(about),
    incident: briefing().incident.name,
    order: fields.order_number,
    members: travelers(about).slice(1).map(nameOf).join(", "),
    [released ? "left" : "leaving"]: time(released ?? plannedDeparture(steps)),
    method: way.method,
    destination: last(steps, "reassigned")?.data.incident_name ?? way.destination ?? fields.home_unit,
    overnight: way.overnight && "yes",
    eta: time(eta(steps)),
    contact: leaderContact(about),
  };
  const known = declared().dispatch_message.filter(([name]) => values[name]);
  return known.map(([name, line]) => line.replace("{}", () => text(values[name]))).join("\n");
}

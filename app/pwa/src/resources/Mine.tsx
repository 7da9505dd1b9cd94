/** A member's own phone: their tag, their assignment and their ICS 221. */

import { useState } from "preact/hooks";
import { AskRelease } from "../demob/AskRelease";
import { scanAtCheckOut } from "../demob/check-out";
import { Defects } from "../demob/Defects";
import { MoreSteps } from "../demob/MoreSteps";
import { Alert, ArrivedHome, Road } from "../demob/Road";
import { Tasks } from "../demob/Tasks";
import { isOrderCode } from "../ordering/code";
import { MyOrders } from "../ordering/Finding";
import { ReceiptLinks } from "../parcels/Receipt";
import { openPoster, readPoster } from "../poster/code";
import { PosterOnMe } from "../poster/OnMe";
import { Missing } from "../roll-call/Missing";
import { isUnderReview } from "../rules/ownership";
import { first, isOnTheRoad } from "../rules/progress";
import { shortCode } from "../rules/search";
import { isAtTheIncident, isPresent, nameOf, type Resource } from "../rules/shapes";
import { identify } from "../scanner/identify";
import { Viewfinder } from "../scanner/Viewfinder";
import { recall, remember } from "../store/drafts";
import type { Me } from "../store/own-link";
import { noteTag, resource } from "../store/state";
import { Icon } from "../ui/Icon";
import { announce, dismiss } from "../ui/notice";
import { Page } from "../ui/Page";
import { PaperLinks } from "../ui/PaperLinks";
import { QrCode } from "../ui/QrCode";
import { href } from "../ui/route";
import { asOf, flagWords, holdsRole, may } from "../ui/words";
import { GateButtons } from "./gate/Buttons";
import { OnList } from "./ResourcePage";
import { Stage } from "./ResourceRow";
import { placeWords } from "./scene/places";
import { head, parentOf, walk } from "./teams";

/** A leader's check-out and reports are those of the team that names them as its leader, while they travel with it. */
function ledBy(me: Resource, within = me): Resource {
  const parent = holdsRole("leader") && head(within).id !== within.id && parentOf(within);
  const above = parent ? ledBy(me, parent) : me;
  return above.id === me.id && within.fields.leader === me.fields.name ? within : above;
}

export function Mine() {
  const [me, setMe] = useState(recall<Me>("me"));
  const become = (next?: Me) => {
    remember("me", next);
    setMe(next);
    dismiss();
  };

  async function onCode(code: string) {
    const poster = readPoster(code);
    if (poster) return openPoster(poster);
    if (isOrderCode(code) && holdsRole("leader")) return scanAtCheckOut(code);
    const scanned = await identify(code);
    if (!scanned) return;
    if (!("who" in scanned) || scanned.who.doubt || scanned.who.paper)
      return announce({ tone: "warn", title: "Not a good tag", detail: "Ask the recorder for one." });
    noteTag(scanned.who.subject, scanned.who.fields);
    become({ subject: scanned.who.subject, code });
  }

  if (!me) {
    return (
      <Page title="My tag" subtitle="Scan it once, and this phone shows it from then on." top>
        <PosterOnMe />
        <Viewfinder prompt="Scan your own tag" onCode={onCode} />
        <MyOrders />
        <PaperLinks />
      </Page>
    );
  }
  const about = resource(me.subject);
  const team = parentOf(about);
  const led = ledBy(about);
  const mayMove = may("went_off_site") && isAtTheIncident(led);
  const action = isOnTheRoad(led) ? <ArrivedHome about={led} /> : mayMove && <GateButtons about={led} />;
  return (
    <Page title={nameOf(about)} subtitle={asOf()} top action={action}>
      <Missing members={walk(led).map(([member]) => member)} />
      <Defects among={[...new Set([...walk(led).map(([member]) => member), team ?? about])]} />
      {isUnderReview(led) && <Alert about={led} words={flagWords("not_theirs")} />}
      {may("accounted_for") && isAtTheIncident(led) && (
        <a class="button" href={href("roll-call")}>
          <Icon name="users" /> Answer a roll call
        </a>
      )}
      <PosterOnMe shown={about.id} />
      <MyOrders />
      {isOnTheRoad(led) && <Road about={led} />}
      <QrCode text={me.code} label="My tag" />
      {isPresent(about) && first(about.steps, "checkout_opened") && <Tasks about={led} />}
      <PaperLinks />
      <dl>
        <dt>Status</dt>
        <dd>
          <Stage resource={about} />
        </dd>
        <dt>Assignment</dt>
        <dd>{isPresent(about) ? placeWords(about) : "Not at the incident"}</dd>
        <dt>With</dt>
        <dd>{team ? nameOf(team) : "No team"}</dd>
        <dt>Short code</dt>
        <dd>{shortCode(about.id)}</dd>
      </dl>
      {team && holdsRole("leader") && (
        <a class="button" href={href("resource", team.id)}>
          Open {nameOf(team)}
        </a>
      )}
      <OnList about={about} />
      <AskRelease about={led} />
      <MoreSteps about={about} />
      <ReceiptLinks about={head(about)} mine />
      <button type="button" onClick={() => become(undefined)}>
        This is not me
      </button>
    </Page>
  );
}

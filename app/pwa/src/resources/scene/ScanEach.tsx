/** What the scene's scanning screens share. */

import type { ComponentChildren } from "preact";
import { scannedMissing } from "../../roll-call/Missing";
import { missingReport } from "../../rules/progress";
import { isGone, nameOf, type Resource } from "../../rules/shapes";
import { DOUBTS, identify } from "../../scanner/identify";
import { Viewfinder } from "../../scanner/Viewfinder";
import { noteTag, resource } from "../../store/state";
import { Icon } from "../../ui/Icon";
import { NoticeCard } from "../../ui/NoticeCard";
import { announce, shown } from "../../ui/notice";
import { back } from "../../ui/route";

interface Props {
  title: string;
  onResource: (about: Resource) => unknown;
  action?: ComponentChildren;
}

export function ScanEach({ title, onResource, action }: Props) {
  async function onCode(text: string) {
    const scanned = await identify(text);
    if (!scanned) return;
    if (!("who" in scanned))
      return announce({ tone: "warn", title: "Not a Muster tag", detail: "Find them under Search." });
    const { subject, fields, doubt } = scanned.who;
    if (doubt)
      return announce({
        tone: "warn",
        title: DOUBTS[doubt][0],
        name: nameOf({ fields }),
        detail: "Nothing was recorded.",
      });
    noteTag(subject, fields);
    const wasGone = isGone(resource(subject));
    if (missingReport(resource(subject).steps)) await scannedMissing(resource(subject));
    else await onResource(resource(subject));
    // It is recorded and counted all the same, since they are here.
    if (wasGone && shown.notice?.saved)
      announce({ ...shown.notice, tone: "warn", detail: "They were recorded as gone. Send them to check in again." });
  }
  return (
    <>
      <div class="page-head bar">
        <h1>{title}</h1>
      </div>
      <div class="scanning">
        <Viewfinder prompt="Scan each tag" onCode={onCode} />
        <NoticeCard />
      </div>
      <div class="thumb">
        {action}
        <button type="button" class="main" onClick={back}>
          <Icon name="check" /> Done
        </button>
      </div>
    </>
  );
}

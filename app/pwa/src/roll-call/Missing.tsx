import { first, missingReport } from "../rules/progress";
import { nameOf, type Resource } from "../rules/shapes";
import { state } from "../store/state";
import { announce, type Notice } from "../ui/notice";
import { trySave } from "../ui/record";
import { go, href, stepPath } from "../ui/route";
import { may } from "../ui/words";

const lost = ({ steps }: Resource) => (missingReport(steps) ? ["missing"] : []);
export const everyoneMissing = () =>
  state.resources.under(lost, "missing").filter(({ steps }) => !first(steps, "merged"));

/** What any scan of their tag does. It finds nobody, but the desk hears where it was. */
export async function scannedMissing(about: Resource): Promise<void> {
  if (may("seen")) await trySave([{ kind: "seen", subject: about.id, data: {} }]);
  go("resource", about.id);
  announce(missingNotice(about));
}

export const foundOffer = ({ id }: Resource) =>
  may("accounted_for") ? { label: "Found", act: () => go(...stepPath(id, "found")) } : undefined;

export function missingNotice(about: Resource): Notice {
  const detail = `If they are in front of you, ${may("accounted_for") ? "tap Found" : "take them to the recorder"}.`;
  return { tone: "bad", title: "Reported missing", name: nameOf(about), detail };
}

/** A red band for each of these who is reported missing. */
export function Missing({ members }: { members: Resource[] }) {
  const band = (member: Resource) => (
    <div key={member.id} class="callout bad stack">
      <strong>{nameOf(member)} is reported missing.</strong>
      {may("accounted_for") && (
        <a class="button" href={href(...stepPath(member.id, "found"))}>
          Found
        </a>
      )}
    </div>
  );
  return <>{members.filter(({ steps }) => missingReport(steps)).map(band)}</>;
}

import { href } from "../route";
import { missingReport } from "../rules/progress";
import { nameOf, type Resource } from "../rules/shapes";
import { may } from "../words";

/** A red band for each of these who is reported missing. */
export function Missing({ members }: { members: Resource[] }) {
  const band = (member: Resource) => (
    <div key={member.id} class="callout bad stack">
      <strong>{nameOf(member)} is reported missing.</strong>
      {may("accounted_for") && (
        <a class="button" href={href("do", member.id, "found")}>
          Found
        </a>
      )}
    </div>
  );
  return <>{members.filter(({ steps }) => missingReport(steps)).map(band)}</>;
}

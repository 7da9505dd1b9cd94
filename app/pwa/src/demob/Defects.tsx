/** What a vehicle has failed and when it is due, for its leader, Demobilization and whoever would assign it. */

import { readyAt, repairs } from "../rules/defects";
import { failureWords } from "../rules/demob/inspection";
import { nameOf, type Resource } from "../rules/shapes";
import { declared, when } from "../ui/words";

/** Says what it failed, and how its repair stands; empty if no failure stands. */
export function defectWords({ steps }: Resource): string {
  const failed = failureWords(steps, declared().inspection_items);
  if (!failed) return "";
  const latest = repairs(steps).at(-1);
  if (!latest) return `Failed: ${failed}.`;
  if (latest.data.finished) return `Failed: ${failed}. Repaired, and waits to be inspected again.`;
  const ready = readyAt(steps);
  return `Failed: ${failed}. In repair${ready ? `, due ${when(ready)}` : ""}.`;
}

export function Defects({ among }: { among: Resource[] }) {
  return (
    <>
      {among.filter(defectWords).map((vehicle) => (
        <p key={vehicle.id} class="callout bad">
          <strong>{nameOf(vehicle)} is out of service.</strong> {defectWords(vehicle)}
        </p>
      ))}
    </>
  );
}

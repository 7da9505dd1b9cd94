/** What a vehicle has failed, and how far its repair has got. */

import { openFailures, readyAt, repairs } from "../../rules/defects";
import { failureWords } from "../../rules/demob/inspection";
import { type Step, text } from "../../rules/shapes";
import { nowStamp } from "../../store/state";
import { declared, when } from "../../ui/words";

export function RepairState({ steps }: { steps: Step[] }) {
  const note = repairs(steps).at(-1);
  const due = readyAt(steps);
  if (!note) return <span class="quiet">No repair noted yet</span>;
  // A note from before the latest failure did not mend it.
  const failedSince = openFailures(steps).some(({ at }) => at > note.at);
  if (note.data.finished && failedSince) return <span class="quiet">Failed again since its repair</span>;
  if (note.data.finished) return <span class="stage info">Repaired: inspect it</span>;
  if (!due) return <span class="stage warn">Being repaired</span>;
  return (
    <span class="stage warn">
      {due < nowStamp() ? "Was due" : "Due"} {when(due)}
    </span>
  );
}

/** `brief` shows only the latest note of repair, to leave room for the failed items. */
export function Failure({ steps, brief }: { steps: Step[]; brief?: boolean }) {
  const failure = openFailures(steps).at(-1);
  if (!failure) return null;
  const notes = brief ? repairs(steps).slice(-1) : repairs(steps);
  return (
    <div class="callout bad failure">
      <p>
        <strong>Failed at {when(failure.at)}:</strong> {failureWords(steps, declared().inspection_items)}
      </p>
      {Boolean(failure.data.damage) && <p>Damage: {text(failure.data.damage)}</p>}
      {notes.map(({ id, at, data }) => (
        <p key={id}>
          <strong>Repair, {when(at)}:</strong> {text(data.work)}
          {Boolean(data.repaired_by) && ` (${data.repaired_by})`}
        </p>
      ))}
    </div>
  );
}

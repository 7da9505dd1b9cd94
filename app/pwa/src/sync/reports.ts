/** A restored server has lost each report of missing that the desk made since its backup. A phone that knew of one makes it again. */

import { first, idsOf, missingReport } from "../rules/progress";
import { nameOf } from "../rules/shapes";
import { instant, stamp } from "../rules/times";
import type { Session, Transaction } from "../store/database";
import { allRecords } from "../store/records";

/** Read before the records are cleared. */
export async function openReports(transaction: Transaction): Promise<NonNullable<Session["reports"]>> {
  const latest = new Map((await allRecords(transaction)).map((record) => [record.id, record]));
  return [...latest.values()].flatMap((about) => {
    const report = !first(about.steps, "merged") && missingReport(about.steps);
    return report ? { subject: about.id, name: nameOf(about), report } : [];
  });
}

/** Once this phone has sent everything again and pulled every record. Says whether it queued any. */
export async function reportAgain(transaction: Transaction): Promise<boolean> {
  const { reports = [], ...session } = ((await transaction.objectStore("pass").get("current")) ?? {}) as Session;
  if (!reports.length) return false;
  await transaction.objectStore("pass").put(session, "current");
  const { incident, declared, roles, name: joinedAs } = session.briefing;
  if (!declared.kinds.accounted_for?.writers.some((role) => roles.includes(role))) return false;
  const records = await allRecords(transaction);
  // A record that names the report anywhere has it, or has what took it back, or has another phone's copy.
  const lost = reports.filter(
    ({ subject, report }) => !JSON.stringify(records.findLast(({ id }) => id === subject) ?? "").includes(report.id),
  );
  for (const { subject, name, report } of lost)
    await transaction.objectStore("entries").put({
      id: crypto.randomUUID(),
      kind: "accounted_for",
      subject,
      // Just after the first, so that whatever took that back, and is still to be sent again, takes this back too.
      at: stamp(instant(report.at) + 1),
      by: session.user ?? joinedAs,
      data: { missing: true, saw: idsOf(report), name, first_by: report.data.first_by ?? report.by },
      label: name,
      incident: incident.id,
      standing: "waiting",
    });
  return lost.length > 0;
}

/** A restored server has lost any report of missing that was made at the desk since its backup. A phone that knew of one makes it again. */

import { first, missingReport } from "../rules/progress";
import { nameOf } from "../rules/shapes";
import type { Pass, Transaction } from "../store/database";
import { allRecords } from "../store/records";

/** Read before the records are cleared. */
export async function standingReports(transaction: Transaction): Promise<NonNullable<Pass["reports"]>> {
  const latest = new Map((await allRecords(transaction)).map((record) => [record.id, record]));
  return [...latest.values()].flatMap((about) => {
    const report = !first(about.steps, "merged") && missingReport(about.steps);
    return report ? { subject: about.id, id: report.id, name: nameOf(about), by: report.by, at: report.at } : [];
  });
}

/** Once this phone has sent everything again and pulled every record. Says whether it queued any. */
export async function reportAgain(transaction: Transaction, at: string): Promise<boolean> {
  const { reports = [], ...pass } = (await transaction.objectStore("pass").get("current")) as Pass;
  if (!reports.length) return false;
  await transaction.objectStore("pass").put(pass, "current");
  const { incident, declared, roles, name: joinedAs } = pass.briefing;
  if (!declared.kinds.accounted_for?.writers.some((role) => roles.includes(role))) return false;
  const records = await allRecords(transaction);
  const lost = reports.filter(({ subject, id }) => {
    const about = records.findLast((record) => record.id === subject);
    // A record that names the report anywhere has it, or has what took it back, or has another phone's copy.
    return !about || !(missingReport(about.steps) || JSON.stringify(about).includes(id));
  });
  for (const { subject, id, name, by, at: first_at } of lost)
    await transaction.objectStore("entries").put({
      id: crypto.randomUUID(),
      kind: "accounted_for",
      subject,
      at,
      by: pass.user ?? joinedAs,
      data: { missing: true, saw: [id], first_report: `${by} reported ${name} missing`.slice(0, 200), first_at },
      label: name,
      incident: incident.id,
      standing: "waiting",
    });
  return lost.length > 0;
}

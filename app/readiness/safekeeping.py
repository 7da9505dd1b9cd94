"""Whether the data would outlive this computer."""

from pathlib import Path

from app.backups import rehearsal, retention, scheduler, status
from app.readiness.finding import Finding, Server, dated
from app.rules.core import times
from app.store import clock

_TEST_DAYS = 30
_ADD_A_DRIVE = "Plug in a USB drive, and start Muster with `--backup-to FOLDER`, naming a folder on it."
_TEST = "Choose Test a restore under Readiness on the desk, or run `muster test-restore`."


def second_drive(server: Server) -> Finding:
    schedule, second = server.backups, server.backups.second
    if second is None:
        return Finding("to_do", "Backups go only to this computer, and would be lost with it.", _ADD_A_DRIVE)
    if not second.is_dir():
        return Finding("to_do", f"There is no folder {second}.", "Plug its drive in, or make that folder on it.")
    if not scheduler.is_on_another_disk(second, schedule):
        return Finding("to_do", f"{second} is on the same disk as the data, or its drive is unplugged.", _ADD_A_DRIVE)
    if not schedule.minutes:
        return Finding("to_do", "Regular backups are off.", "Unset `MUSTER_BACKUP_MINUTES`, and start Muster again.")
    place, kept = status.read(schedule)[-1], retention.listed(second)
    remedy = "With Muster running, choose Back up now under Set-up, Backups on the desk."
    if place.failure:
        return Finding("to_do", f"The last backup to it failed. {place.failure}", remedy)
    if not kept:
        return Finding("to_do", f"{second} has no backup yet.", remedy)
    found = f"The last backup in {second} is of {dated(kept[0].taken)}."
    if server.is_running and place.is_stale(schedule.minutes):
        return Finding("to_do", f"{found} The next is overdue.", remedy)
    return Finding("ready", found)


def restore_test(server: Server) -> Finding:
    outcome, second = rehearsal.latest(server.folder), server.backups.second
    if outcome is None:
        return Finding("to_do", "No backup has been tested by restoring it.", _TEST)
    if outcome.failure:
        remedy = "Run `muster verify`, take a new backup, and test again. If that fails too, use another drive."
        return Finding("to_do", f"The test of {dated(outcome.at)} failed. {outcome.failure}", remedy)
    passed = f"The last test passed on {dated(outcome.at)}"
    if not times.later(clock.now(), days=-_TEST_DAYS) < outcome.at <= clock.now():
        return Finding("to_do", f"{passed}, which is not within the last {_TEST_DAYS} days.", _TEST)
    if second and Path(outcome.file).parent != second:
        return Finding("to_do", f"{passed}, but not with a backup from {second}.", _TEST)
    return Finding("ready", f"{passed}, with a backup from {Path(outcome.file).parent}.")

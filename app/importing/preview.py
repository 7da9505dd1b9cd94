"""Reads a file and works out what importing it would do. It adds nothing to any log."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from app.importing import (
    additions,
    cautions,
    columns,
    comparing,
    conditions,
    contents,
    inference,
    layout,
    membership,
    placing,
    remembering,
    sheet_choice,
    status,
    stays,
)
from app.importing.column import Column
from app.importing.headings import LABELS, SKIP
from app.importing.layout import Layout
from app.importing.line import NOTHING, ImportLine, brief
from app.importing.matching import Matcher
from app.importing.register import Register
from app.importing.remembering import Recalled
from app.importing.row_reader import RowReader
from app.rules.core.errors import RefusedError
from app.rules.core.record import GONE, PRESENT, Plan
from app.rules.core.resource_fields import LINKS
from app.rules.engine.validation import ROSTER
from app.rules.resources.board import Racks
from app.sheets import any_list
from app.store import clock, gate_settings, records
from app.store.import_mappings import Mapping
from app.store.incidents import Incident

OUTCOMES = {"new": "New", "changed": "Updated", "same": "Already here", "left_out": "Left out"}


@dataclass(frozen=True)
class Choices:
    """What a person has said about the file. Muster works out whatever is left empty."""

    sheet: str = ""
    heading_row: int | None = None
    encoding: str = ""
    # `month` or `day`, for what comes first.
    dates: str = ""
    # What each column becomes, by its place from 0.
    targets: dict[int, str] = field(default_factory=dict)
    # Rows that give no status have checked in.
    arrived: bool = False
    overwrite: bool = False
    # What every row is: a key of `contents.LIST_OF`.
    list_of: str = ""
    # Set aside what was said of an earlier list with these headings.
    afresh: bool = False


@dataclass
class Preview:
    log: str
    sheets: list[str]
    is_text: bool
    columns: list[Column]
    lines: list[ImportLine]
    # How the file was read, a sentence each.
    remarks: list[str]
    # Which way round its dates were read, where that matters.
    dates: str
    here: Register
    # Those that the list names and the incident lacks.
    racks: Racks = field(default_factory=dict)
    # What may be wrong with the reading as a whole, a sentence each.
    cautions: list[str] = field(default_factory=list)
    # What was taken from an earlier import with these headings, and what this one leaves for the next.
    recalled: Recalled = field(default_factory=lambda: Recalled({}))
    mapping: Mapping | None = None

    def report(self) -> dict[str, Any]:
        counts = Counter(line.outcome for line in self.lines)
        told = (line for line in self.lines if line.doubts or line.notes)
        adds, people = additions.in_words(self.lines, self.log == ROSTER)
        return {
            "adds": adds,
            "people": people,
            "cautions": self.cautions,
            "counts": {outcome: counts[outcome] for outcome in OUTCOMES},  # type: ignore[index]
            "remarks": [*self.remarks, *filter(None, [self.dates])],
            "rows": [(line.number, brief(line.name), " ".join(line.doubts + line.notes)) for line in told],
        }


def prepare(content: bytes, incident: Incident | None, choices: Choices) -> Preview:
    log, zone = (incident.id, incident.zone) if incident else (ROSTER, "UTC")
    preview = _read(content, log, zone, choices)
    if incident:
        now = clock.now()
        for line in _standing(preview):
            inference.settle_stage(line, now, choices.arrived)
        preview.lines = stays.join(preview.lines)
    by_ics221 = incident is not None and gate_settings.by_ics221(log)
    preview.here, roster = Register(log), Register(ROSTER if incident else None)
    Matcher(log, preview.here, roster).match(preview.lines)
    if incident:
        membership.link(_standing(preview), preview.here)
    for line in _standing(preview):
        if known := preview.here.by_id.get(line.subject):
            stays.compare(line, known, choices.overwrite, by_ics221)
            comparing.compare(line, known, choices.overwrite, zone)
        elif holder := roster.by_id.get(line.subject):
            for stay in (*line.earlier, line):
                _add_carried_fields(stay, holder.fields)
    if incident:
        _settle_statuses(preview, by_ics221)
    return preview


def _settle_statuses(preview: Preview, by_ics221: bool) -> None:
    plan, now, lines = records.plan(preview.log), clock.now(), _standing(preview)
    # A new stay begins as a new resource's does.
    known = {line.subject: preview.here.by_id.get(line.subject) for line in lines if not line.is_new_stay}
    for line in lines:
        for stay in line.earlier:
            _settle_earlier_stay(stay, line, plan, now, by_ics221)
        status.settle(line, known.get(line.subject), plan, now, by_ics221)
    if undated := sum(line.stage in GONE and not line.released_at and line.outcome != "same" for line in lines):
        preview.remarks.append(f"Rows that have left and give no release time ({undated:,}) take the import's time.")
    present = [line for line in lines if line.stage in PRESENT]
    arriving = [line for line in present if status.is_arriving(line, known.get(line.subject))]
    arriving_subjects = {line.subject for line in arriving}
    for line in lines:
        if line.stage not in GONE:
            conditions.settle(line, line.subject in arriving_subjects)
    sighted = [line for line in lines if status.is_sighted(line, known.get(line.subject))]
    for line in arriving:
        placing.drop_impossible_time(line, known.get(line.subject), now)
    preview.racks = placing.place([*arriving, *sighted], plan)
    if names := [rack["name"] for rack in preview.racks.values()]:
        preview.remarks.append(f"The board gains {'racks' if names[1:] else 'a rack'}: {', '.join(names)}.")
    if sum(bool(line.status_cells) for line in present) > sum(bool(line.status_cells) for line in arriving):
        preview.remarks.append("Those who are here already keep their place on the board, shifts and holds.")
    for line in preview.lines:
        line.status_cells = NOTHING


def _settle_earlier_stay(stay: ImportLine, line: ImportLine, plan: Plan, now: str, by_ics221: bool) -> None:
    stay.subject = line.subject
    for link in LINKS:
        # Only the last stay's team has been looked for, so this is still a name.
        if said := stay.fields.pop(link, ""):
            stay.keep_extra(LABELS[link], said)
    status.settle(stay, None, plan, now, by_ics221)


def _standing(preview: Preview) -> list[ImportLine]:
    return [line for line in preview.lines if line.outcome != "left_out"]


def _add_carried_fields(line: ImportLine, carried: dict[str, Any]) -> None:
    line.fields = carried | line.fields
    if line.fields.get("vehicle") is False and inference.is_always_inspected(line):
        del line.fields["vehicle"]


def _read(content: bytes, log: str, zone: str, choices: Choices) -> Preview:
    layouts = {sheet.name: layout.find(sheet) for sheet in any_list.read(content, choices.encoding)}
    chosen = _chosen(layouts, choices)
    recalled = Recalled({}) if choices.afresh else remembering.recall(chosen)
    targets = recalled.targets | choices.targets
    mapped = columns.choose(chosen, log == ROSTER, targets)
    if recalled.list_of != "people" and contents.names_people(mapped):
        # Headings such as `Name, Agency` do for any list, and people must not go uncounted for that.
        recalled = recalled._replace(list_of="")
    list_of = choices.list_of or recalled.list_of
    listed = contents.find(mapped, list_of)
    reader = RowReader(chosen, mapped, zone, choices.dates, clock.now(), listed)
    lines = [line for row in chosen.body for line in reader.read_all(row)]
    if log == ROSTER and any(each.target == "checked_in_at" for each in columns.choose(chosen, False, targets)):
        stays.leave_out_returns(lines)
    remarks = [*_remarks(chosen, layouts), *_column_remarks(mapped, listed, zone), *sorted(reader.remarks)]
    is_text = bool(chosen.sheet.separator)
    preview = Preview(log, list(layouts), is_text, mapped, lines, remarks, reader.order.words, Register(None))
    preview.cautions = _cautions(preview, chosen, listed)
    if not choices.sheet:
        for name, other in layouts.items():
            if other.sheet is not chosen.sheet and sheet_choice.is_a_list(other):
                preview.cautions.append(f"The sheet “{name}” seems to hold a list too. Import it on its own.")
    if recalled.targets or recalled.list_of:
        preview.recalled = recalled
        preview.cautions.append(f"It is read as you chose for “{recalled.source}”, which had the same headings.")
    if targets or list_of or choices.afresh:
        preview.mapping = remembering.to_keep(chosen, targets, list_of)
    return preview


def _cautions(preview: Preview, chosen: Layout, listed: contents.Contents) -> list[str]:
    lines = _standing(preview)
    cautions.doubt_the_foot(chosen, lines)
    found = [*cautions.about_names(chosen, preview.columns, lines), *cautions.about_contents(listed, lines)]
    if preview.log != ROSTER:
        found += cautions.about_times(preview.columns, lines)
        for column in conditions.unread(preview.columns):
            found.append(f"Column {column.title} holds words that Muster does not know. It is only an extra field.")
    return found


def _column_remarks(mapped: list[Column], listed: contents.Contents, zone: str) -> list[str]:
    remarks = []
    for noun, resource_class in contents.LIST_OF.items():
        if resource_class == listed.usual:
            remarks.append(f"It is taken for a list of {noun}, {listed.reason}.")
    if any(column.target.endswith("_at") and column.samples for column in mapped):
        remarks.append(f"Times with no zone are read as {zone}, and a date with no time as 00:00.")
    if secrets := [column.letter for column in mapped if column.target == SKIP and column.mostly(columns.is_ssn)]:
        remarks.append(f"Left out, as social security numbers: column {', '.join(secrets)}.")
    return remarks


def _chosen(layouts: dict[str, Layout], choices: Choices) -> Layout:
    named = [each for name, each in layouts.items() if choices.sheet.casefold() in ("", name.casefold())]
    if not named:
        raise RefusedError(f"The file has no sheet “{brief(choices.sheet)}” with anything on it.")
    best = sheet_choice.likeliest(named)
    best = best if choices.heading_row is None else layout.find(best.sheet, choices.heading_row)
    if not best.body:
        raise RefusedError("The list has headings and no rows under them.")
    return best


def _remarks(chosen: Layout, layouts: dict[str, Layout]) -> list[str]:
    remarks = [f"Read as {chosen.sheet.form}.", *chosen.sheet.remarks]
    if others := [f"“{name}”" for name in layouts if name != chosen.sheet.name]:
        remarks.append(f"Not read: the other {'sheets' if others[1:] else 'sheet'}, {', '.join(others)}.")
    numbers = [str(number) for number, _ in chosen.heading_rows]
    if not numbers:
        remarks.append("No headings were found, so every row is taken for a resource.")
    elif numbers != ["0"]:
        remarks.append(f"The headings are in {'rows' if numbers[1:] else 'row'} {' and '.join(numbers)}.")
    if titles := [f"row {number} “{brief(' '.join(cells))}”" for number, cells in chosen.above]:
        remarks.append(f"Left out above them: {', '.join(titles)}.")
    return remarks

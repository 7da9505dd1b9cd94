"""Reads a file and works out what importing it would do. It adds nothing to any log."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from app.importing import columns, comparing, inference, layout, membership, placing, status
from app.importing.columns import Column
from app.importing.headings import SKIP
from app.importing.layout import Layout
from app.importing.line import NOTHING, ImportLine, brief
from app.importing.matching import Matcher
from app.importing.register import Register
from app.importing.row_reader import RowReader
from app.rules.core.errors import RefusedError
from app.rules.core.record import GONE, PRESENT
from app.rules.engine.validation import ROSTER
from app.rules.resources.board import Racks
from app.sheets import any_list
from app.store import clock, gate_settings, records
from app.store.incidents import Incident

OUTCOMES = {"new": "New", "changed": "Updated", "same": "Already here", "left_out": "Left out"}
_NAMING = {"name", "first_name", "last_name", "order_number"}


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

    def report(self) -> dict[str, Any]:
        counts = Counter(line.outcome for line in self.lines)
        told = (line for line in self.lines if line.doubts or line.notes)
        return {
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
    preview.here, roster = Register(log), Register(ROSTER if incident else None)
    Matcher(log, preview.here, roster).match(preview.lines)
    if incident:
        membership.link(_standing(preview), preview.here)
    for line in _standing(preview):
        if known := preview.here.by_id.get(line.subject):
            comparing.compare(line, known, choices.overwrite, zone)
        elif holder := roster.by_id.get(line.subject):
            _add_carried_fields(line, holder.fields)
    if incident:
        _settle_statuses(preview)
    return preview


def _settle_statuses(preview: Preview) -> None:
    plan, now, known = records.plan(preview.log), clock.now(), preview.here.by_id
    lines, by_ics221 = _standing(preview), gate_settings.by_ics221(preview.log)
    for line in lines:
        status.settle(line, known.get(line.subject), plan, now, by_ics221)
    if undated := sum(line.stage in GONE and not line.released_at and line.outcome != "same" for line in lines):
        preview.remarks.append(f"Rows that have left and give no release time ({undated:,}) take the import's time.")
    present = [line for line in lines if line.stage in PRESENT]
    arriving = [line for line in present if status.is_arriving(line, known.get(line.subject))]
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


def _standing(preview: Preview) -> list[ImportLine]:
    return [line for line in preview.lines if line.outcome != "left_out"]


def _add_carried_fields(line: ImportLine, carried: dict[str, Any]) -> None:
    line.fields = carried | line.fields
    if line.fields.get("vehicle") is False and inference.is_always_inspected(line):
        del line.fields["vehicle"]


def _read(content: bytes, log: str, zone: str, choices: Choices) -> Preview:
    layouts = {sheet.name: layout.find(sheet) for sheet in any_list.read(content, choices.encoding)}
    chosen = _chosen(layouts, choices)
    mapped = columns.choose(chosen, log == ROSTER, choices.targets)
    reader = RowReader(chosen, mapped, zone, choices.dates, clock.now())
    remarks = _remarks(chosen, layouts)
    if _NAMING.isdisjoint(column.target for column in mapped):
        remarks.append("No column holds names. Say which one does.")
    if any(column.target.endswith("_at") and column.samples for column in mapped):
        remarks.append(f"Times with no zone are read as {zone}, and a date with no time as 00:00.")
    lines = list(map(reader.read, chosen.body))
    remarks += sorted(reader.remarks)
    if secrets := [column.letter for column in mapped if column.target == SKIP and column.mostly(columns.is_ssn)]:
        remarks.append(f"Left out, as social security numbers: column {', '.join(secrets)}.")
    is_text = bool(chosen.sheet.separator)
    return Preview(log, list(layouts), is_text, mapped, lines, remarks, reader.order.words, Register(None))


def _chosen(layouts: dict[str, Layout], choices: Choices) -> Layout:
    named = [each for name, each in layouts.items() if choices.sheet.casefold() in ("", name.casefold())]
    if not named:
        raise RefusedError(f"The file has no sheet “{brief(choices.sheet)}” with anything on it.")
    best = max(named, key=lambda each: (not each.sheet.hidden, bool(each.body and each.score), each.score))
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

"""Every file that an incident can be exported as, and the package of them all for the Documentation Unit."""

import io
import json
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from hashlib import sha256

from app.access import order_codes, own_codes, phones
from app.paper.claims import notice
from app.paper.demob import ics212, ics218, ics221, ics225, ics238, manifest, release_list
from app.paper.demob import plan as demob_plan
from app.paper.exports import catalogue, index
from app.paper.exports.usage import Usage
from app.paper.hours import daily_sheet, volunteers
from app.paper.iap import filing
from app.paper.kit.preparer import Preparer
from app.paper.kit.progress import through
from app.paper.messages import ics213
from app.paper.ordering import bundle, checklist_forms
from app.paper.resources import ics210, ics211, ics214, ics219, sign_in_sheet, summary_sheet
from app.rules.claims import claim as claims
from app.rules.core.entry import Entry
from app.rules.core.field import WITHHELD
from app.rules.core.record import Operations, Plan, Resource
from app.rules.demob import export_rows, release_lists, road, tracking_table
from app.rules.engine import withholding
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import COSTS, DETAILS, MESSAGES, RATINGS, Detail
from app.rules.hours.timebook import Timebook
from app.rules.iap.forms import FORMS
from app.rules.ordering import export_rows as order_rows
from app.rules.ordering.mobilization import Mobilization
from app.rules.overview.still_open import Matter, still_open
from app.rules.resources.clock_times import by_the_clock
from app.rules.resources.headcount import Teams
from app.rules.resources.summary import Summary, left_open_overnight, summarize
from app.rules.roll_call import export_rows as roll_call_rows
from app.sheets import (
    assignment_list,
    claim_sheet,
    hours_lists,
    resource_list,
    sign_in_list,
    summary_json,
    time_report,
    tracking_sheet,
)
from app.sheets.cells import csv_bytes, xlsx_bytes
from app.store import acceptances, held, hours, messages, mobilization, photos, records
from app.store.action_plans import ActionPlan
from app.store.entry_rows import as_logged, as_sent
from app.store.incidents import Incident


@dataclass
class Source:
    """An incident as it stands, read once for however many files."""

    incident: Incident
    preparer: Preparer
    home_link: Callable[[Resource], str | None] = lambda resource: None
    # For the forms of an operational period. Without it, the present one.
    period: int | None = None
    # The private details that its reader may not have. The command line withholds none.
    withheld: frozenset[Detail] = frozenset()
    # What a volunteer's hour is worth, in place of the value that is stored.
    hourly_value: Decimal | None = None

    @cached_property
    def resources(self) -> list[Resource]:
        return [withholding.from_resource(each, self.withheld) for each in records.resources(self.incident.id)]

    @cached_property
    def timed(self) -> list[Resource]:
        """The resources as hours read them."""
        return by_the_clock(self.resources, self.operations)

    @cached_property
    def timebook(self) -> Timebook:
        decisions = hours.decisions(self.incident.id)
        return Timebook(
            self.timed, self.operations, decisions, self.incident.zone, self.preparer.at, self.incident.name
        )

    @cached_property
    def plan(self) -> Plan:
        return records.plan(self.incident.id)

    @cached_property
    def mobilization(self) -> Mobilization:
        return mobilization.of(self.incident, self.withheld)

    @cached_property
    def claims(self) -> list[claims.Claim]:
        return claims.build(self.mobilization, self.resources, self.incident.zone, self.preparer.at, self.operations)

    @cached_property
    def summary(self) -> Summary:
        return summarize(self.timed, self.preparer.at)

    @cached_property
    def left_open(self) -> list[str]:
        """The names of those with a shift that was left open overnight."""
        return left_open_overnight(self.timed, self.preparer.at, self.incident.zone)

    @cached_property
    def still_open(self) -> list[Matter]:
        log = self.incident.id
        unsent = [(phone.name, phone.waiting) for phone in phones.of_incident(log) if phone.waiting]
        sheets = self.timebook.to_sign_again if hours.decisions(log).signatures else []
        titles = [sheet.title for sheet in sheets]
        return still_open(self.resources, self.operations, self.preparer.at, held.count(log), unsent, titles)

    @cached_property
    def action_plan(self) -> filing.Filing:
        return filing.Filing(self.incident, ActionPlan(self.incident.id, self.period), self.preparer)

    @property
    def operations(self) -> Operations:
        return self.plan["operations"]

    @property
    def table(self) -> tracking_table.Table:
        return tracking_table.build(
            Teams(self.resources), self.plan["columns"], self.incident.zone, now=self.preparer.at
        )

    @property
    def releases(self) -> release_lists.Lists:
        incident = self.incident
        return release_lists.build(Teams(self.resources), self.plan, incident.started, self.preparer.at, incident.zone)

    @property
    def completed_releases(self) -> list[release_lists.ReleaseLine]:
        incident, teams = self.incident, Teams(self.resources)
        return release_lists.approved_and_gone(teams, self.plan, incident.started, self.preparer.at, incident.zone)


def _list(title: str, rows: Callable[[Source], export_rows.Rows]) -> dict[str, Callable[[Source], bytes]]:
    return {".csv": lambda s: csv_bytes(rows(s)), ".xlsx": lambda s: xlsx_bytes(title, rows(s))}


def _form(name: str) -> dict[str, Callable[[Source], bytes]]:
    return {".pdf": lambda s: s.action_plan.form(name)}


OF_A_PERIOD = {name: _form(name) for name in FORMS} | {"iap": {".pdf": lambda s: s.action_plan.whole()}}
# By what is exported, then by the file's ending. `paper/exports/catalogue.py` describes each.
FILES: dict[str, dict[str, Callable[[Source], bytes]]] = {
    "sign-in": {
        ".csv": lambda s: sign_in_list.as_csv(s.incident, s.timed, s.preparer.at),
        ".xlsx": lambda s: sign_in_list.as_xlsx(s.incident, s.timed, s.preparer.at),
        ".pdf": lambda s: sign_in_sheet.render(s.incident, s.timed, s.preparer),
    },
    "summary": {
        ".json": lambda s: summary_json.as_json(
            s.incident, s.summary, s.preparer.at, s.left_open, s.still_open, s.operations["closed"]
        ),
        ".pdf": lambda s: summary_sheet.render(
            s.incident, s.summary, s.preparer, s.left_open, s.still_open, s.operations["closed"]
        ),
    },
    "resources": {
        ".csv": lambda s: resource_list.as_csv(s.incident, s.resources, racks=s.operations["racks"]),
        ".json": lambda s: resource_list.as_json(s.resources, s.operations["racks"]),
        ".xlsx": lambda s: resource_list.as_xlsx(s.incident, s.resources, racks=s.operations["racks"]),
    },
    "assignments": {
        ".csv": lambda s: assignment_list.as_csv(s.incident, s.timed, s.operations["racks"], s.preparer.at),
        ".xlsx": lambda s: assignment_list.as_xlsx(s.incident, s.timed, s.operations["racks"], s.preparer.at),
    },
    **OF_A_PERIOD,
    "ics210": {".pdf": lambda s: ics210.render(s.incident, s.resources, s.operations, s.preparer)},
    "ics211": {".pdf": lambda s: ics211.render(s.incident, s.resources, s.preparer)},
    "ics212": {".pdf": lambda s: ics212.render(s.incident, s.resources, s.preparer)},
    "ics213": {".pdf": lambda s: ics213.render(s.incident, messages.of_incident(s.incident.id), s.preparer)},
    "ics214": {".pdf": lambda s: ics214.render(s.incident, s.resources, s.operations, s.preparer)},
    "ics218": {".pdf": lambda s: ics218.render(s.incident, s.resources, s.operations, s.preparer)},
    "ics219": {".pdf": lambda s: ics219.render(s.incident, s.resources, s.operations, s.preparer)},
    "ics221": {".pdf": lambda s: ics221.render(s.incident, s.resources, s.preparer, s.home_link)},
    "ics225": {".pdf": lambda s: ics225.render(s.incident, s.resources, s.preparer)},
    "ics238": {
        ".pdf": lambda s: ics238.render(s.incident, s.table, s.preparer),
        ".xlsx": lambda s: tracking_sheet.as_xlsx(s.incident, s.table, s.preparer.at),
        ".csv": lambda s: csv_bytes(s.table.as_rows()),
    },
    "demob-plan": {".pdf": lambda s: demob_plan.render(s.incident, s.plan, s.preparer)},
    "roll-calls": _list(
        "Roll calls", lambda s: roll_call_rows.rows(s.incident.zone, s.resources, s.operations, s.preparer.at)
    ),
    "notice": _list("Notice accepted", lambda s: acceptances.rows(s.incident)),
    "release-lists": {
        ".pdf": lambda s: release_list.render_all(s.incident, s.releases, s.completed_releases, s.preparer),
        **_list("Release lists", lambda s: export_rows.releases(s.releases, s.incident.zone)),
    },
    "manifests": {".pdf": lambda s: manifest.render_all(s.incident, s.resources, s.releases.final, s.preparer)},
    "on-the-road": _list(
        "On the road",
        lambda s: export_rows.on_the_road(road.on_the_road(Teams(s.resources), s.preparer.at), s.incident.zone),
    ),
    "orders": {
        ".pdf": lambda s: bundle.orders(
            s.incident,
            s.mobilization,
            s.preparer,
            partial(order_codes.text, s.incident.id),
            partial(own_codes.code_of, s.incident.id),
        ),
        **_list("Orders", lambda s: order_rows.orders(s.mobilization, s.incident.zone)),
    },
    "checklists": {
        ".pdf": lambda s: checklist_forms.render(
            s.incident, s.mobilization, s.mobilization.orders, s.preparer, COSTS not in s.withheld
        ),
        **_list("Checklists", lambda s: order_rows.checklists(s.mobilization, s.incident.zone)),
    },
    "claim": {
        ".pdf": lambda s: notice.render(
            s.incident, s.claims, s.mobilization.directory.office, s.preparer, partial(photos.find, s.incident.id)
        ),
        ".xlsx": lambda s: claim_sheet.as_xlsx(s.incident, s.claims),
    },
    "time": {".xlsx": lambda s: time_report.of_timebook(s.incident, s.timebook, s.operations)},
    "daily-sheets": {
        ".pdf": lambda s: daily_sheet.render(s.incident, s.timebook, s.preparer),
        ".csv": lambda s: csv_bytes(hours_lists.daily_rows(s.incident, s.timebook)),
        ".xlsx": lambda s: xlsx_bytes("Daily sheets", hours_lists.daily_rows(s.incident, s.timebook)),
    },
    "volunteers": {
        ".pdf": lambda s: volunteers.render(s.incident, s.timebook, s.timebook.donated(s.hourly_value), s.preparer),
        ".csv": lambda s: csv_bytes(
            hours_lists.volunteer_rows(s.incident, s.timebook, s.timebook.donated(s.hourly_value))
        ),
        ".xlsx": lambda s: hours_lists.volunteers_xlsx(s.incident, s.timebook, s.timebook.donated(s.hourly_value)),
    },
}
# The files that are nothing but one private detail.
_WHOLLY_PRIVATE = {"claim": COSTS, "ics225": RATINGS, "ics213": MESSAGES}
_SUMMARY, _INDEX = "00-summary.pdf", "01-index.pdf"


def package(source: Source, only_used: bool = False) -> bytes:
    """Returns the documentation package as a ZIP, which `sha256sum -c SHA256SUMS` checks.

    With `only_used`, it lacks the forms and lists that the incident has not used.
    """
    zipped, sums = io.BytesIO(), []
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in _contents(source, only_used):
            archive.writestr(name, data)
            sums.append(f"{sha256(data).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))
    return zipped.getvalue()


def _contents(source: Source, only_used: bool) -> Iterator[tuple[str, bytes]]:
    log, entries = source.incident.id, records.whole_log(source.incident.id)
    used = catalogue.used(Usage(log))
    # Only the whole timebook says whether any of the hours are a volunteer's.
    if not source.timebook.donated(None).lines:
        used.discard("volunteers")
    private = {what for what, detail in _WHOLLY_PRIVATE.items() if detail in source.withheld}
    left_out = private | _never_begun(source, entries)
    if only_used:
        left_out |= FILES.keys() - used
    files = [(what, ending) for what in FILES if what not in left_out for ending in FILES[what]]
    if only_used:
        # It leads the package already.
        files.remove(("summary", ".pdf"))
    taken = {photo for entry in entries for photo in withholding.photos_of(entry)}
    shown_photos = sorted(taken - withholding.photos_withheld(entries, source.withheld))

    paths: dict[str, list[str]] = defaultdict(list)
    for what, ending in files:
        paths[what].append(_path(what, ending))
    paths["summary"].insert(0, _SUMMARY)
    has_photos = any(photos.find(log, photo) for photo in shown_photos)
    contents = index.Contents(paths, used, private, filing.periods_in_use(log), has_photos, bool(source.withheld))
    yield _SUMMARY, FILES["summary"][".pdf"](source)
    yield _INDEX, index.render(source.incident, contents, source.preparer)

    yield "incident.json", json.dumps(asdict(source.incident) | {"exported": source.preparer.at}, indent=2).encode()
    if source.withheld:
        yield "WITHHELD.txt", _what_is_withheld(source.withheld).encode()
    for what, ending in through(files, "File"):
        yield _path(what, ending), FILES[what][ending](source)
    for name, pdf in filing.every_period(source.incident, source.preparer, FORMS.keys() & left_out):
        yield f"action-plans/{name}", pdf
    yield "log/entries.jsonl", "".join(_entry_line(entry, source.withheld) for entry in entries).encode()
    yield "log/held.jsonl", "".join(_held_line(kept, source.withheld) for kept in held.everything(log)).encode()
    for photo in shown_photos:
        if jpeg := photos.find(log, photo):
            yield f"photos/{photo}.jpg", jpeg


def _never_begun(source: Source, entries: list[Entry]) -> set[str]:
    """Returns the exports that even the whole package lacks, since their feature was never turned on."""
    names = set()
    if not source.mobilization.activations:
        names |= {"orders", "checklists", "claim"}
    if not any(entry.kind == "notice_accepted" for entry in entries):
        names.add("notice")
    return names


def _path(what: str, ending: str) -> str:
    folder = "forms" if ending == ".pdf" else "lists"
    return f"{folder}/{what}{ending}"


def _entry_line(entry: Entry, withheld: frozenset[Detail]) -> str:
    whole = as_sent(entry)
    shown = replace(whole, data=withholding.from_data(KINDS[entry.kind], whole.data, withheld))
    return f"{as_logged(shown)}\n"


def _held_line(kept: held.Held, withheld: frozenset[Detail]) -> str:
    shown = replace(kept, raw=withholding.from_sent(kept.raw, withheld))
    return f"{json.dumps(asdict(shown), default=sorted)}\n"


def _what_is_withheld(withheld: frozenset[Detail]) -> str:
    lines = ["This package is not the whole record. These are withheld from the roles of whoever exported it:", ""]
    lines += [f"- {detail.label}" for detail in DETAILS if detail in withheld]
    lines += [
        "",
        f"Each such value reads {WITHHELD}. Files and photos that hold nothing else are left out.",
        "For the whole record, ask Incident Command to export the package.",
    ]
    return "\n".join(lines) + "\n"

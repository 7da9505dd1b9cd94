"""Takes back a report of being home that was made through a private link."""

from collections.abc import Iterable

from app.rules.core.entry import Author
from app.rules.core.record import Resource, name_of, steps_of
from app.store import log, records
from app.store.log import Draft


def reported_by(incident: str, author: Author, resources: Iterable[Resource]) -> dict[str, Resource]:
    """Returns this author's standing reports that these resources are home: each resource, by the entry's id."""
    found = {}
    for resource in resources:
        reports = {step["id"] for step in steps_of(resource["steps"], "arrived_home", "back_at_base")}
        if not reports:
            continue
        for entry in records.entries_about(incident, resource["id"]):
            if entry.id in reports and entry.author.id == author.id:
                found[entry.id] = resource
    return found


def take_back(incident: str, author: Author, resources: Iterable[Resource], shown: list[str]) -> str:
    """Strikes those of the author's reports that its page showed, and says what came of that."""
    with log.exclusive():
        reports = {entry: about for entry, about in reported_by(incident, author, resources).items() if entry in shown}
        if not reports:
            return "Nothing was left to undo."
        drafts = [
            Draft("struck", about["id"], {"entry": id_, "reason": "Not home yet"}) for id_, about in reports.items()
        ]
        log.write(incident, author, drafts)
    names = dict.fromkeys(name_of(about) for about in reports.values())
    return f"Undone. No longer recorded as home: {', '.join(names)}."

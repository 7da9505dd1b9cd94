"""Says what an import will add to the counts."""

from collections import Counter

from app.importing.line import ImportLine
from app.rules.core.record import GONE, Presence, Resource
from app.rules.core.resource_fields import as_fields
from app.rules.engine.fold import blank_resource
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.resource_kinds import class_of

# Each in the singular and the plural. The first two are always said.
_NOUNS = {
    "vehicle": ("vehicle", "vehicles"),
    "person": ("person", "people"),
    "group": ("crew or team", "crews or teams"),
    "watercraft": ("boat", "boats"),
    "aircraft": ("aircraft", "aircraft"),
    "equipment": ("piece of equipment", "pieces of equipment"),
}
_WHERE: dict[Presence, str] = {
    "on_site": "on site",
    "off_site": "off site",
    "remote": "working remotely",
    "expected": "expected",
    "gone": "already left",
}


def in_words(lines: list[ImportLine], is_roster: bool) -> tuple[str, str]:
    """Returns such as `2 vehicles, 7 people`, and such as `5 on site, 2 expected`, which is of the people."""
    added = [line for line in lines if line.outcome == "new" or line.is_new_stay]
    counts = Counter(class_of(as_fields(line.fields)) for line in added)
    people = _people(added)
    counts["person"] = people.total()
    said = []
    for resource_class, (one, many) in _NOUNS.items():
        number = counts[resource_class]
        if number or resource_class in ("vehicle", "person"):
            said.append(f"{number:,} {one if number == 1 else many}")
    where = [f"{people[presence]:,} {words}" for presence, words in _WHERE.items() if people[presence]]
    return ", ".join(said), "" if is_roster else ", ".join(where)


def _people(lines: list[ImportLine]) -> Counter[Presence]:
    """Counts each person once, whether a row of their own stands for them or their crew's number does."""
    parents = {line.fields.get(link) for line in lines for link in ("team", "aboard")}
    people: Counter[Presence] = Counter()
    linked: list[Resource] = []
    for line in lines:
        fields = as_fields(line.fields)
        if line.subject in parents or "team" in fields or "aboard" in fields:
            record = blank_resource(line.subject)
            record["fields"], record["presence"] = fields, _presence(line)
            linked.append(record)
        else:
            people[_presence(line)] += max(fields.get("personnel", 0), is_one_person(fields))
    teams = Teams(linked)
    for record in linked:
        people[record["presence"]] += teams.unnamed(record)
    return people


def _presence(line: ImportLine) -> Presence:
    steps = {kind for kind, _ in line.steps}
    if "went_off_site" in steps:
        return "off_site"
    if "seen" in steps:
        return "on_site"
    if line.stage in GONE:
        return "gone"
    if line.stage == "expected":
        return "expected"
    return "remote" if line.fields.get("remote") else "on_site"

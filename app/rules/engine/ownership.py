"""Which resources a member or leader speaks for. `pwa/src/rules/ownership.ts` is its twin.

A resource is someone's **own** if it names them, or if their phone is linked to it. They speak for their own and for
all who are in it. A leader also speaks for the rest of the team that their own is in.
`store/appending/ownership.py` makes the links, and `unaccepted.py` says what becomes of any other entry.
"""

from dataclasses import dataclass

from app.rules.core.entry import Entry
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.record import Resource, first, last
from app.rules.core.roles import FOR_THEIR_OWN, REVIEWERS
from app.rules.engine.kinds import KINDS
from app.rules.engine.strikes import may_strike
from app.rules.ordering.order_kinds import ROAD_LOGS
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.person_names import same_person
from app.rules.resources.progress import ARRIVALS


@dataclass(frozen=True)
class Speaker:
    """A phone, or a desk account, that holds the role of member or leader."""

    id: str
    # The name given on joining. An entry's `by` and a change of shift can say anything, so neither counts.
    name: str
    is_leader: bool


def is_limited(entry: Entry, target: Entry | None = None) -> bool:
    """Whether its author may write it only as a member or leader. `target` is what a strike names, if that is known."""
    kind, roles = KINDS[entry.kind], entry.author.roles
    if kind.record != "resource" or roles.isdisjoint(FOR_THEIR_OWN):
        return False
    wider = roles - FOR_THEIR_OWN
    if entry.kind != "struck":
        return not kind.may_write(wider, entry.data)
    if target is None:
        # With no entry named it strikes the check-in, which takes a wider role.
        return "entry" in entry.data
    if target.kind == "struck":
        was_limited = NOT_THEIRS in target.marks or target.author.roles <= FOR_THEIR_OWN
        return was_limited and wider.isdisjoint(REVIEWERS)
    if target.author.id == entry.author.id:
        return is_limited(target) and not may_strike(wider, target)
    # One that none of its roles allow is refused, and flagged for that.
    return may_strike(roles, target) and not may_strike(wider, target)


def strikes_unread(entry: Entry, target: Entry | None) -> bool:
    """Whether it strikes another's line of a road log, which a leader cannot read even for their own resource."""
    return target is not None and target.kind in ROAD_LOGS and target.author.id != entry.author.id


def speaks_for(speaker: Speaker, resource: Resource, teams: Teams) -> bool:
    """Whether the resource is the speaker's to report on."""
    within = [resource]
    while parent := teams.parent(within[-1]):
        within.append(parent)
    if speaker.is_leader:
        within = [member for member, _ in teams.walk(within[-1])]
    return any(speaker.id in each.get("phones", []) or names(each, speaker) for each in within)


def names(resource: Resource, speaker: Speaker) -> bool:
    """Whether the resource is a person of the speaker's name, or has a leader of that name."""
    named = [resource["fields"].get("leader", "")]
    listed = last(resource["steps"], "crew_listed")
    if listed and speaker.is_leader:
        named += [line["name"] for line in listed["data"]["crew"] if not line.get("vehicle")]
    return is_the_speaker(resource, speaker) or any(same_person(name, speaker.name) for name in named)


def is_the_speaker(resource: Resource, speaker: Speaker) -> bool:
    """Whether the resource is a person of the speaker's name."""
    fields = resource["fields"]
    if not same_person(fields.get("name", ""), speaker.name) or not is_one_person(fields):
        return False
    # With no arrival, its name may be one that the speaker gave it.
    return resource["stage"] != "struck" and first(resource["steps"], *ARRIVALS) is not None

"""The shapes that entries fold into. They are plain JSON, as stored and as sent to phones."""

from collections.abc import Iterable
from typing import Any, Literal, NotRequired, TypedDict

from app.rules.core.entry import Entry
from app.rules.core.names import Flag, Hold, HolderStage, KindName, Stage
from app.rules.core.resource_fields import ResourceFields

STAGES: dict[Stage, str] = {
    "expected": "Expected",
    "checked_in": "Checked in",
    "excess": "Surplus",
    "checking_out": "Checking out",
    "released": "Released",
    "home": "Home",
    "struck": "Void",
}
PRESENT: frozenset[Stage] = frozenset({"checked_in", "excess", "checking_out"})
GONE: frozenset[Stage] = frozenset({"released", "home"})

# Where the body is, whatever the stage says. `presence.py` works it out.
Presence = Literal["expected", "on_site", "off_site", "remote", "gone"]
PRESENCES = {"expected": "Expected", "on_site": "In", "off_site": "Out", "remote": "Remote", "gone": "Gone"}
# It has come and has not left for good.
AT_THE_INCIDENT = frozenset({"on_site", "off_site", "remote"})


class Step(TypedDict):
    """An entry that moves a resource along, and is not struck. Its stage and holds follow from its steps."""

    id: str
    kind: KindName
    at: str
    by: str
    received: str
    data: dict[str, Any]
    # From its entry's mark of that name.
    era: NotRequired[int]


class FieldChange(TypedDict):
    """A head count, team or vehicle that changed during a tour. See `resources/changes.py`."""

    name: Literal["personnel", "team", "aboard"]
    at: str
    # What the field held until then; None if it was blank.
    was: Any
    # For a head count that was blank: how many people its author knew of until then.
    had: NotRequired[int]
    # It is only a second check-in's word against the first's.
    disputed: NotRequired[bool]
    # The ids of the members whom the new head count includes, if its author said.
    counted: NotRequired[list[str]]


class Tour(TypedDict):
    """One stay at the incident, from check-in to release."""

    fields: ResourceFields
    steps: list[Step]
    # Each field's changes are in order of time.
    changes: NotRequired[list[FieldChange]]


class Listing(Tour):
    """The part of a resource that a roll call goes by, as it stood until a change. See `snapshots.py`."""

    until: str
    stage: Stage
    # How many tours came before.
    tour: int
    # Only as stored. See `packing.py`.
    runs: NotRequired[dict[str, list[list[int]]]]


class Source(TypedDict):
    """What an entry said, where the steps and fields of its record do not show that. See `engine/sources.py`."""

    id: str
    kind: KindName
    at: str
    data: dict[str, Any]
    # The time of each strike of an arrival, with or without effect, by the strike's id.
    strikes: NotRequired[dict[str, str]]


class Resource(Tour):
    """The present tour, with what follows from it."""

    id: str
    type: Literal["resource"]
    stage: Stage
    presence: Presence
    holds: list[Hold]
    flags: list[Flag]
    # For each open flag, what raised it. A `reviewed` entry names these, so a new cause raises it again.
    causes: dict[Flag, list[str]]
    past_tours: list[Tour]
    # Stays on the server.
    earlier: NotRequired[list[Listing]]
    # The strike that took each entry out, by that entry's id, so that an old receipt cannot bring one back.
    struck: dict[str, str]
    # When a check-in of it was last struck. A later sighting puts it back on the list.
    struck_at: NotRequired[str]
    sources: NotRequired[list[Source]]
    # The phones of members and leaders whose own it is.
    phones: NotRequired[list[str]]
    # Never stored. `clock_times.py` adds the times at which a jump of the clock touches its hours.
    jumps: NotRequired[list[str]]
    # The latest stamp of any entry, which a new entry must not precede.
    last_at: str


class Holder(TypedDict):
    """A person or vehicle on the roster, which lasts from one incident to the next."""

    id: str
    type: Literal["holder"]
    stage: HolderStage
    fields: ResourceFields
    # The number of the one tag that is good; the first is 1.
    issue: int
    # When each revoked tag stopped being good, by its number.
    revoked: dict[str, str]
    # Hashes of other systems' badges, by the entry that linked each.
    badges: dict[str, str]
    last_at: str


class PlanSignature(TypedDict):
    role: str
    name: str
    # An SVG path, or empty.
    signature: str
    at: str


class Rack(TypedDict, total=False):
    """A place on the board, such as a division or a staging area."""

    name: str
    kind: str
    branch: str | None
    removed: bool | None
    removed_at: str
    former_names: list[str]
    # When it took a name that another rack once had.
    named_at: str


class Minimum(TypedDict):
    """The least that Operations wants available in a staging area."""

    rack: str
    kind: str
    # Empty for any type.
    type: str
    least: int


class WorkLimits(TypedDict, total=False):
    # Hours of work for each hour of rest.
    work_per_rest: float
    # Days in a row before a day off.
    most_days: int


class Operations(TypedDict):
    """An incident's racks, periods, work limits and roll calls. `operations.py` folds and reads it."""

    racks: dict[str, Rack]
    # When each run of periods starts, and their hours.
    periods: list[tuple[str, int]]
    limits: WorkLimits
    roll_calls: list[dict[str, Any]]
    # When each roll call was ended, by when it started.
    ended: dict[str, str]
    timers: list[dict[str, Any]]
    closed: str | None
    minimums: NotRequired[list[Minimum]]
    # Each time that the server's clock went back, or was seen to go forward. `log_time.py` reads them.
    set_backs: NotRequired[list[dict[str, Any]]]
    jumps_forward: NotRequired[list[dict[str, Any]]]


class Plan(TypedDict):
    """An incident's Demobilization Plan. Until it is started, its fields are the defaults."""

    id: str
    type: Literal["plan"]
    stage: Literal["none", "draft", "approved"]
    fields: dict[str, Any]
    # Only those given to the present content.
    signatures: list[PlanSignature]
    prepared_by: str
    prepared_at: str
    # When it was first edited; empty until then.
    started_at: str
    # The columns added to the ICS 238-CG table.
    columns: list[str]
    # The rest of what is recorded about the incident itself.
    operations: Operations
    last_at: str


class Document(TypedDict):
    """A record that is the sum of its amendments, such as a request or a form. See `engine/documents.py`."""

    id: str
    type: str
    fields: dict[str, Any]
    steps: list[Step]
    last_at: str


Record = Resource | Holder | Plan | Document


UNNAMED = "Unnamed resource"


def name_of(record: Tour | Holder) -> str:
    return str(record["fields"].get("name", UNNAMED))


def tours_of(resource: Resource) -> list[Tour]:
    """Lists a resource's tours, oldest first, ending with the present one."""
    return [*resource["past_tours"], resource]


def every_step(resource: Resource) -> list[Step]:
    return [step for tour in tours_of(resource) for step in tour["steps"]]


def steps_of(steps: list[Step], *kinds: KindName) -> list[Step]:
    """Lists the steps of any of these kinds, in order."""
    return [step for step in steps if step["kind"] in kinds]


def as_step(entry: Entry, kept: Iterable[str]) -> Step:
    """Makes a step of an entry, with only the data that is named in `kept`."""
    return {
        "id": entry.id,
        "kind": entry.kind,
        "at": entry.at,
        "by": entry.author.name,
        "received": entry.received,
        "data": {name: entry.data[name] for name in kept if name in entry.data},
    }


def first(steps: list[Step], *kinds: KindName) -> Step | None:
    """Returns the first step of any of these kinds, or None."""
    # A loop, since a generator takes three times as long and every rule calls this.
    for step in steps:
        if step["kind"] in kinds:
            return step
    return None


def last(steps: list[Step], *kinds: KindName) -> Step | None:
    """Returns the last step of any of these kinds, or None."""
    for step in steps[::-1]:
        if step["kind"] in kinds:
            return step
    return None

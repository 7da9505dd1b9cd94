"""What a team's own line may have wrong once its members change: its leader and its number.

Muster asks about each, and changes neither. `pwa/src/rules/team-doubts.ts` is its twin.
"""

from app.rules.core.record import AT_THE_INCIDENT, Resource, last, name_of, steps_of
from app.rules.core.search import plain
from app.rules.resources.headcount import Teams, is_one_person


def leader_of(teams: Teams, resource: Resource) -> str:
    """Returns the name of its leader; empty if none was given, or that one is no longer with it."""
    return "" if has_lost_its_leader(teams, resource) else resource["fields"].get("leader", "")


def has_lost_its_leader(teams: Teams, resource: Resource) -> bool:
    """Whether the leader whom it names did not come, has been voided, or has left it."""
    leader = resource["fields"].get("leader")
    if not leader or is_one_person(resource["fields"]):
        return False
    # A team that has been split up, or formed into others, needs none.
    if not teams.strength(resource) and not teams.lacks_head_count(resource):
        return False
    # The leader of a team that has gone home went with it.
    is_staying = resource["presence"] != "gone"
    for member, depth in teams.walk(resource):
        if depth and is_named(member, leader) and not (is_staying and member["presence"] == "gone"):
            return False
    for former in teams.ever_below(resource):
        if is_named(former, leader) and former["id"] not in teams.merged:
            return True
    checks = [step["data"] for step in steps_of(resource["steps"], "member_verified")]
    of_the_leader = [check for check in checks if _words(check.get("name", "")) == _words(leader)]
    return bool(of_the_leader and of_the_leader[-1].get("lacks"))


def is_named(resource: Resource, name: str) -> bool:
    """Whether it has this name, whichever word comes first."""
    return _words(name_of(resource)) == _words(name)


def _words(name: str) -> list[str]:
    return sorted(filter(None, map(plain, name.replace(",", " ").split())))


def unexplained(teams: Teams, team: Resource) -> int:
    """Counts the people by whom a team's number exceeds what its vehicles, crews and leader add up to.

    It is 0 while any of those has no head count, and once someone has said that the number is right.
    """
    if not team["fields"].get("formation") or team["presence"] not in AT_THE_INCIDENT:
        return 0
    unlisted = teams.unnamed(team)
    members = teams.members(team)
    carriers = [member for member in members if not is_one_person(member["fields"])]
    if not unlisted or not carriers:
        return 0
    if any(teams.lacks_head_count(each) or each["presence"] == "expected" for each in carriers):
        return 0
    confirmed = last(team["steps"], "crew_changed")
    if confirmed and unlisted <= confirmed["data"].get("unlisted", 0):
        return 0
    # One may be a leader who has no line of their own.
    has_a_leader_by_name = len(carriers) < len(members) or has_lost_its_leader(teams, team)
    return unlisted if has_a_leader_by_name else unlisted - 1

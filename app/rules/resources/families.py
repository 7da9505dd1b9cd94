"""A family is the resources that are, or ever were, in one team or vehicle, or merged.

Every rule about a resource looks no further than its family, so a page can read one family and not the incident.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from app.rules.core.record import Resource, steps_of
from app.rules.core.resource_fields import LINKS
from app.rules.resources.changes import ever_linked_to


class Families:
    def __init__(self) -> None:
        self._names: dict[str, tuple[str, ...]] = {}
        self._named_by: dict[str, list[str]] = defaultdict(list)

    def note(self, resource: Resource) -> tuple[str, ...]:
        """Gives those that it named until now, whose family it may have left."""
        subject, named = resource["id"], _named(resource)
        before = self._names.get(subject, ())
        if named != before:
            for other in before:
                self._named_by[other].remove(subject)
            for other in named:
                self._named_by[other].append(subject)
            self._names[subject] = named
        return before

    def of(self, subjects: Iterable[str]) -> Iterator[set[str]]:
        """Each of their families, once."""
        seen: set[str] = set()
        for subject in (each for each in subjects if each not in seen):
            family, waiting = set(), [subject]
            while waiting:
                if (member := waiting.pop()) not in family:
                    family.add(member)
                    waiting += [*self._names.get(member, ()), *self._named_by.get(member, ())]
            seen |= family
            yield family


def _named(resource: Resource) -> tuple[str, ...]:
    named = {state["fields"].get(link) for state in resource.get("earlier", []) for link in LINKS}
    named |= ever_linked_to(resource)
    named |= {step["data"]["into"] for step in steps_of(resource["steps"], "merged")}
    return tuple(sorted(filter(None, named)))

"""An ICS 213 as it stands: who may read it, who has it, and what they answered."""

from dataclasses import dataclass
from typing import Any

from app.rules.core.entry import Author
from app.rules.core.record import Document, Step, steps_of
from app.rules.messages.kinds import POSITIONS


@dataclass(frozen=True)
class Message:
    id: str
    sent: Step
    steps: list[Step]

    @property
    def to(self) -> str:
        """Block 2."""
        return named(self.sent["data"].get("to_name", ""), POSITIONS[self.sent["data"]["to"]])

    @property
    def sender(self) -> str:
        """Block 3."""
        return signed(self.sent)

    @property
    def subject(self) -> str:
        return str(self.sent["data"]["subject"])

    @property
    def deliveries(self) -> list[Step]:
        """The first word from each addressee that has it."""
        said = self._by_addressees("message_delivered", "message_replied")
        firsts = {step["data"]["author"]: step for step in reversed(said)}
        return sorted(firsts.values(), key=lambda step: step["at"])

    @property
    def replies(self) -> list[Step]:
        return self._by_addressees("message_replied")

    def is_from(self, who: Author) -> bool:
        return bool(who.id == self.sent["data"]["author"])

    def is_for(self, who: Author) -> bool:
        """Never for its own sender, who may hold the same position."""
        to = self.sent["data"]
        return not self.is_from(who) and (who.id == to["person"] if "person" in to else to["to"] in who.roles)

    def has_reached(self, who: Author) -> bool:
        return any(step["data"]["author"] == who.id for step in self.deliveries)

    def _by_addressees(self, *kinds: str) -> list[Step]:
        return [step for step in steps_of(self.steps, *kinds) if self._is_addressee(_author(step))]

    def _is_addressee(self, who: Author) -> bool:
        # A phone that joins again has a new id, and its reply may have been waiting on it.
        return self.is_for(who) or (who.name == self.sent["data"].get("to_name") and not self.is_from(who))


def message_in(document: Document | dict[str, Any]) -> Message | None:
    """None while only a reply has arrived, as after a restore. Nothing sent later under its id can replace it."""
    sent = steps_of(document["steps"], "message_sent")
    return Message(document["id"], min(sent, key=lambda step: step["received"]), document["steps"]) if sent else None


def named(name: str, position: str) -> str:
    return ", ".join(filter(None, [name, position]))


def signed(step: Step) -> str:
    return named(step["by"], step["data"].get("position", ""))


def _author(step: Step) -> Author:
    return Author(step["data"]["author"], step["by"], frozenset(step["data"]["roles"]))

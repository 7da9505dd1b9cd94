"""An ICS 213 as it stands: who may read it, who has it, and what they answered."""

from dataclasses import dataclass
from typing import Any

from app.rules.core.entry import Author
from app.rules.core.names import KindName
from app.rules.core.record import Document, Step, steps_of
from app.rules.messages.kinds import POSITIONS


@dataclass(frozen=True)
class Message:
    id: str
    sent: Step
    steps: list[Step]

    @property
    def to(self) -> str:
        """Returns the addressee's name and position, for block 2."""
        return named(self.sent["data"].get("to_name", ""), POSITIONS[self.sent["data"]["to"]])

    @property
    def sender(self) -> str:
        """Returns the sender's name and position, for block 3."""
        return signed(self.sent)

    @property
    def subject(self) -> str:
        return str(self.sent["data"]["subject"])

    @property
    def deliveries(self) -> list[Step]:
        """Returns the first step from each addressee that shows that they have the message, oldest first."""
        first_by_author = {}
        # Going backwards, an author's earlier step replaces their later one.
        for step in reversed(self._by_addressees("message_delivered", "message_replied")):
            first_by_author[step["data"]["author"]] = step
        return sorted(first_by_author.values(), key=lambda step: step["at"])

    @property
    def replies(self) -> list[Step]:
        return self._by_addressees("message_replied")

    def is_from(self, who: Author) -> bool:
        return bool(who.id == self.sent["data"]["author"])

    def is_for(self, who: Author) -> bool:
        """Tells whether the message is addressed to someone, in person or by a position that they hold.

        It is never for its own sender, who may hold the same position.
        """
        if self.is_from(who):
            return False
        data = self.sent["data"]
        if "person" in data:
            return bool(who.id == data["person"])
        return data["to"] in who.roles

    def has_reached(self, who: Author) -> bool:
        return any(step["data"]["author"] == who.id for step in self.deliveries)

    def _by_addressees(self, *kinds: KindName) -> list[Step]:
        return [step for step in steps_of(self.steps, *kinds) if self._is_addressee(_author(step))]

    def _is_addressee(self, who: Author) -> bool:
        # A phone that joins again has a new id, and its reply may have been waiting on it.
        return self.is_for(who) or (who.name == self.sent["data"].get("to_name") and not self.is_from(who))


def message_in(document: Document | dict[str, Any]) -> Message | None:
    """Reads the message of a document. It is None while only a reply has arrived, as after a restore.

    The first one that the server received counts, so nothing sent later under its id can replace it.
    """
    sent = steps_of(document["steps"], "message_sent")
    if not sent:
        return None
    first_received = min(sent, key=lambda step: step["received"])
    return Message(document["id"], first_received, document["steps"])


def named(name: str, position: str) -> str:
    """Joins a name and a position with a comma. Either may be empty."""
    return ", ".join(part for part in (name, position) if part)


def signed(step: Step) -> str:
    """Returns the name and position of whoever wrote a message or a reply."""
    return named(step["by"], step["data"].get("position", ""))


def _author(step: Step) -> Author:
    return Author(step["data"]["author"], step["by"], frozenset(step["data"]["roles"]))

"""The desk's input for a time. It says what it understood, and has a doubtful reading confirmed before it is saved."""

from dataclasses import dataclass
from typing import Any

import wtforms
from flask import request

from app.desk.common import context
from app.rules.core import times, typed_time
from app.rules.core.field import Field
from app.rules.core.typed_time import Reading, Typed
from app.rules.demob import time_doubts
from app.rules.demob.time_doubts import About
from app.rules.engine.declaration import declared_field
from app.store import clock


@dataclass(frozen=True)
class FormTimes:
    """What a form's page knows that bears on its times."""

    about: About | None = None
    # The times that it opens with come from elsewhere and are not stored yet, so they are asked about if left alone.
    are_suggested: bool = False


class AskingField(wtforms.Field):
    """An input that can hold its form back until the tick box under a question is ticked."""

    declared: Field
    # What saving has asked.
    question: str | None = None
    is_confirmed = False

    def ask(self, question: str | None) -> None:
        """Fails validation, unless there is no question or it is the very one that was ticked."""
        self.question = question
        ticked = request.form.get(f"{self.name}-confirmed", "")
        # A browser may change the line breaks in a name.
        self.is_confirmed = bool(ticked) and ticked.split() == (question or "").split()
        if question and not self.is_confirmed:
            raise wtforms.ValidationError(question)


class TimeField(AskingField):
    """A clock typed any usual way, then a date that may be left out."""

    data: Any
    default: Any

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.form = options["_form"]

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = [*valuelist, "", ""][:2]

    def pre_validate(self, form: Any) -> None:
        """Holds the form back until a doubtful reading is confirmed."""
        reading = self._reading_if_any()
        if reading and self._is_new():
            self.ask(time_doubts.ask(self.declared, reading, self._about(), clock.now(), context.incident().zone))

    def value(self) -> str | None:
        """Returns the stamp that is meant, or None for a blank. A mistake raises a ValueError that says why."""
        try:
            reading = self._reading()
        except ValueError as error:
            raise ValueError(f"{self.declared.label} {error}.") from None
        return reading.at if reading else None

    def as_typed(self) -> Typed:
        typed, opened_with = Typed(*self.data), Typed(*self.default)
        is_kept = bool(typed.day) and typed.day == opened_with.day and typed.clock != opened_with.clock
        return typed._replace(kept=is_kept)

    def understood(self) -> str:
        """Says which day and length it understands; nothing for a blank or a mistake."""
        reading = self._reading_if_any()
        return typed_time.understood(self.declared, reading, clock.now(), context.incident().zone) if reading else ""

    def day_and_clock(self) -> str:
        reading = self._reading_if_any()
        return typed_time.day_and_clock(reading.at, clock.now(), context.incident().zone) if reading else ""

    def other_days(self) -> list[tuple[str, str]]:
        reading = self._reading_if_any()
        return typed_time.other_days(self.declared, reading, clock.now(), context.incident().zone) if reading else []

    def for_the_script(self) -> dict[str, Any]:
        """Returns what the page needs to say the same while the time is typed."""
        return {"field": declared_field(self.declared), "now": clock.now(), "zone": context.incident().zone}

    def _about(self) -> About:
        about: About | None = self.form.times.about
        timing = self.declared.timing
        if about is None and (timing.lifts_holds or timing.outside_visit_hours is not None):
            raise LookupError(f"A form with “{self.name}” must say whom it is about, in `form.times`.")
        return about or About()

    def _is_new(self) -> bool:
        """Whether it, or the start of its span, differs from what is stored."""
        if self.form.times.are_suggested:
            return True
        names = [name for name in (self.name, self.declared.timing.after) if name in self.form]
        return any(self.form[name].data != self.form[name].default for name in names)

    def _reading(self) -> Reading | None:
        typed = {each.name: each.as_typed() for each in self.form if isinstance(each, TimeField)}
        return typed_time.read(self.declared, typed, clock.now(), context.incident().zone)

    def _reading_if_any(self) -> Reading | None:
        try:
            return self._reading()
        except ValueError:
            return None


def time_as_typed(at: str | None) -> list[str]:
    """Returns a stamp as the clock and the date that the input shows."""
    return [times.show(at, context.incident().zone, pattern) for pattern in ("%H:%M", "%Y-%m-%d")]

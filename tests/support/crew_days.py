"""Seeded random days that make sense: crews arrive, work, move, are swapped, formed into teams, split and merged.

Beside the entries, a day keeps a clipboard of bodies, which shares no code with the timeline.
"""

from dataclasses import dataclass, field, replace
from uuid import UUID

from app.actions import swapping
from app.rules.core import times
from app.rules.core.roles import DESK, ROLES
from app.rules.engine.fold import blank_resource, fold_resource, in_order
from app.rules.engine.merging import owed_to_survivor
from app.rules.resources.headcount import Teams
from app.store.log import Draft
from tests.support.cast import at, author, entry, subject
from tests.support.days import PHONES, RACKS, folded

AT_THE_DESK = author(" ".join([*ROLES, DESK]), "Desk")
TURN_MINUTES = 30


@dataclass
class Line:
    """An engine or a person on their own, as a clipboard would have it."""

    name: str
    is_engine: bool
    unnamed: int = 0
    named: list = field(default_factory=list)
    team: str = ""
    rack: str = ""
    is_out: bool = False
    is_working: bool = False

    @property
    def people(self):
        return self.unnamed + len(self.named) + (not self.is_engine)

    @property
    def everyone(self):
        return [self.name, *self.named]


class CrewDay:
    def __init__(self, random, turns=30):
        self.random, self.entries, self.lines, self.minute = random, [], [], 0
        self.shift_hours = self.site_hours = 0.0
        self.done, self._numbers = [], iter(range(1, 1000))
        acts = [self._arrive_engine] * 2 + [self._arrive_person]
        usual = [self._arrive_engine, self._arrive_person, self._name_a_rider, self._go_out_or_in, self._merge]
        usual += [self._swap, self._swap, self._move, self._move, self._shift, self._shift, self._shift]
        usual += [self._form_a_team, self._split, self._recount]
        for act in [*acts, *random.choices(usual, k=turns)]:
            self._written = 0
            if act() is not False:
                self.done.append(act.__name__)
            self.minute += TURN_MINUTES
            self.shift_hours += sum(line.people for line in self.here if line.is_working) * TURN_MINUTES / 60
            self.site_hours += self.people * TURN_MINUTES / 60

    @property
    def here(self):
        return [line for line in self.lines if not line.is_out]

    @property
    def people(self):
        return sum(line.people for line in self.here)

    @property
    def now(self):
        return at(self.minute)

    def _pick(self, lines):
        lines = list(lines)
        return self.random.choice(lines) if lines else None

    def _engines(self):
        return [line for line in self.here if line.is_engine]

    def _write(self, kind, about, /, **data):
        """The entries of one save are a millisecond apart, as a phone's are."""
        if not self._written:
            self._phone = self.random.choice(PHONES)
        written = entry(AT_THE_DESK if kind == "merged" else self._phone, kind, self.minute, about, **data)
        stamp = times.later(written.at, milliseconds=self._written)
        entry_id = str(UUID(int=self.random.getrandbits(128)))
        self.entries.append(replace(written, id=entry_id, at=stamp, claimed=stamp, received=stamp))
        self._written += 1

    def _for_all(self, kind, line, /, **data):
        for name in line.everyone:
            self._write(kind, subject(name), **data)

    def _arrive_engine(self):
        line = Line(f"Engine {next(self._numbers)}", True, self.random.randint(2, 5))
        self.lines.append(line)
        self._write("checked_in", subject(line.name), name=line.name, kind="Engine", personnel=line.unnamed)
        for _ in range(self.random.randint(0, line.unnamed)):
            self._name_one(line)

    def _name_one(self, line):
        name = f"Rider {next(self._numbers)}"
        line.unnamed -= 1
        line.named.append(name)
        self._write("checked_in", subject(name), name=name, aboard=subject(line.name))

    def _name_a_rider(self):
        line = self._pick(line for line in self._engines() if line.unnamed)
        return self._name_one(line) if line else False

    def _arrive_person(self):
        self.lines.append(line := Line(f"Person {next(self._numbers)}", False))
        self._write("checked_in", subject(line.name), name=line.name)

    def _go_out_or_in(self):
        line = self._pick(self.lines)
        line.is_out, line.is_working = not line.is_out, False
        self._for_all("went_off_site" if line.is_out else "back_on_site", line)

    def _move(self):
        line = self._pick(self.here)
        if not line:
            return False
        line.rack = self.random.choice(list(RACKS))
        return self._for_all("status_changed", line, status="assigned", rack=line.rack)

    def _shift(self):
        line = self._pick(self.here)
        if not line:
            return False
        line.is_working = not line.is_working
        if line.is_working and self.random.random() < 0.5:
            return self._write("shift_started", subject(line.name))
        return self._for_all("shift_started" if line.is_working else "shift_ended", line)

    def _recount(self):
        line = self._pick(self._engines())
        if not line:
            return False
        line.unnamed = self.random.randint(0 if line.named else 1, 3)
        return self._write("crew_changed", subject(line.name), personnel=line.people)

    def _swap(self):
        line = self._pick(self._engines())
        if not line:
            return False
        teams = Teams(folded(self.entries))
        leaving = self.random.sample(line.named, self.random.randint(0, len(line.named)))
        swap = swapping.Swap(teams.by_id[subject(line.name)], [teams.by_id[subject(name)] for name in leaving])
        swap.going_home = self.random.random() < 0.6
        swap.unnamed_gained = self.random.randint(-line.unnamed, 1)
        arriving = [f"Relief {next(self._numbers)}" for _ in range(self.random.randint(1, 3))]
        for name in arriving:
            coming_in = [Draft("checked_in", subject(name), {"name": name})]
            swap.arriving.append(swapping.Arrival(blank_resource(subject(name)), coming_in))
        if known := self._take_someone(line):
            arriving.append(known)
            swap.arriving.append(swapping.Arrival(teams.by_id[subject(known)], [Draft("seen", subject(known), {})]))
        for draft in swapping.drafts(teams, RACKS, swap, frozenset(ROLES)):
            self._write(draft.kind, draft.subject, **draft.data)
        line.unnamed += swap.unnamed_gained
        line.named = [name for name in line.named if name not in leaving] + arriving
        if not swap.going_home:
            self.lines += [Line(name, False, rack=line.rack) for name in leaving]
        return None

    def _take_someone(self, joining):
        """Takes a person off another line of the clipboard, now and then."""
        other = self._pick(line for line in self.here if line is not joining and (line.named or not line.is_engine))
        if other is None or other.team or self.random.random() < 0.4:
            return None
        if not other.is_engine:
            if other.is_working and not joining.is_working:
                return None
            self.lines.remove(other)
            return other.name
        return other.named.pop() if other.people > 1 else None

    def _form_a_team(self):
        free = [line for line in self._engines() if not line.team]
        if len(free) < 2:
            return False
        name = f"Task force {next(self._numbers)}"
        self._write("checked_in", subject(name), name=name, formation="task_force")
        for line in self.random.sample(free, 2):
            line.team = name
            self._write("corrected", subject(line.name), team=subject(name))
        return None

    def _split(self):
        line = self._pick(line for line in self._engines() if line.team)
        if not line:
            return False
        team, line.team = line.team, ""
        self._write("corrected", subject(line.name), team=None)
        for name in line.named:
            self._write("corrected", subject(name), team=None)
        if not any(other.team == team for other in self.lines):
            self._write("crew_changed", subject(team), personnel=0)
        return None

    def _merge(self):
        """A second gate checks in one who is here under a new id, and the desk merges the two."""
        line = self._pick(line for line in self.here if not line.is_engine)
        if not line:
            return False
        twin = subject(f"Twin {next(self._numbers)}")
        self._write("checked_in", twin, name=line.name)
        self._write("merged", twin, into=subject(line.name))
        history = in_order(each for each in self.entries if each.subject == twin)
        self.entries += owed_to_survivor(fold_resource(history), history)
        return None

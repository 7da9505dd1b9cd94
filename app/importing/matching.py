"""Gives each row its subject: one that the log has, one from the roster, or a new one."""

from collections import Counter, defaultdict
from hashlib import sha256
from uuid import UUID

from msgspec import json

from app.access.keys import lasting_secret
from app.importing import identifiers
from app.importing.headings import LABELS
from app.importing.line import ImportLine, brief
from app.importing.register import Register, disagree, key, names_are_alike
from app.rules.core.short_code import ALPHABET

_TELLING = ("name", "agency", "member_id", "order_number", "contact")
# For each thing that a resource is found by, what must not differ.
_MUST_AGREE = {
    "order_number": ("member_id",),
    "member_id": ("agency",),
    "name": ("agency", "member_id", "order_number"),
}
_CODE_BITS = 30


class Matcher:
    """The surest signs are tried first on every row, so that a weak one cannot take another row's resource."""

    def __init__(self, log: str, here: Register, roster: Register) -> None:
        self._salt, self._here, self._roster = f"{lasting_secret('import')} {log}", here, roster
        self._taken: set[str] = set()

    def match(self, lines: list[ImportLine]) -> None:
        _leave_out_repeats(lines)
        lines = [line for line in lines if line.outcome != "left_out"]
        made = self._made_ids(lines)
        for line, subject in zip(lines, made, strict=True):
            self._take(line, [*self._coded(line), subject])
        for by in _MUST_AGREE:
            for register in (self._here, self._roster):
                for line in lines if register.by_id else ():
                    if not line.subject and by in line.fields:
                        self._find(line, by, register)
        for line, subject in zip(lines, made, strict=True):
            if not line.subject:
                line.subject = subject
                self._doubt_shared_number(line)
                self._note_namesake(line)
            else:
                self._doubt_another_kind(line)
        _doubt_namesakes(lines)
        _doubt_shared_numbers(lines)

    def _made_ids(self, lines: list[ImportLine]) -> list[str]:
        """The same row makes the same id each time, so it is known again even after its name is corrected."""
        seen: Counter[bytes] = Counter()
        made = []
        for line in lines:
            told = [line.code, *(key(name, line.fields.get(name, "")) for name in _TELLING)]
            subject = self._made_id(line, told, seen)
            while not line.code and self._is_anothers(line, subject):
                told += sorted(identifiers.of(line.fields).values())
                subject = self._made_id(line, told, seen)
            made.append(subject)
        return made

    def _made_id(self, line: ImportLine, told: list[str], seen: Counter[bytes]) -> str:
        digest = sha256(f"{self._salt} {told}".encode()).digest()
        seen[digest] += 1
        number = int.from_bytes(sha256(digest + str(seen[digest]).encode()).digest()[:16])
        if line.code:
            code = sum(ALPHABET.index(letter) << 5 * place for place, letter in enumerate(reversed(line.code)))
            number = number >> _CODE_BITS << _CODE_BITS | code
        return str(UUID(int=number, version=4))

    def _is_anothers(self, line: ImportLine, subject: str) -> bool:
        """Whether the id is that of a vehicle with the row's name and another plate, or the like."""
        found = self._here.survivor(subject)
        return found is not None and bool(identifiers.differing(line.fields, self._here.by_id[found].fields))

    def _coded(self, line: ImportLine) -> list[str]:
        """Among thousands, two may share a short code. Under another name, the rest must agree."""
        found = {
            subject: register.by_id[subject].fields
            for register in (self._roster, self._here)
            for subject in register.find(f"code {line.code}")
        }
        named = [subject for subject, fields in found.items() if not disagree(line.fields, fields, "name")]
        return named or [each for each in found if not disagree(line.fields, found[each], "kind", *_MUST_AGREE["name"])]

    def _take(self, line: ImportLine, subjects: list[str]) -> None:
        for subject in subjects:
            found = self._here.survivor(subject) or self._roster.survivor(subject)
            if found and found not in self._taken:
                line.subject = found
                self._taken.add(found)
                return
            if found == subject or not found:
                continue
            line.subject = found
            line.leave_out("it has been merged into a resource that another row stands for.")
            return

    def _find(self, line: ImportLine, by: str, register: Register) -> None:
        found = {each: register.by_id[each].fields for each in register.find(key(by, line.fields[by]))}
        fitting = [
            subject
            for subject, fields in found.items()
            if subject not in self._taken
            and not disagree(line.fields, fields, *_MUST_AGREE[by])
            and not identifiers.differing(line.fields, fields)
            and (by == "name" or names_are_alike(line.name, fields["name"]))
            and (register is self._here or register.by_id[subject].stage != "retired")
        ]
        fit = {each: sum(found[each].get(name) == line.fields.get(name, 0) for name in _TELLING) for each in fitting}
        for each in fitting:
            # A plate or the like that agrees outweighs all the rest.
            if identifiers.of(line.fields).keys() & identifiers.of(found[each]).keys():
                fit[each] += len(_TELLING)
        best = [subject for subject in fitting if fit[subject] == max(fit.values())]
        if len(best) > 1 and register is self._roster:
            line.doubt(f"{len(best)} on the roster could be this one, so it has none of their tags.")
            return
        if len(best) > 1:
            line.doubt(f"{len(best)} that Muster has could be this one. It is taken for the first.")
        self._take(line, best)

    def _doubt_shared_number(self, line: ImportLine) -> None:
        for by in ("order_number", "member_id"):
            for subject in self._here.find(key(by, line.fields.get(by, "")))[:1]:
                other = self._here.by_id[subject].fields
                is_another = disagree(line.fields, other, *_MUST_AGREE[by]) or identifiers.differing(line.fields, other)
                if subject not in self._taken and not is_another:
                    line.doubt(f"“{brief(other['name'])}” has the same {LABELS[by].lower()}. They may be one.")
                elif subject not in self._taken and by == "order_number":
                    line.doubt(f"“{brief(other['name'])}” has the same {LABELS[by].lower()}. Check both.")

    def _note_namesake(self, line: ImportLine) -> None:
        for subject in self._here.find(key("name", line.name)):
            label = identifiers.differing(line.fields, self._here.by_id[subject].fields)
            if label and subject not in self._taken:
                line.note(f"Muster has a “{brief(line.name)}” with another {label}. They are taken for two.")
                return

    def _doubt_another_kind(self, line: ImportLine) -> None:
        """Doubts a thing that is matched by little but its name, to one of another kind."""
        known = self._here.by_id.get(line.subject)
        if known is None or line.code or line.outcome == "left_out" or not identifiers.is_a_thing(line.fields):
            return
        other = known.fields
        is_proven = identifiers.of(line.fields).keys() & identifiers.of(other).keys()
        if not is_proven and disagree(line.fields, other, "kind"):
            line.doubt(
                "It is taken for the one that Muster has, of another kind. If they are two, give each its agency."
            )


def _leave_out_repeats(lines: list[ImportLine]) -> None:
    first: dict[object, ImportLine] = {}
    for line in (each for each in lines if each.outcome != "left_out"):
        told = sha256(json.encode([line.code, line.name if line.code else [line.fields, line.stage]]).lower()).digest()
        if (earlier := first.setdefault(told, line)) is not line:
            line.leave_out(f"it repeats row {earlier.number}.")


def _doubt_namesakes(lines: list[ImportLine]) -> None:
    first: dict[str, ImportLine] = {}
    for line in (each for each in lines if not each.code):
        other = first.setdefault(key("name", line.name), line)
        if other is line or identifiers.differing(line.fields, other.fields):
            continue
        if not disagree(line.fields, other.fields, *_MUST_AGREE["name"]):
            line.doubt(f"Row {other.number} has the same name. They are taken for two.")


def _doubt_shared_numbers(lines: list[ImportLine]) -> None:
    """Doubts rows of different names with one order number, or with one ID in one agency."""
    for by, label in (("order_number", "order number"), ("member_id", "ID")):
        sharing: dict[str, list[ImportLine]] = defaultdict(list)
        for line in lines:
            # A member may be listed under the number of its team.
            is_member = by == "order_number" and ("team" in line.fields or "aboard" in line.fields)
            if by in line.fields and not line.code and not is_member:
                agency = key("agency", line.fields.get("agency", "")) if by == "member_id" else ""
                sharing[key(by, line.fields[by]) + agency].append(line)
        for first, *rest in sharing.values():
            others = [line for line in rest if disagree(line.fields, first.fields, "name")]
            for line, other in [*((first, each) for each in others[:1]), *((each, first) for each in others)]:
                line.doubt(f"“{brief(other.name)}” in row {other.number} has the same {label}. Check both.")

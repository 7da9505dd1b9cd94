"""The grid of the ICS 215. Kinds of resource that do not fit across one page follow on another."""

from dataclasses import dataclass

from app.paper.iap import feet, heads
from app.paper.iap.blocks import Spare
from app.paper.iap.printing import Line, Printing
from app.paper.kit.marks import Answer
from app.paper.kit.nested import Abreast, Column, Turned, padded
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, title
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text

# Each field's heading and width.
_BEFORE = {
    "branch": ("3. Branch", 38),
    "rack": ("4. Division, Group, or Other", 52),
    "work": ("5. Work Assignment & Special Instructions", 132),
}
_AFTER = {
    "overhead": ("7. Overhead Position(s)", 58),
    "equipment": ("8. Special Equipment & Supplies", 64),
    "location": ("9. Reporting Location", 60),
    "arrival": ("10. Requested Arrival Time", 40),
}
_COUNTS = {"required": "Req.", "have": "Have", "need": "Need"}
_TOTALS = {
    "required": "11. Total Resources Required",
    "have": "12. Total Resources Have on Hand",
    "need": "13. Total Resources Need To Order",
}
_KINDS, _KIND_WIDTH, _LABEL_WIDTH = 12, 22, 28
_GRID = (_LABEL_WIDTH, *[_KIND_WIDTH] * _KINDS)
_LEFT, _RIGHT = ([width for _, width in columns.values()] for columns in (_BEFORE, _AFTER))
_LINES, _PITCH = 6, 14


@dataclass(frozen=True)
class Grid:
    # Those of this page's columns. An unused column's is empty.
    totals: list[Line]

    def head(self, printing: Printing) -> list[Piece]:
        before, after = ([heading for heading, _ in columns.values()] for columns in (_BEFORE, _AFTER))
        headings = [*before, "6. Resources", *(total.get("kind", "") for total in self.totals), *after]
        cells = [Turned(title(heading), 88) for heading in headings]
        return [*heads.usual(printing), Row(cells, (*_LEFT, *_GRID, *_RIGHT), padding=(1, 3), shade=LIGHT_SHADE)]

    def body(self, printing: Printing) -> list[Piece]:
        counts, rows = printing.lines("counts"), list[Row]()
        for task in _tasks(printing):
            # A division with several assignments is counted beside its first.
            ours = {count["kind"]: count for count in counts if count.get("rack") == task.get("rack")}
            counts = [count for count in counts if count.get("rack") != task.get("rack")]
            rows.append(self._line(Abreast, task, ours))
        rows += [self._line(_SpareLine, {}, {}) for _ in range(_LINES - len(rows))]
        for row in rows:
            row.grows = len(rows) == _LINES
        return [*rows]

    def _line(self, kind: type[Abreast], task: Line, counts: dict[str, Line]) -> Row:
        ours = [counts.get(total.get("kind", ""), {}) for total in self.totals]
        grid = Column(*(_numbers(Text(label, 7, align=CENTRE), ours, name, _GRID) for name, label in _COUNTS.items()))
        before, after = (
            [padded(Text(task.get(field, ""), 7.5, whole_words_to=6)) for field in side] for side in (_BEFORE, _AFTER)
        )
        return kind([*before, grid, *after], (*_LEFT, sum(_GRID), *_RIGHT), least=3 * _PITCH + 0.5)

    def foot(self, printing: Printing) -> list[Piece]:
        shares = (_LEFT[2] + _LABEL_WIDTH, *_GRID[1:])
        labels = {name: Text(label, 8, bold=True, align=RIGHT) for name, label in _TOTALS.items()}
        totals = Column(*(_numbers(label, self.totals, name, shares) for name, label in labels.items()))
        dated = Answer("Date/Time:", printing.when(printing.sheet.prepared_at))
        prepared = padded(title("14. Prepared by:"), *feet.preparer(printing), dated, gap=2)
        cells = [padded(title("ICS 215")), totals, prepared]
        return [Abreast(cells, (sum(_LEFT[:2]), sum(shares), sum(_RIGHT)), least=88)]


class _SpareLine(Abreast, Spare):
    pass


def grids(printing: Printing) -> list[Grid]:
    totals = printing.lines("totals")
    pages = [totals[start : start + _KINDS] for start in range(0, len(totals), _KINDS)] or [[]]
    return [Grid(page + [{}] * (_KINDS - len(page))) for page in pages]


def _tasks(printing: Printing) -> list[Line]:
    """A division that requires resources has a line, even before its work is written."""
    tasks = printing.lines("assignments")
    written = {task.get("rack") for task in tasks}
    counted = {count.get("rack"): count for count in printing.lines("counts") if count.get("rack") not in written}
    return [*tasks, *counted.values()]


def _numbers(label: Text, counts: list[Line], name: str, shares: tuple[int, ...]) -> Row:
    cells = [
        Text(str(count[name]), bold=name == "need" and count[name] > 0, align=CENTRE, whole_words_to=5)
        if count
        else Stack()
        for count in counts
    ]
    return Row([label, *cells], shares, padding=(2, 1), least=_PITCH, middle=True, grows=1)

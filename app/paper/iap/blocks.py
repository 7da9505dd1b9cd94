"""The kinds of block that the layouts are declared with. Their sizes are those of FEMA's blanks, in points."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from app.paper.iap.printing import Line, Pictures, Printing
from app.paper.kit.marks import Answer, Box, Ticks, yes_no
from app.paper.kit.pictures import Photo
from app.paper.kit.rows import Row, Stack, beside, column_headings, title
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import CENTRE, LEFT, Piece, Text
from app.store.photos import SIDE_LIMIT

Cell = Callable[[Printing, Line], Piece]
# What empty lines take of a page that they share with a paragraph.
_RULED_HEIGHT = 280


class Spare(Row):
    """An empty line of a table. It gives way if the form would not fit its page."""


class Headed(Stack):
    """What is carried to another page says which block it belongs to."""

    def __init__(self, heading: str, content: Piece, *, continued: bool = False) -> None:
        super().__init__(title(f"{heading} (continued):" if continued else f"{heading}:"), content, gap=2)
        self.heading, self.continued = heading, continued

    def cut(self, height: float) -> tuple[Piece | None, Piece | None]:
        head, rest = self.pieces[1].cut(height - self.pieces[0].height - self.gap)
        if not (head and rest):
            return (self, None) if head else (None, self)
        return Headed(self.heading, head, continued=self.continued), Headed(self.heading, rest, continued=True)


@dataclass(frozen=True)
class Prose:
    heading: str
    field: str
    tall: float
    size: float = 9.5

    def __call__(self, printing: Printing) -> list[Piece]:
        return [Row([Headed(self.heading, Text(printing.text(self.field), self.size))], least=30, grows=self.tall)]


@dataclass(frozen=True)
class Table:
    heading: str
    field: str
    # Each column's heading and share of the width, and its field or a cell of another kind.
    columns: tuple[tuple[str, float, str | Cell], ...]
    _: KW_ONLY
    # How many lines the blank has. With none given, it is ruled to the foot of the page.
    lines: int = 0
    pitch: float = 16

    def __call__(self, printing: Printing) -> list[Piece]:
        return self.of(printing, printing.lines(self.field))

    def of(self, printing: Printing, lines: list[Line]) -> list[Piece]:
        shares = [share for _, share, _ in self.columns]
        headings = column_headings([heading for heading, _, _ in self.columns], shares, 7.5)
        again = Stack(heading_row(f"{self.heading} (continued)"), headings)

        def row(kind: type[Row], line: Line) -> Row:
            cells = [(words(cell) if isinstance(cell, str) else cell)(printing, line) for _, _, cell in self.columns]
            return kind(cells, shares, padding=(3, 2), least=self.pitch, middle=True, under=again)

        rows = [row(Row, line) for line in lines or [{}]]
        empty: list[Row] = (
            [row(Spare, {}) for _ in range(self.lines - len(rows))]
            if self.lines
            else [Ruled(self.pitch, shares, _RULED_HEIGHT)]
        )
        return [heading_row(self.heading), headings, *rows, *empty]


def heading_row(heading: str) -> Row:
    return Row([title(f"{heading}:")], keep_with_next=True)


def words(*fields: str, bold: bool = False, align: float = LEFT) -> Cell:
    def cell(_: Printing, line: Line) -> Piece:
        text = " / ".join(str(line[field]) for field in fields if field in line)
        return Text(text, 8.5, bold=bold, align=align, whole_words_to=6.5)

    return cell


def moment(field: str) -> Cell:
    return lambda printing, line: Text(printing.when(line.get(field)), 8)


def ticked(field: str) -> Cell:
    return lambda _, line: Box(field in line)


def one_of(field: str, *choices: str) -> Cell:
    return lambda _, line: Ticks({choice: line.get(field) == choice for choice in choices})


def yes_over_no(field: str) -> Cell:
    return lambda _, line: Stack(*(Ticks({choice: line.get(field) == choice}) for choice in ("Yes", "No")), gap=1)


def trauma(_: Printing, line: Line) -> Piece:
    level = line.get("trauma", "")
    is_one = level.lower() not in ("", "no", "none", "n/a", "-")
    return Stack(Ticks({"Yes": is_one}), Text(f"Level: {level}", 8), gap=1)


def picture(photo: Pictures, photo_id: str, tallest: float) -> Piece:
    if jpeg := photo(photo_id):
        return Photo(jpeg, tallest, SIDE_LIMIT)
    return Text("A map was added, but the server does not have the picture. Upload it again.", align=CENTRE)


def sketch(printing: Printing) -> list[Piece]:
    drawn = picture(printing.photo, printing.text("map"), 400) if printing.text("map") else Stack()
    return [Row([Stack(title("4. Map/Sketch:"), drawn, gap=3)], padding=(4, 3), least=200, grows=440)]


@dataclass(frozen=True)
class SitePlan:
    number: int

    def __call__(self, printing: Printing) -> list[Piece]:
        answer = {"Yes": True, "No": False}.get(printing.text("site_plan"))
        required = yes_no(title(f"{self.number}. Site Safety Plan Required?"), answer)
        where = Answer("Approved Site Safety Plan(s) Located at:", printing.text("site_plan_at"))
        return [Row([Stack(required, where, gap=3)], padding=(4, 4))]


def aviation(printing: Printing) -> list[Piece]:
    label = "Aviation assets are used for rescue. If so, coordinate with Air Operations."
    return [Row([Ticks({label: "aviation" in printing.sheet.values})], padding=(4, 3))]


def enclosures(printing: Printing) -> list[Piece]:
    values, weather = printing.sheet.values, "Weather Forecast/Tides/Currents"
    by_hand = [label for label, field in (("ICS 207", "with_207"), (weather, "with_weather")) if field in values]
    held = {*values.get("included", []), *by_hand}
    lists = (("ICS 203", "ICS 204", "ICS 205", "ICS 205A", "ICS 206"), ("ICS 207", "ICS 208", "Map/Chart", weather))
    boxes = [Stack(*(Ticks({label: label in held}) for label in labels), gap=3) for labels in lists]
    names = [line["name"] for line in printing.lines("attachments")]
    others = [beside(Box(bool(name)), Text(name, 8), shares=(6, 94)) for name in names + [""] * (4 - len(names))]
    listed = beside(*boxes, Stack(Text("Other Attachments:", 8), *others, gap=3), shares=(19, 37, 44))
    return [Row([Headed("6. Incident Action Plan (the ticked items are included)", listed)], padding=(4, 3))]

"""The letterhead, labelled lines and tables that the papers of ordering share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import dotted
from app.paper.kit.pages import Side, Stationery, print_papers
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, column_headings
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.store.incidents import Incident

Paper = tuple[Stationery, Sequence[Side]]
Cell = str | Piece
SIZE = 9.5
# The height of a line that is filled in by hand.
WRITING = 20


@dataclass(frozen=True)
class Letterhead:
    incident: Incident
    office: dict[str, Any]
    preparer: Preparer

    def paper(self, title: str, reference: str, body: Sequence[Piece]) -> Paper:
        """The reference is on every page, so that a loose one finds its way back."""
        about = [Text(reference, 12, bold=True, align=RIGHT, tallest=30)]
        about.append(Text(dotted(self.incident.name, self.incident.number), 8, align=RIGHT, tallest=30))
        head = Row([issuer(self.office), Stack(*about)], rules="box", padding=(6, 4), middle=True)
        stationery = Stationery(title.upper(), letter, self.incident, self.preparer)
        return stationery, [Side(head, body, contact_line(self.office))]

    def nothing(self, title: str, words: str) -> Paper:
        return self.paper(title, "", [Row([Text(words, 12, align=CENTRE)], least=80, middle=True)])


def printed(title: str, papers: Iterable[Paper]) -> bytes:
    return print_papers(title, letter, papers)


def issuer(office: dict[str, Any]) -> Stack:
    plan = dotted(office.get("state"), office["plan"])
    return Stack(Text(office["office"], 12, bold=True, tallest=30), Text(plan, 8, tallest=30))


def contact_line(office: dict[str, Any]) -> Row:
    fax = office.get("fax") and f"Fax {office['fax']}"
    line = dotted(office["center"], office.get("address"), office.get("phone"), fax, office.get("email"))
    return Row([Text(line, 7.5, align=CENTRE, tallest=30)], padding=(6, 3))


def labelled(values: dict[str, str | None], share: float = 27) -> list[Row]:
    """A line for each, empty if it has no value."""
    return [
        Row([Text(label, 8.5, bold=True), Text(value or "", SIZE)], (share, 100 - share), padding=(6, 3), least=18)
        for label, value in values.items()
    ]


def prose(*paragraphs: str, size: float = SIZE) -> Row:
    return Row([Stack(*(Text(each, size) for each in paragraphs if each), gap=size * 0.6)], padding=(6, 7))


def written(heading: str, text: str | None) -> Row:
    """A box for a paragraph, with room to write one."""
    return Row([Stack(Text(heading, 8.5, bold=True), Text(text or "", SIZE))], padding=(6, 3), least=42)


def banner(words: str, *more: str) -> Row:
    lines = [Text(words, 16, bold=True, align=CENTRE), *(Text(each, 10, bold=True, align=CENTRE) for each in more)]
    return Row([Stack(*lines)], padding=(6, 6), shade=SHADE)


def section(heading: str) -> Row:
    return Row([Text(heading, 9, bold=True)], padding=(6, 3), shade=SHADE, keep_with_next=True)


def note(words: str) -> Row:
    return Row([Text(words, 8.5)], padding=(6, 4))


def table(columns: Mapping[str, float], lines: Iterable[Sequence[Cell]], at_least: int = 0) -> list[Row]:
    """Empty lines make it up to `at_least`."""
    shares = list(columns.values())
    headings = column_headings(list(columns), shares)
    rows = [Row([_cell(each) for each in line], shares, padding=(4, 3), under=headings) for line in lines]
    empty = [Row([Stack() for _ in shares], shares, least=WRITING, under=headings) for _ in range(at_least - len(rows))]
    return [headings, *rows, *empty]


def titled(heading: str, columns: Mapping[str, float], lines: Iterable[Sequence[Cell]], at_least: int = 0) -> list[Row]:
    """A table that says on each page which one it is."""
    headings, *rows = table(columns, lines, at_least)
    again = Stack(section(f"{heading} (continued)"), headings)
    return [section(heading), headings, *(replace(row, under=again) for row in rows)]


def _cell(content: Cell) -> Piece:
    return Text(content, 8.5, whole_words_to=7) if isinstance(content, str) else content

"""The table of lines that the daily sheet and the volunteers' report share."""

from collections.abc import Sequence

from app.paper.common.phrases import dotted, kind_and_type
from app.paper.kit.rows import LIGHT_SHADE, SHADE, Row, Stack
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.core.record import name_of
from app.rules.hours.day_lines import DayLine
from app.rules.hours.timebook import CHECK, Timebook

# Headings, with their widths.
COLUMNS = {
    "Name": 150,
    "In": 36,
    "Out": 36,
    "Hours": 38,
    "People": 38,
    "Person-hours": 48,
    "Place": 90,
    "Assignment": 110,
    "Note": 130,
}
KEY = (
    "Hours are those on site or remote, without time off site. A stay that runs past midnight goes on in the next day. "
    f"People are those that a line stands for and no other line does. A shaded line marked {CHECK} is in doubt."
)


def line_row(book: Timebook, line: DayLine, widths: Sequence[float], about: str = "", *more: Piece) -> Row:
    """Lays out one line. `about` goes under its name, and `more` are cells after the usual ones."""
    stay = line.stay
    member_of = line.parts[-1].span.member_of
    team = next((name_of(parent.tour) for span, parent in stay.memberships if span.member_of == member_of), "")
    name = [Text(line.name, 8.5, bold=True)]
    if under_it := dotted(about, kind_and_type(stay.fields), team and f"with {team}"):
        name.append(Text(under_it, 7))
    came, went = book.in_and_out(line)
    is_counted = line.people is not None
    cells = [
        Stack(*name),
        Text(came, 8, align=CENTRE),
        Text(went, 8, align=CENTRE),
        figure(f"{line.hours:,.2f}"),
        figure(f"{line.people:,}" if is_counted else ""),
        figure(f"{line.person_hours:,.2f}" if is_counted else ""),
        Text(line.place, 8, whole_words_to=6),
        Text(line.work, 8, whole_words_to=6),
        Stack(*(Text(note, 7, bold=note.startswith(CHECK)) for note in book.notes([line]))),
        *more,
    ]
    return Row(cells, widths, padding=(3, 2), least=16, middle=True, shade=LIGHT_SHADE if book.is_doubted(line) else 1)


def figure(text: str, bold: bool = False) -> Text:
    return Text(text, 8, bold=bold, align=RIGHT, whole_words_to=5)


def total_row(words: str, person_hours: str, widths: Sequence[float], after: Piece) -> Row:
    """Lays out a total, with its figure under the person-hours and `after` in the rest of the row."""
    column = list(COLUMNS).index("Person-hours")
    shares = (sum(widths[:column]), widths[column], sum(widths[column + 1 :]))
    cells = [Text(words, 9, bold=True), figure(person_hours, bold=True), after]
    return Row(cells, shares, padding=(3, 2), least=20, shade=SHADE, middle=True)

"""The index of the documentation package: what each file is, and what was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportlab.lib.pagesizes import letter

from app.paper.exports.catalogue import PAPERS
from app.paper.kit.pages import Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, band, block
from app.paper.kit.text import Text
from app.store.incidents import Incident


@dataclass(frozen=True)
class Contents:
    # The files of each export that the package has, by the export's name.
    paths: Mapping[str, Sequence[str]]
    used: set[str]
    # The exports that its reader may not have.
    private: set[str]
    # The operational periods that have a folder.
    periods: Sequence[int]
    has_photos: bool
    withholds_details: bool


def render(incident: Incident, contents: Contents, preparer: Preparer) -> bytes:
    stationery = Stationery("INDEX OF THE DOCUMENTATION PACKAGE", letter, incident, preparer)
    about = [block("Incident:", incident.name, incident.number), block("As of:", when(preparer.at, incident.zone))]
    used, unused, left_out, private = [], [], [], []
    for name, paper in PAPERS.items():
        if name in contents.private:
            private.append(paper.title)
        elif name not in contents.paths:
            left_out.append(paper.title)
        elif name in contents.used:
            used.append(_row(paper.title, paper.words, *contents.paths[name]))
        else:
            unused.append(_row(paper.title, paper.words, *contents.paths[name]))
    sections = {
        "Used at this incident": used,
        "The record behind them": _the_record(contents),
        "Also here, but not used at this incident": unused,
        "Left out, because this incident did not use them": _titles(left_out),
        "Left out, because whoever exported this may not read them": _titles(private),
    }
    body = []
    for heading, rows in sections.items():
        if rows:
            body += [band(heading, 9), *rows]
    return print_forms(stationery, [[Side(Row(about, (3, 1), least=30), body, Stack())]])


def _the_record(contents: Contents) -> list[Row]:
    rows = []
    if contents.periods:
        folders = [f"action-plans/period-{number:02}/" for number in contents.periods]
        rows.append(_row("Action plans", "Each period's plan, with every approved version of its forms.", *folders))
    if contents.has_photos:
        rows.append(_row("Photos", "From inspections and the road, and every map.", "photos/"))
    rows += [
        _row("The log", "Every entry that was recorded, with who made it and when. For programs.", "log/entries.jsonl"),
        _row("Held entries", "What reached the server and could not be used as it was.", "log/held.jsonl"),
        _row("The incident", "Its name, number and time zone. For programs.", "incident.json"),
        _row("Checksums", "To show that no file has been changed.", "SHA256SUMS"),
    ]
    if contents.withholds_details:
        rows.append(_row("What is withheld", "The private details that this copy lacks.", "WITHHELD.txt"))
    return rows


def _row(title: str, words: str, *paths: str) -> Row:
    cells = [Text(title, bold=True), Text(words), Text("\n".join(paths), 8)]
    return Row(cells, (145, 286, 125), padding=(4, 3))


def _titles(titles: list[str]) -> list[Row]:
    return [Row([Text("; ".join(titles) + ".")], padding=(4, 4))] if titles else []

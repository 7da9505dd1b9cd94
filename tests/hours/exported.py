"""Runs `muster export`, and reads back the file that it wrote."""

import csv
from io import BytesIO, StringIO

from click.testing import CliRunner
from openpyxl import load_workbook

from app.cli import main
from tests.support.reading import pdf_text


class Exported:
    def __init__(self, incident, folder):
        self.incident, self.folder = incident, folder
        # What the last command printed.
        self.said = ""

    def run(self, what, ending, *flags):
        arguments = ["export", what, "--incident", self.incident.id, "-o", str(self.folder / f"{what}.{ending}")]
        result = CliRunner().invoke(main, [*arguments, *flags], catch_exceptions=False)
        self.said = result.output
        return result.exit_code

    def file(self, what, ending, *flags):
        assert self.run(what, ending, *flags) == 0, self.said
        return (self.folder / f"{what}.{ending}").read_bytes()

    def rows(self, what, *flags):
        return list(csv.DictReader(StringIO(self.file(what, "csv", *flags).decode("utf-8-sig"))))

    def columns(self, what, *headings):
        return [tuple(row[heading] for heading in headings) for row in self.rows(what)]

    def text(self, what, *flags):
        return pdf_text(self.file(what, "pdf", *flags))

    def workbook(self, what, *flags, headings_row=6):
        """Gives each sheet's rows, by their headings."""
        sheets = {}
        for sheet in load_workbook(BytesIO(self.file(what, "xlsx", *flags))):
            headings, *rows = sheet.iter_rows(min_row=headings_row, values_only=True)
            sheets[sheet.title] = [dict(zip(headings, row, strict=True)) for row in rows if any(row)]
        return sheets

"""The blocks at the foot of every page of a form: who prepared it, and whether it is approved."""

from dataclasses import dataclass

from app.paper.common.signing import ELECTRONIC, drawn
from app.paper.iap.printing import Printing
from app.paper.kit.marks import Answer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, beside, title
from app.paper.kit.text import Piece, Text

_SIGNATURE_HEIGHT = 17


@dataclass(frozen=True)
class Prepared:
    number: int
    # For a form that says whose job it is.
    by: str = ""

    def __call__(self, printing: Printing) -> list[Piece]:
        heading = Stack(title(f"{self.number}. Prepared by:"), Text(self.by and f"({self.by})", 7))
        cells, shares = [heading, *preparer(printing)], (15, 26, 36, 23)
        return [Row(cells, shares, rules="box", padding=(3, 2), least=22, middle=True)]


def preparer(printing: Printing) -> list[Piece]:
    return [
        Answer("Name:", printing.text("prepared_by")),
        Answer("Position/Title:", printing.text("prepared_title")),
        _signature(printing.text("prepared_signature")),
    ]


def commander(printing: Printing) -> list[Piece]:
    """Left for a pen if somebody else approved the form."""
    approval = given if (given := printing.sheet.approval) and given.by_command else None
    signed = _signature(approval.signature, ELECTRONIC) if approval else _signature("")
    return [_approved("8. Approved by Incident Commander:", approval.name if approval else "", signed)]


def safety_officer(printing: Printing) -> list[Piece]:
    signed = _signature(printing.text("reviewed_signature"))
    return [_approved("8. Approved by (Safety Officer):", printing.text("reviewed_by"), signed)]


def _approved(heading: str, name: str, signed: Piece) -> Row:
    cells = [title(heading), Answer("Name:", name), signed]
    return Row(cells, (31, 40, 29), rules="box", padding=(3, 2), least=22, middle=True)


def _signature(strokes: str, otherwise: str = "") -> Piece:
    if not strokes:
        return Answer("Signature:", otherwise)
    cells = [Text("Signature:", 8), drawn(strokes, _SIGNATURE_HEIGHT)]
    return Row(cells, (38, 62), rules="none", padding=(0, 0), middle=True)


def last_line(printing: Printing, label: str, page_number: Text) -> Row:
    dated = Answer("Date/Time:", printing.when(printing.sheet.prepared_at))
    if not printing.sheet.form.in_plan:
        return Row([title(label), dated], (42, 58), least=19, middle=True)
    page = beside(title("IAP Page"), page_number, shares=(40, 60))
    return Row([title(label), page, dated], (21, 21, 58), least=19, middle=True)


def status_row(printing: Printing) -> Row:
    """It is not on FEMA's blanks, so it comes below their last line."""
    sheet, approval = printing.sheet, printing.sheet.approval
    if approval:
        words = f"Version {approval.version}, approved by {approval.name} on {printing.when(approval.at)}."
    else:
        words = "DRAFT, not approved. It shows the records as they stood when it was printed."
    said = Text(f"Operational period {sheet.period.number}. {words}", 8, bold=True, tallest=30)
    signed = drawn(approval.signature, _SIGNATURE_HEIGHT) if approval else Stack()
    return Row([said, signed], (85, 15), rules="box", shade=LIGHT_SHADE, middle=True)

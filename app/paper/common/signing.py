"""Who signed, and how that prints."""

from app.paper.kit.marks import Answer, Signature
from app.paper.kit.pages import Stationery, when
from app.paper.kit.rows import Row, Stack, beside, title
from app.paper.kit.text import Piece, Text
from app.rules.core.record import Step

ELECTRONIC = "Signed electronically"


def signer(step: Step) -> str:
    return str(step["data"].get("signed_by") or step["by"])


def approver(step: Step) -> str:
    """Who approved a release, and who passed the word on if it was relayed."""
    relayed = step["data"].get("approved_by")
    return f"{relayed} (recorded by {step['by']})" if relayed else step["by"]


def signature(step: Step, tall: float = 21) -> Piece:
    if strokes := step["data"].get("signature"):
        return Signature(strokes, tall)
    return Text(ELECTRONIC + ("" if signer(step) == step["by"] else f", entered by {step['by']}"), 7, tallest=50)


def drawn(strokes: str | None, tall: float) -> Piece:
    """For someone who is not the entry's author, and so has signed only if they drew."""
    return Signature(strokes, tall) if strokes else Stack()


def prepared_by(stationery: Stationery, form: str, heading: str = "Prepared by:") -> Row:
    """The foot of a landscape form."""
    preparer = stationery.preparer
    answers = beside(
        title(heading),
        Answer("Name:", preparer.name),
        Answer("Position/Title:", preparer.position),
        Answer("Signature:"),
        Answer("Date/Time:", when(preparer.at, stationery.incident.zone)),
        shares=(9, 25, 26, 24, 16),
    )
    return Row([title(form), answers], (8, 92), least=24, middle=True)

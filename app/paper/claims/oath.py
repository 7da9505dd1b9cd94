"""The claim's oath and the notary's certificate, left blank for the pen."""

from app.paper.kit.marks import Answer
from app.paper.kit.rows import Row, Stack, band, beside, title
from app.paper.kit.text import Piece, Text
from app.rules.claims.claim import Claim
from app.rules.core import money

_LINE_GAP = 13


def oath(claim: Claim) -> Piece:
    sworn = Text(
        f"I swear or affirm that I may make this claim for {claim.claimant}; that its items, which come to "
        f"{money.show(claim.total)}, are true and were incurred in aid of {claim.aided}; and that none of them "
        "has been paid or donated.",
        9,
    )
    signer = Stack(sworn, beside(Answer("Name:"), Answer("Title:")), _pair("Signature:", "Date:"), gap=_LINE_GAP)
    notary = Stack(
        _pair("State of", "County of"),
        Answer("Sworn to and signed before me on (date):"),
        Answer("Signature of notary public:"),
        _pair("Name:", "Commission expires:"),
        gap=_LINE_GAP,
    )
    seal = title("Notary's Stamp or Seal:")
    return Stack(
        band("OATH"), Row([signer], padding=(4, 7)), band("NOTARY"), Row([notary, seal], (2, 1), padding=(4, 9))
    )


def _pair(left: str, right: str) -> Row:
    return beside(Answer(left), Answer(right))

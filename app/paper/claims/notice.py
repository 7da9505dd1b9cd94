"""The notice of claim: itemized by date, sworn before a notary, with its receipts."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from reportlab.lib.pagesizes import letter

from app.paper.claims.oath import oath
from app.paper.common.phrases import counted, dotted
from app.paper.kit.pages import DATE, Side, Stationery, print_forms, when
from app.paper.kit.pictures import Photo
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, band, block, column_headings, title
from app.paper.kit.text import RIGHT, Piece, Text
from app.rules.claims.claim import Claim
from app.rules.claims.items import CATEGORIES, Item
from app.rules.core import money
from app.store.incidents import Incident

Photos = Callable[[str], bytes | None]
_COLUMNS = {"No.": 26, "Date": 58, "Order": 38, "Item": 222, "Quantity": 82, "Rate": 58, "Amount": 72}
_WIDTHS = list(_COLUMNS.values())
_ROOMY, _PHOTO_HEIGHT = (4, 5), 290


def render(incident: Incident, claims: list[Claim], office: dict[str, Any], preparer: Preparer, photo: Photos) -> bytes:
    """A missing rate makes it a draft, so that nobody swears to a total that leaves the hours out."""
    draft = any(item.lacks_rate for claim in claims for item in claim.items)
    stationery = Stationery("NOTICE OF CLAIM FOR REIMBURSEMENT", letter, incident, preparer, draft)
    forms = [_form(incident, claim, office, cache(photo)) for claim in claims]
    return print_forms(stationery, forms or [[_nothing(incident)]])


def _nothing(incident: Incident) -> Side:
    words = Text("There is nothing to claim: no resource has been sent on a deployment order.", 10)
    return Side(Row([block("Incident:", incident.name, incident.number)]), [Row([words], padding=_ROOMY)], Stack())


def _form(incident: Incident, claim: Claim, office: dict[str, Any], photo: Photos) -> list[Side]:
    head = Row(
        [
            block("Claimant:", claim.claimant),
            block("Aided Jurisdiction:", claim.aided),
            block("Incident:", incident.name, incident.number),
        ],
        least=30,
    )
    notice = [*_notice(claim, office), *_deployments(claim, incident.zone), *_summary(claim), *_notes(claim, photo)]
    items = [_row(number, item) for number, item in enumerate(claim.items, 1)]
    items_head = Stack(head, band("ITEMS, BY DATE"), column_headings(list(_COLUMNS), _WIDTHS))
    sides = [Side(head, [*notice, oath(claim)], Stack()), Side(items_head, [*items, _total(claim)], Stack())]
    receipts = list(_receipts(claim, photo))
    return [*sides, Side(Stack(head, band("RECEIPTS AND PHOTOS")), receipts, Stack())] if receipts else sides


def _notice(claim: Claim, office: dict[str, Any]) -> Iterator[Piece]:
    law = f" This claim is made under {office['claim_law']}." if office.get("claim_law") else ""
    plan = f" under the {office['plan']}" if office.get("plan") else ""
    words = (
        f"{claim.claimant} gave aid to {claim.aided}{plan}, and asks to be repaid {money.show(claim.total)} "
        f"for the costs that the following pages list by date.{law}"
    )
    dates = [f"{day:{DATE}}" if day else "" for day in (claim.earliest, claim.deadline)]
    to = block("To:", f"The Comptroller or Chief Fiscal Officer of {claim.aided}")
    yield Row([to, block("Earliest Cost:", dates[0]), block("To Be Served By:", dates[1])], (4, 1, 1), least=30)
    yield Row([Text(words, 10)], padding=_ROOMY)


def _deployments(claim: Claim, zone: str) -> Iterator[Piece]:
    shares = (3, 2, 2, 2, 2)
    yield column_headings(["Resource and Order", "Left Home", "Checked In", "Released", "Back Home"], shares)
    for each in claim.deployments:
        moments = (when(moment, zone) for moment in (each.left, each.arrived, each.released, each.home))
        yield Row([Text(dotted(each.name, "cancelled" if each.order.cancelled else "")), *map(Text, moments)], shares)
        for since, who in claim.passings.get(each.order.number, []):
            yield Row([Text(f"Responsibility for it passed to {who} at {when(since, zone)}.", 8)])


def _summary(claim: Claim) -> Iterator[Piece]:
    yield band("SUMMARY")
    for label, amount in claim.subtotals.items():
        yield Row([Text(label, 9), Text(money.show(amount), 9, align=RIGHT)], (5, 1))
    yield _total(claim, (5, 1))


def _total(claim: Claim, shares: tuple[float, float] = (sum(_WIDTHS[:-1]), _WIDTHS[-1])) -> Row:
    short = f", without {counted(len(claim.unpriced), 'item')} not yet priced" if claim.unpriced else ""
    amount = Text(money.show(claim.total), 10, bold=True, align=RIGHT, whole_words_to=6)
    return Row([Text(f"Total claimed{short}", 10, bold=True), amount], shares, shade=SHADE)


def _notes(claim: Claim, photo: Photos) -> Iterator[Piece]:
    if lacks := claim.lacks(photo):
        yield Row([Stack(title("Not Complete When Printed:"), *map(Text, lacks), gap=1)])
    if claim.doubles:
        doubts = [Text(double.words) for double in claim.doubles]
        yield Row([Stack(title("May Be Entered Twice, Not Settled When Printed:"), *doubts, gap=1)])


def _row(number: int, item: Item) -> Row:
    kind = "" if item.category == "loss" else CATEGORIES[item.category]
    amount = item.lack if item.amount is None else money.show(item.amount)
    figures = (item.measure, "" if item.rate is None else money.show(item.rate), amount)
    cells = [
        Text(str(number), 8, align=RIGHT, whole_words_to=5),
        Text(f"{item.day:{DATE}}"),
        Text(item.order),
        Stack(Text(item.what, 9), Text(dotted(kind, item.detail), 7.5)),
        *(Text(figure, align=RIGHT, whole_words_to=6) for figure in figures),
    ]
    return Row(cells, _WIDTHS)


def _receipts(claim: Claim, photo: Photos) -> Iterator[Row]:
    cells: list[Piece] = []
    for number, item in enumerate(claim.items, 1):
        amount = "" if item.amount is None else money.show(item.amount)
        for jpeg in map(photo, item.photos):
            shown = Photo(jpeg, _PHOTO_HEIGHT) if jpeg else Text("This photo has not arrived from the phone.")
            cells.append(Stack(title(dotted(f"Item {number}", f"{item.day:{DATE}}", item.what, amount)), shown, gap=3))
    for start in range(0, len(cells), 2):
        yield Row([*cells[start : start + 2], Stack()][:2], padding=_ROOMY)

"""What the desk's pages about property share: who has a number, and the entries that issue it and take it back."""

from typing import Any

from app.desk.common import context
from app.desk.common.formatting import few_names, when
from app.rules.core.record import name_of
from app.rules.core.search import plain
from app.rules.demob import lent_property
from app.rules.demob.lent_property import Loan, item_of, item_words
from app.rules.engine.kinds import KINDS
from app.store import lending
from app.store.log import Draft


def my_units() -> list[str]:
    """Lists the units for which this account lends."""
    return sorted(KINDS["property_issued"].writers & context.account().roles)


def with_number(number: str) -> list[list[Loan]]:
    """Lists the loans of each item that is out under this number. An item that was issued twice has two."""
    by_item: dict[lent_property.Item, list[Loan]] = {}
    for loan in lent_property.loans(lending.ever_issued(context.incident().id, number)):
        item = item_of(loan.issue["data"])
        if item and item.number == plain(number):
            by_item.setdefault(item, []).append(loan)
    return list(by_item.values())


def of_item(data: dict[str, Any]) -> list[Loan]:
    """Lists the loans of the item that an issue with this data would name."""
    item = item_of(data)
    for loans in with_number(item.number) if item else []:
        if item_of(loans[0].issue["data"]) == item:
            return loans
    return []


def holders_words(loans: list[Loan]) -> str:
    return few_names(list(dict.fromkeys(name_of(loan.holder) for loan in loans)))


def who_has_it(loans: list[Loan]) -> str:
    issue = loans[0].issue
    return f"{item_words(issue)} is with {holders_words(loans)}, since {when(issue['at'])}."


def one_item(unit: str, kind: str, number: str) -> dict[str, Any]:
    """Makes the data of an issue whose number is a serial number, whatever it looks like."""
    return {"unit": unit, "item": kind, "number": number, "quantity": 1}


def returns(loans: list[Loan]) -> list[Draft]:
    return [
        Draft("property_settled", holder["id"], {"issue": issue["id"], "outcome": "Returned"})
        for holder, issue in loans
    ]

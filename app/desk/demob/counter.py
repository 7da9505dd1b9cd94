"""The counter on the Property page: who is being served, its buttons and its answers. Scans go to `counter_scan.py`."""

from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.common import context
from app.desk.common.permissions import may_open, writers_of
from app.desk.demob import loans
from app.rules.core.entry import Entry
from app.rules.core.names import KindName
from app.rules.core.record import Resource, every_step, name_of
from app.rules.demob import lent_property
from app.rules.demob.lent_property import Loan, item_words
from app.rules.engine.kinds import KINDS
from app.store import lending, log, records
from app.store.log import Draft
from app.store.overview_cache import teams_of

blueprint = Blueprint("counter", __name__)
blueprint.add_app_template_global(lent_property.clash_words)
blueprint.add_app_template_global(lent_property.still_held)

KINDS_SAVED: tuple[KindName, ...] = ("property_issued", "property_settled")
_lenders = writers_of("property_issued")
_TILES = next([kind for kind, _ in each.choices] for each in KINDS["property_issued"].fields if each.name == "item")
_USUAL_KIND = {"communications": "Radio"}


@dataclass
class Counter:
    """Who is being served, and with what. The page's address and each of its forms carry it."""

    unit: str
    kind: str
    person: Resource | None
    # An item that was scanned and waits for a click, with the loans of each item that has its number.
    number: str = ""
    found: list[list[Loan]] = field(default_factory=list)
    # The entries that were just saved, and what they did.
    saved: list[str] = field(default_factory=list)
    done: list[str] = field(default_factory=list)

    @property
    def tiles(self) -> list[str]:
        return list(dict.fromkeys(filter(None, [*_TILES, self.kind])))

    def address(self, endpoint: str = "check_out.property_out", **changes: Any) -> str:
        values: dict[str, Any] = {"unit": self.unit, "item": self.kind or None}
        if self.person:
            values["r"] = self.person["id"]
        return url_for(endpoint, **(values | changes))

    def form_address(self, **changes: Any) -> str:
        return self.address("check_out.step", name="property_issued", back="property", **changes)

    def may_pass_on(self, item: list[Loan]) -> bool:
        """Whether there is a person to issue it to, who is not its only holder."""
        return self.person is not None and any(loan.holder["id"] != self.person["id"] for loan in item)


@blueprint.app_template_global()
def has_property_link() -> bool:
    """Whether Property is in the main menu, as it is for an account that lends and keeps no gate."""
    return may_open("check_out.property_out") and bool(loans.my_units()) and not may_open("gate.move")


@blueprint.app_template_global()
def has_property_tab() -> bool:
    """Whether Property is under Resources. Where people leave by ICS 221, it is under Demobilize."""
    return not has_property_link() and not context.leaves_by_ics221() and lending.has_lent(context.incident().id)


def as_shown() -> Counter | None:
    """Returns the counter with the answer to its last scan or click; None for an account that lends nothing."""
    if not loans.my_units():
        return None
    counter = asked_for()
    counter.number = request.args.get("number", "")
    counter.found = loans.with_number(counter.number)
    entries = _just_saved()
    counter.saved, counter.done = [entry.id for entry in entries], _what_was_done(entries)
    return counter


def asked_for() -> Counter:
    units = loans.my_units()
    unit = request.args["unit"] if request.args.get("unit") in units else units[0]
    subject = str(request.args.get("r", type=UUID))
    person = teams_of(context.incident().id, [subject]).by_id.get(subject)
    return Counter(unit, request.args.get("item") or _USUAL_KIND.get(unit, ""), person)


@blueprint.post("/property/take-back")
@_lenders
def take_back() -> ResponseReturnValue:
    """Takes back the item whose `issues` the page showed. With `pass_on`, it goes to the person at the counter."""
    counter, number = asked_for(), request.args.get("number", "")
    for item in loans.with_number(number):
        data = item[0].issue["data"]
        is_as_shown = [loan.issue["id"] for loan in item] == request.args.getlist("issues")
        if not is_as_shown or data["unit"] not in loans.my_units():
            continue
        drafts = loans.returns(item)
        if request.args.get("pass_on") and counter.person:
            issue = loans.one_item(data["unit"], data["item"], data["number"])
            drafts.append(Draft("property_issued", counter.person["id"], issue))
        return redirect(counter.address(done=save(drafts)))
    flash("Nothing was saved, because that item has changed hands since the page was opened.", "warn")
    return redirect(counter.address(number=number))


@blueprint.post("/property/undo")
@_lenders
def undo() -> ResponseReturnValue:
    entries = _just_saved()
    if entries:
        save([Draft("struck", each.subject, {"entry": each.id, "reason": "Undone at once"}) for each in entries])
        flash("Undone.")
    else:
        flash("Nothing was undone. That was undone already, or was saved by another account.", "warn")
    return redirect(asked_for().address())


def save(drafts: list[Draft]) -> list[str]:
    return log.write(context.incident().id, context.account().author, drafts)


def after_form(drafts: list[Draft], saved: list[str]) -> str:
    """Returns the Property page, with the answer to a form that was opened from it."""
    if drafts[-1].kind == "property_issued":
        return asked_for().address(item=drafts[-1].data["item"], done=saved)
    return asked_for().address(r=None, done=saved)


def _just_saved() -> list[Entry]:
    """Lists the entries that the address names as `done`, if they are this account's, of property, and not void."""
    found = []
    for entry_id in map(str, request.args.getlist("done", type=UUID)):
        for entry in records.entries_between(context.incident().id, entry_id, entry_id):
            is_mine = entry.kind in KINDS_SAVED and entry.author.id == context.account().author.id
            if is_mine and entry.id not in context.resource(entry.subject)["struck"]:
                found.append(entry)
    return found


def _what_was_done(entries: list[Entry]) -> list[str]:
    said = []
    for entry in entries:
        holder = context.resource(entry.subject)
        for issue in every_step(holder):
            if issue["id"] != entry.data.get("issue", entry.id):
                continue
            if entry.kind == "property_issued":
                said.append(f"{item_words(issue)} issued to {name_of(holder)}.")
            elif entry.data["outcome"] == "Returned":
                said.append(f"{item_words(issue)} taken back from {name_of(holder)}.")
            else:
                said.append(f"{item_words(issue)} of {name_of(holder)}: {entry.data['outcome'].lower()}.")
    return list(dict.fromkeys(said))

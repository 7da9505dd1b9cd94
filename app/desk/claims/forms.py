"""The forms that add to a claim."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.desk.claims.current import address_of, all_claims, claim_of, deployment_of, item_of, today
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.edit_form import keep_others_work
from app.desk.common.permissions import allow
from app.desk.common.time_input import FormTimes
from app.desk.ordering.current import ordering
from app.rules.claims import checks
from app.rules.claims.claim import Claim
from app.rules.claims.twice import described
from app.rules.core.field import Field, tiles
from app.rules.core.names import KindName
from app.rules.core.roles import COORDINATORS
from app.rules.core.search import plain
from app.rules.demob.time_doubts import About
from app.rules.engine.kinds import KINDS
from app.rules.ordering.cost_entries import SUBJECT
from app.store import log
from app.store.log import Draft

Values = dict[str, Any]
_PAPERS: dict[str, tuple[KindName, str]] = {
    "expense": ("claim_expense_logged", "Add an expense"),
    "mileage": ("claim_mileage_logged", "Add mileage"),
    "loss": ("claim_loss_reported", "Add a loss"),
}
# Their forms open with what is stored. The others only suggest.
_EDITS: tuple[KindName, ...] = ("claim_rates_set", "claim_loss_costed", "claim_travel_set")


def add_to(blueprint: Blueprint) -> None:
    guard, start = allow(*COORDINATORS), "/claims/<uuid:claim_id>/"
    forms: dict[str, Callable[..., ResponseReturnValue]] = {
        "rates": rates,
        "add/<any(expense, mileage, loss):what>": add,
        "cost": cost,
        "travel": travel,
        "responsibility": responsibility,
        "served": served,
    }
    for path, view in forms.items():
        blueprint.add_url_rule(start + path, view_func=guard(view), methods=["GET", "POST"])
    for action in (donate, count_both, withdraw):
        blueprint.add_url_rule(start + action.__name__, view_func=guard(action), methods=["POST"])


def rates(claim_id: object) -> ResponseReturnValue:
    claim = claim_of(claim_id)
    own = [each for each in all_claims() if plain(each.claimant) == plain(claim.claimant)]
    names = sorted({item.name for each in own for item in (*each.items, *each.donated)} - {""})
    *usual, exceptions = _typed("claim_rates_set")
    who, rate = exceptions.columns
    fields = [*usual, replace(exceptions, columns=(replace(who, choices=tiles(*names)), rate))]
    lead = "In dollars, for all this agency's claims at this incident. Enter 0 for what it does not charge."
    words = (f"Rates of {claim.claimant}", lead, "Save rates")
    about = {"claimant": claim.claimant}
    return _form(
        claim,
        "claim_rates_set",
        about,
        claim.rates.given,
        words,
        lambda v: checks.check_special_rates(v, names),
        fields,
    )


def add(claim_id: object, what: str) -> ResponseReturnValue:
    claim, (kind, title) = claim_of(claim_id), _PAPERS[what]
    lead = "For what came on paper. It goes on the claim to whoever was responsible on its date."
    about, shown = {"aided": claim.aided}, _only_order(claim)
    fields = [_order_choice(claim), *_typed(kind)]
    if "item" in request.args:
        item = item_of(claim)
        shown |= item.logged
        if what == "mileage" and item.category == "mile":
            title, about["finishes"] = "Finish a leg", item.entry
            fields = [replace(field, required=True) if field.name == "end" else field for field in fields]
    return _form(claim, kind, about, shown, (title, lead, "Add to the claim"), _check_paper, fields)


def cost(claim_id: object) -> ResponseReturnValue:
    item = item_of(claim := claim_of(claim_id))
    words = (f"Cost of: {item.what}, {item.day:%b %d}", item.detail, "Save cost")
    return _form(claim, "claim_loss_costed", {"item": item.key}, {"amount": item.cost}, words)


def travel(claim_id: object) -> ResponseReturnValue:
    sent = deployment_of(claim := claim_of(claim_id))
    lead = f"For the claim only. Leave a time blank to use the one on the record of {sent.name}."
    about, words = {"order": sent.order.number}, (f"Travel times of {sent.name}", lead, "Save travel times")
    shown = ordering().book.latest("claim_travel_set", **about)
    return _form(claim, "claim_travel_set", about, shown, words, lambda values: checks.check_travel_times(values, sent))


def responsibility(claim_id: object) -> ResponseReturnValue:
    sent = deployment_of(claim := claim_of(claim_id))
    to, since = _typed("responsibility_passed")
    fields = [replace(to, choices=tiles(*sorted({each.aided for each in all_claims()} - {claim.aided}))), since]
    lead = "Its costs from that moment go on a claim to the other jurisdiction."
    words = (f"Pass responsibility for {sent.name}", lead, "Pass responsibility")
    return _form(claim, "responsibility_passed", {"order": sent.order.number}, {}, words, fields=fields)


def served(claim_id: object) -> ResponseReturnValue:
    claim = claim_of(claim_id)
    words = ("Record as served", f"The sworn claim of {claim.claimant} to {claim.aided}.", "Record as served")
    shown = {"day": today(), "total": claim.total}
    return _form(
        claim, "claim_served", {"claim": claim.id}, shown, words, lambda v: checks.check_not_future(v, today())
    )


def donate(claim_id: object) -> ResponseReturnValue:
    item = item_of(claim := claim_of(claim_id))
    donated = "restore" not in request.args
    _write("claim_item_donated", {"claim": claim.id, "item": item.key, "donated": donated})
    return _back(claim, f"{item.what}, {item.day:%b %d}, is {'donated and left out' if donated else 'claimed again'}.")


def count_both(claim_id: object) -> ResponseReturnValue:
    claim = claim_of(claim_id)
    doubted = next((double for double in claim.doubles if double.item.key == request.args.get("item")), None)
    # One that came in after the page was drawn has not been answered for.
    others = [other for other in doubted.others if other.key in request.args.getlist("other")] if doubted else []
    if not doubted or not others:
        return _back(claim, "That was settled already.")
    _write("claim_both_counted", *({"one": doubted.item.entry, "other": other.entry} for other in others))
    return _back(claim, f"Counted as a cost of its own: {described(doubted.item)}.")


def withdraw(claim_id: object) -> ResponseReturnValue:
    claim = claim_of(claim_id)
    steps = [step for step in ordering().book.steps if step["id"] in request.args.getlist("entry")]
    if not steps:
        abort(404, "It is already removed.")
    _write("claim_entry_withdrawn", *({"entry": step["id"]} for step in steps))
    return _back(claim, f"Removed: {KINDS[steps[0]['kind']].label.lower()}.")


def _form(
    claim: Claim,
    kind: KindName,
    about: Values,
    shown: Values,
    words: tuple[str, str, str],
    check: Callable[[Values], Values | None] = lambda _: None,
    fields: list[Field] | None = None,
) -> ResponseReturnValue:
    """`words` are its title, its lead and its button. `check` may return the values to save in place of those typed."""
    form = form_for(fields or _typed(kind), shown)
    if kind in _EDITS:
        keep_others_work(form)
    tours = [sent.order.tour for sent in claim.deployments if sent.order.number == about.get("order")]
    form.times = FormTimes(About(tours))
    if form.validate_on_submit():
        with form.refusals():
            values = check(form.given()) or form.given()
            _write(kind, about | values)
            return _back(claim, f"Saved: {KINDS[kind].label.lower()}.")
    named = dict(zip(("title", "lead", "button"), words, strict=True))
    return render_template(
        "common/form_page.html", form=form, flat=True, back=url_for(".one", claim_id=claim.id), **named
    )


def _write(kind: KindName, *entries: Values) -> None:
    log.write(context.incident().id, context.account().author, [Draft(kind, SUBJECT, data) for data in entries])


def _back(claim: Claim, message: str) -> ResponseReturnValue:
    flash(message)
    g.pop("ordering", None)
    return redirect(address_of(claim))


def _typed(kind: KindName) -> list[Field]:
    return [field for field in KINDS[kind].fields if field.group]


def _check_paper(values: Values) -> None:
    checks.check_not_future(values, today())
    checks.check_odometer(values)


def _order_choice(claim: Claim) -> Field:
    choices = tuple((each.order.number, each.name) for each in claim.deployments)
    return Field("order", "Resource", "choice", required=True, choices=choices)


def _only_order(claim: Claim) -> Values:
    return {"order": claim.deployments[0].order.number} if len(claim.deployments) == 1 else {}

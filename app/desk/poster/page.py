"""The page that a poster opens. It needs no app, account or script, and knows of one resource at most."""

from itertools import count
from typing import Any

from flask import Blueprint, current_app, redirect, request
from werkzeug import Response
from werkzeug.exceptions import RequestEntityTooLarge

from app.access import own_codes, posters, throttle
from app.access.posters import Poster
from app.actions.poster import reporting
from app.actions.poster import visitor as visitors
from app.actions.poster.visitor import Visitor
from app.desk.common import remembering
from app.desk.common.permissions import public
from app.desk.poster import asking, drawing, form_token, refusals, speaking
from app.desk.poster.refusals import TurnedAway
from app.languages import N_
from app.rules.core.errors import RefusedError
from app.rules.core.record import name_of
from app.rules.core.search import plain
from app.store import log, poster_settings, records
from app.store.disk import DiskFullError
from app.store.log import Draft
from app.store.postgresql import UnavailableError

blueprint = Blueprint("here", __name__)

_BODY_LIMIT = 40_000


@blueprint.before_request
def _limit_the_body() -> None:
    request.max_content_length = _BODY_LIMIT


@blueprint.errorhandler(TurnedAway)
def _turn_away(refusal: TurnedAway) -> Response:
    return refusals.page(refusal.why)


@blueprint.errorhandler(RequestEntityTooLarge)
def _too_large(_: Exception) -> Response:
    return refusals.page("large")


@blueprint.errorhandler(DiskFullError)
@blueprint.errorhandler(RefusedError)
@blueprint.errorhandler(UnavailableError)
def _not_saved(error: Exception) -> Response:
    current_app.logger.warning("A poster's form was not saved: %s.", error)
    return refusals.page("fault")


@blueprint.get(f"{posters.PATH}<code>")
@public
def page(code: str) -> Response:
    """`form` asks for another form than the likeliest: `crew`, `details` or `code`."""
    poster = refusals.live_poster(code, _address())
    visitor, form = _remembered(poster), request.args.get("form")
    if visitor is None and form == "code":
        return drawing.code_form(poster)
    if visitor is None or (visitor.may_correct and (form or visitor.shown["presence"] == "expected")):
        return drawing.details_form(poster, visitor, asking.asked(poster.incident, visitor, form == "crew"))
    return drawing.own_page(poster, visitor)


@blueprint.post(f"{posters.PATH}<code>")
@public
def send(code: str) -> Response:
    """`do` is `in`, `out`, `correct`, `code` or `forget`. Without it, they are here."""
    poster = refusals.live_poster(code, _address())
    if form_token.is_from_another_site():
        raise TurnedAway("forged")
    action = request.form.get("do", "in")
    with log.exclusive(poster.incident):
        visitor = _remembered(poster)
        if visitor and form_token.was_drawn_for(poster.incident, visitor.id):
            return _for_a_visitor(poster, visitor, action)
        if form_token.was_drawn_for(poster.incident, "") and action == "code":
            return _recognise(poster)
        if form_token.was_drawn_for(poster.incident, "") and action == "in":
            return _for_a_newcomer(poster, visitor)
    return _back(said="old")


def _for_a_newcomer(poster: Poster, remembered: Visitor | None) -> Response:
    """Checks in a new resource. A name that is typed never finds another's record."""
    asked = asking.asked(poster.incident, None, request.form.get("form") == "crew")
    details = asked.read()
    if asked.mistakes:
        return drawing.details_form(poster, None, asked)
    if remembered and _is_the_same(remembered, details):
        # They had the blank form open twice.
        return _tap(poster, remembered, "in", reporting.coming_in(poster, remembered, {}))
    subject = form_token.derived_id("subject", *_who(details))
    if records.find(poster.incident, subject):
        sent_before = visitors.find(poster.incident, subject)
        response = _back(said="in" if sent_before and sent_before.shown["presence"] == "on_site" else "old")
    elif throttle.note_newcomer(poster.code, _address()):
        _save(poster, details["name"], "in", [Draft("checked_in", subject, details), *_acceptance(poster, subject)])
        response = _back(said="in")
    else:
        raise TurnedAway("busy")
    remembering.remember(response, poster.incident, subject)
    return response


def _for_a_visitor(poster: Poster, visitor: Visitor, action: str) -> Response:
    if action == "forget":
        response = _back()
        remembering.forget(response, poster.incident)
        return response
    if action == "out":
        return _tap(poster, visitor, action, reporting.going_out(visitor))
    details: dict[str, Any] = {}
    if "form" in request.form and visitor.may_correct:
        asked = asking.asked(poster.incident, visitor, request.form["form"] == "crew")
        details = asked.read()
        if asked.mistakes:
            return drawing.details_form(poster, visitor, asked)
    if action == "in":
        return _tap(poster, visitor, action, reporting.coming_in(poster, visitor, details))
    if action == "correct" and visitor.may_correct:
        return _tap(poster, visitor, action, reporting.correcting(visitor, details))
    return _back(said="fixed" if action == "correct" else "old")


def _tap(poster: Poster, visitor: Visitor, action: str, drafts: list[Draft]) -> Response:
    """Saves what a button does, unless this very form has been sent before."""
    first_id = _entry_id(visitor.id, action, 0)
    if any(entry.id == first_id for entry in records.entries_about(poster.incident, visitor.id)):
        # If it would act again, things have changed since, and they must not take it for done.
        return _back(said="old" if drafts else None)
    if not visitor.has_accepted(request.form.get("accepts", "")):
        drafts = drafts + _acceptance(poster, visitor.id)
    if drafts:
        if not throttle.note_tap(visitor.id):
            raise TurnedAway("busy")
        _save(poster, name_of(visitor.shown), action, drafts)
    return _back(said=action)


def _recognise(poster: Poster) -> Response:
    """Makes this phone stand for the resource whose code it has. That checks nobody in."""
    subject = own_codes.holder_of(poster.incident, request.form.get("code", ""))
    if subject is None or visitors.find(poster.incident, subject) is None:
        if not throttle.note_wrong_code(_address()):
            raise TurnedAway("busy")
        return drawing.code_form(poster, N_("That code is not known here. Check it, or check in without one."))
    response = _back()
    remembering.remember(response, poster.incident, subject)
    return response


def _acceptance(poster: Poster, subject: str) -> list[Draft]:
    """Lists the acceptance of the notice, if its box was ticked and its text is still the one that was shown."""
    settings = poster_settings.of(poster.incident)
    if not settings.notice or request.form.get("accepts") != settings.notice_version:
        return []
    return [Draft("notice_accepted", subject, {"version": settings.notice_version, "text": settings.notice})]


def _save(poster: Poster, name: str, action: str, drafts: list[Draft]) -> None:
    numbers = count()
    reporting.save(poster, name, drafts, lambda: _entry_id(drafts[0].subject, action, next(numbers)))


def _entry_id(subject: str, action: str, number: int) -> str:
    return form_token.derived_id("entry", subject, action, str(number))


def _who(details: dict[str, Any]) -> tuple[str, str]:
    return plain(details.get("name", "")), plain(details.get("leader", ""))


def _is_the_same(visitor: Visitor, details: dict[str, Any]) -> bool:
    return _who(dict(visitor.shown["fields"])) == _who(details)


def _remembered(poster: Poster) -> Visitor | None:
    subject = remembering.remembered(poster.incident)
    return visitors.find(poster.incident, subject) if subject else None


def _address() -> str:
    return request.remote_addr or ""


def _back(said: str | None = None) -> Response:
    return redirect(speaking.here(said=said), 303)

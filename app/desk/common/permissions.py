"""Who may open each page. A page that states no rule is open to nobody."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import abort, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.access.accounts import Account, special_roles
from app.desk.common import context
from app.rules.core.names import KindName
from app.rules.core.roles import CHIEFS, ROLES, UNITS
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import CONTACTS

View = TypeVar("View", bound=Callable[..., Any])
Rule = Callable[[Account], bool]

DESK_ROLES = {role: label for role, label in ROLES.items() if role not in ("kiosk", "member")}


def _guard(rule: Rule | None) -> Callable[[View], View]:
    def mark(view: View) -> View:
        view.rule = rule  # type: ignore[attr-defined]
        return view

    return mark


def allow(*roles: str) -> Callable[[View], View]:
    return _guard(lambda account: not account.roles.isdisjoint(roles))


def admins_or(*roles: str) -> Callable[[View], View]:
    return _guard(lambda account: account.admin or not account.roles.isdisjoint(roles))


def writers_of(*kinds: KindName) -> Callable[[View], View]:
    return allow(*(role for kind in kinds for role in KINDS[kind].writers))


def _has_a_job(account: Account) -> bool:
    """Whether the account is an administrator's, or has a role: a usual one, or one at any incident."""
    return account.admin or bool(account.roles) or any(special_roles(account).values())


public = _guard(None)
# An incident's pages also need a role at that incident: see `may_open`.
any_account = _guard(lambda account: True)
any_job = _guard(_has_a_job)
admins = _guard(lambda account: account.admin)
# Paperwork carries phone numbers.
paperwork_readers = allow(*CONTACTS.readers("paperwork"))
gatekeepers = writers_of("seen")
demobilizers = allow("demob", "command", "resources", "leader", *CHIEFS, *UNITS)


def may_open(endpoint: str) -> bool:
    rule = getattr(current_app.view_functions.get(endpoint), "rule", lambda account: False)
    if endpoint not in current_app.view_functions:
        return False
    of_an_incident = current_app.url_map.is_endpoint_expecting(endpoint, "incident_id")
    account = context.at_incident() if of_an_incident else context.signed_in()
    if account and of_an_incident and not account.roles and not account.admin:
        return False
    return rule is None or (account is not None and rule(account))


def enforce() -> ResponseReturnValue | None:
    view = current_app.view_functions.get(request.endpoint or "")
    if view is None or not view.__module__.startswith("app.desk.") or may_open(str(request.endpoint)):
        return None
    if context.signed_in():
        abort(403, "Your roles do not include this page. An administrator can change them.")
    if "HX-Request" in request.headers:
        abort(401)
    return redirect(url_for("sign_in.form", next=request.full_path.rstrip("?") if request.path != "/" else None))

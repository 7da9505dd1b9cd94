"""Adding and changing desk accounts."""

from uuid import UUID

from flask import Blueprint, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from wtforms import BooleanField, PasswordField
from wtforms.validators import InputRequired

from app.access import accounts
from app.desk.admin.sign_in import PASSWORD_HINT
from app.desk.common import context
from app.desk.common.declared_form import Boxes, DeclaredForm, form_for
from app.desk.common.edit_form import edit_form
from app.desk.common.permissions import DESK_ROLES, admins, any_account
from app.rules.core.errors import RefusedError
from app.store import incidents

blueprint = Blueprint("accounts", __name__)

_USUAL = "They apply at every incident. Tick none for someone who works at one incident only, then give roles there."
_ADMIN = "Administrator: starts incidents and manages accounts"


@blueprint.get("/accounts")
@admins
def everyone() -> str:
    return render_template(
        "admin/accounts.html", accounts={each: accounts.special_roles(each) for each in accounts.everyone()}
    )


@blueprint.route("/accounts/new", methods=["GET", "POST"])
@admins
def new() -> ResponseReturnValue:
    form = form_for(
        [accounts.NAME, accounts.USERNAME],
        password=PasswordField("Password", [InputRequired("Password is needed.")], description=PASSWORD_HINT),
        roles=Boxes("Usual roles", description=_USUAL, choices=DESK_ROLES),
        admin=BooleanField(_ADMIN),
    ).declared_first()
    if form.validate_on_submit():
        with form.refusals():
            password = form.password.data or ""
            made = accounts.create(**form.values, password=password, roles=form.roles.data, admin=form.admin.data)
            return _done(f"{made.name} can now sign in.")
    return _page("Add an account", form, "Add the account")


@blueprint.route("/accounts/<uuid:account_id>", methods=["GET", "POST"])
@admins
def change(account_id: UUID) -> ResponseReturnValue:
    account = accounts.find(str(account_id)) or abort(404, "There is no such account.")
    form = edit_form(
        [],
        {},
        roles=Boxes("Usual roles", description=_USUAL, choices=DESK_ROLES, default=list(account.roles)),
        admin=BooleanField(_ADMIN, default=account.admin),
        active=BooleanField("May sign in", default=account.active),
        password=PasswordField("New password", description="Leave it blank to keep the present one."),
    )
    if form.validate_on_submit():
        with form.refusals():
            mine = account.id == context.account().id
            if mine and not (form.admin.data and form.active.data):
                raise RefusedError("You cannot lock yourself out. Another administrator can change your account.")
            changed = accounts.change(account, form.roles.data, form.admin.data, form.active.data, form.password.data)
            if mine:
                context.start_session(changed)
            return _done(f"Saved the account of {account.name}.")
    return _page(account.name, form, "Save the account")


@blueprint.route("/accounts/<uuid:account_id>/at/<uuid:chosen>", methods=["GET", "POST"])
@admins
def at_incident(account_id: UUID, chosen: UUID) -> ResponseReturnValue:
    account = accounts.find(str(account_id)) or abort(404, "There is no such account.")
    incident = incidents.find(str(chosen)) or abort(404, "There is no such incident on this server.")
    hint = "With none ticked, the account cannot open this incident."
    roles = Boxes("Roles", choices=DESK_ROLES, default=list(accounts.roles_at(account, incident.id)), description=hint)
    form = edit_form([], {}, roles=roles)
    if form.validate_on_submit():
        accounts.set_roles_at(account, incident.id, None if set(form.roles.data) == account.roles else form.roles.data)
        return _done(f"Saved the roles of {account.name} at {incident.name}.")
    return _page(f"{account.name} at {incident.name}", form, "Save the roles")


@blueprint.route("/password", methods=["GET", "POST"])
@any_account
def password() -> ResponseReturnValue:
    me = context.account()
    form = form_for(
        [],
        present=PasswordField("Present password"),
        password=PasswordField("New password", description=PASSWORD_HINT),
    )
    if form.validate_on_submit():
        with form.refusals():
            if not accounts.sign_in(me.username, form.present.data or "") or not form.password.data:
                raise RefusedError("Give your present password and a new one.")
            context.start_session(accounts.change(me, me.roles, me.admin, me.active, form.password.data))
            flash("Your password is changed.")
            return redirect(url_for("incidents.home"))
    return render_template(
        "common/form_page.html", title="Change your password", form=form, button="Change it", back="/"
    )


def _page(title: str, form: DeclaredForm, button: str) -> str:
    return render_template("common/form_page.html", title=title, form=form, button=button, back=url_for(".everyone"))


def _done(message: str) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(".everyone"))

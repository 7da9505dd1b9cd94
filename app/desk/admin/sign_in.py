"""Signing in and out, and making the first account."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import PasswordField

from app.access import accounts, throttle
from app.desk.common import context
from app.desk.common.declared_form import form_for
from app.desk.common.permissions import public
from app.desk.common.return_address import on_this_server
from app.store.disk import DiskFullError

blueprint = Blueprint("sign_in", __name__)

PASSWORD_HINT = f"At least {accounts.PASSWORD_LENGTHS[0]} characters."
_NOT_ENDED = (
    "This browser is signed out, but the server's disk is full, so the server could not record it. "
    "If anyone else may have used this computer, free some space and then change your password."
)


@blueprint.route("/sign-in", methods=["GET", "POST"])
@public
def form() -> ResponseReturnValue:
    form = form_for([accounts.USERNAME], password=PasswordField("Password")).declared_first()
    if form.validate_on_submit():
        who = str(request.remote_addr), form.values["username"]
        if not throttle.may_try_password(*who):
            form.form_errors.append("Too many wrong passwords for that name. Try again in five minutes.")
            return render_template("admin/sign_in.html", form=form), 429
        if account := accounts.sign_in(form.values["username"], form.password.data or ""):
            context.start_session(account)
            return redirect(on_this_server(request.args.get("next", ""), url_for("incidents.home")))
        throttle.note_wrong_password(*who)
        form.form_errors.append("That username and password do not match an account.")
    return render_template("admin/sign_in.html", form=form, no_accounts=accounts.setup_token() is not None)


@blueprint.post("/sign-out")
@public
def sign_out() -> ResponseReturnValue:
    try:
        context.end_session()
    except DiskFullError:
        return render_template("common/error.html", title="Signed out here only", message=_NOT_ENDED), 507
    return redirect(url_for(".form"))


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@public
def first_account(token: str) -> ResponseReturnValue:
    if not accounts.is_setup_token(token):
        abort(404, "This link has been used, or is not complete. Sign in, or copy it again from the terminal.")
    password = PasswordField("Password", description=PASSWORD_HINT)
    form = form_for([accounts.NAME, accounts.USERNAME], password=password).declared_first()
    if form.validate_on_submit():
        with form.refusals():
            context.start_session(accounts.create_first(**form.values, password=form.password.data or ""))
            return redirect(url_for("incidents.home"))
    return render_template("admin/first_account.html", form=form)

"""The list of what needs a person, and reviewing its flags and held entries."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any
from uuid import UUID, uuid5

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.access.tags import mark_doubtful_tag
from app.desk.common import context, listing
from app.desk.common.declared_form import form_for, typed_fields
from app.desk.common.permissions import any_account, writers_of
from app.desk.overview import not_theirs
from app.desk.overview.action_items import Needs
from app.desk.resources import history
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import WITHHELD
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.record import Resource, name_of
from app.rules.engine import withholding
from app.rules.engine.kinds import KINDS, kind_named
from app.rules.engine.sending import LONG_AGO
from app.rules.engine.validation import admit
from app.rules.resources.wording import flag_words
from app.store import held, log, records
from app.store.held import Held
from app.store.log import Draft
from app.store.overview_cache import teams_of, up_to_date

blueprint = Blueprint("attention", __name__)

_reviewers = writers_of("reviewed")


@dataclass
class HeldLine:
    held: Held
    title: str
    resource: Resource | None
    details: list[tuple[str, str]]
    acceptable: bool
    partly_withheld: bool = False


@blueprint.get("/attention")
@any_account
def page() -> str:
    with up_to_date(context.incident().id) as cache:
        shown = listing.page_of(Needs(cache))
    return render_template("overview/attention.html", page=shown)


@blueprint.get("/held")
@_reviewers
def held_entries() -> str:
    lines = list(map(_line, held.everything(context.incident().id)))
    waiting, settled = ([line for line in lines if bool(line.held.outcome) == done] for done in (False, True))
    return render_template("overview/held.html", waiting=waiting, settled=settled)


@blueprint.route("/resources/<uuid:subject>/review", methods=["GET", "POST"])
@_reviewers
def review(subject: UUID) -> ResponseReturnValue:
    resource, flag = context.resource(subject), request.args.get("flag", "")
    if flag not in resource["flags"]:
        flash("That flag has cleared.")
        return redirect(url_for(".page"))
    if flag == NOT_THEIRS:
        return not_theirs.review(resource)
    form = form_for(typed_fields(KINDS["reviewed"].fields))
    if form.validate_on_submit():
        with form.refusals():
            data = {**form.given(), "flag": flag, "causes": resource["causes"][flag]}
            log.write(context.incident().id, context.account().author, [Draft("reviewed", resource["id"], data)])
            flash(f"Reviewed the flag on {name_of(resource)}.")
            return redirect(url_for(".page"))
    what, remedy = flag_words(flag, resource["presence"] == "gone")
    words = {"title": f"{name_of(resource)}: {what}", "lead": remedy, "back": url_for(".page")}
    entries = records.entries_about(context.incident().id, resource["id"])
    lines = history.lines(entries, teams_of(context.incident().id, history.named_in(entries)).by_id)
    return render_template("overview/review.html", resource=resource, history=lines, form=form, **words)


@blueprint.post("/held/<digest>/<any(accept, dismiss):verdict>")
@_reviewers
def settle(digest: str, verdict: str) -> ResponseReturnValue:
    log_id = context.incident().id
    kept = held.find(log_id, digest) or abort(404, "There is no such held entry.")
    if kept.outcome:
        flash(f"Nothing was saved: {kept.reviewed_by} has {kept.outcome} that entry already.", "warn")
        return redirect(url_for(".held_entries"))
    if verdict == "accept":
        if not _as_entry(kept):
            abort(403, "This entry is malformed, or beyond your own roles.")
        accepted = [_renamed(kept)]
        log.append(log_id, _vouched(kept), accepted, inspect=mark_doubtful_tag, all_or_nothing=True, sender=LONG_AGO)
    held.settle(log_id, digest, "accepted" if verdict == "accept" else "dismissed", context.account().name)
    flash("The entry is recorded." if verdict == "accept" else "The entry is dismissed. It stays readable below.")
    return redirect(url_for(".held_entries"))


def _vouched(kept: Held) -> Author:
    """An accepted entry keeps its time and its author's name, and stands on the reviewer's roles."""
    me = context.account()
    return replace(kept.author, name=f"{kept.author.name}, accepted by {me.name}", roles=me.roles)


def _renamed(kept: Held) -> Any:
    """Its own id may be the very thing that was wrong."""
    fresh = str(uuid5(UUID(context.incident().id), kept.digest))
    return kept.raw | {"id": fresh, "by": None} if isinstance(kept.raw, dict) else kept.raw


def _as_entry(kept: Held) -> Entry | None:
    with suppress(RefusedError):
        return admit(_renamed(kept), _vouched(kept), kept.received, context.incident().id)
    return None


def _line(kept: Held) -> HeldLine:
    raw = kept.raw if isinstance(kept.raw, dict) else {"data": kept.raw}
    kind, entry = kind_named(raw.get("kind")), _as_entry(kept)
    subject, named = _legible(raw.get("subject")).lower(), history.named_in([entry] if entry else [])
    resources = teams_of(context.incident().id, [subject, *named]).every
    shown = withholding.from_sent(raw, context.withheld("page"))
    details = list(history.details(entry.kind, entry.data, resources)) if entry else _as_sent(shown)
    title = kind.label if kind else "Unknown entry"
    return HeldLine(kept, title, resources.get(subject), details, entry is not None, shown != raw)


def _as_sent(raw: dict[str, Any]) -> list[tuple[str, str]]:
    """Enough of a malformed entry for a person to enter it again."""
    data = raw["data"] if isinstance(raw.get("data"), dict) else {"content": raw.get("data")}
    shown = {
        "time": raw.get("at"),
        **{
            name: value
            for name, value in data.items()
            if value != WITHHELD and not name.endswith(("signature", "tag", "seed", "badge"))
        },
    }
    return [(_legible(name).replace("_", " ").capitalize(), _legible(value)) for name, value in shown.items() if value]


def _legible(value: object) -> str:
    return str(value)[:2000].replace("\0", "").encode(errors="replace").decode()

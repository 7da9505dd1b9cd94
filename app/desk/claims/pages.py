"""The reimbursement claims, on the screen and as files."""

from functools import cache, partial

from flask import Blueprint, Response, render_template, request

from app.desk.claims import forms
from app.desk.claims.current import all_claims, claim_of, today
from app.desk.common import context
from app.desk.common.download import download
from app.desk.common.long_exports import long_export
from app.desk.common.permissions import allow
from app.desk.common.preparer import preparer
from app.desk.ordering.current import ordering
from app.paper.claims import notice as claim_paper
from app.rules.claims.claim import due_soon
from app.rules.claims.items import CATEGORIES, RATE_WORDS
from app.rules.core.roles import COORDINATORS
from app.sheets import claim_sheet
from app.store import photos

blueprint = Blueprint("claims", __name__)
forms.add_to(blueprint)


@blueprint.get("/claims")
@allow(*COORDINATORS)
def page() -> str:
    claims, day = all_claims(), today()
    return render_template(
        "claims/claims.html", claims=claims, due=due_soon(claims, day), today=day, has_photo=_photos()
    )


@blueprint.get("/claims/<uuid:claim_id>")
@allow(*COORDINATORS)
def one(claim_id: object) -> str:
    claim, day = claim_of(claim_id), today()
    return render_template(
        "claims/claim.html",
        claim=claim,
        due=due_soon([claim], day),
        today=day,
        has_photo=_photos(),
        book=ordering().book,
        CATEGORIES=CATEGORIES,
        RATE_WORDS=RATE_WORDS,
    )


@blueprint.get("/claims.<any(pdf, xlsx):ending>")
@allow(*COORDINATORS)
@long_export
def export(ending: str) -> Response:
    """Every claim, or the one that is named."""
    incident, named = context.incident(), request.args.get("claim")
    claims = [claim_of(named)] if named else all_claims()
    name = f"Claim of {claims[0].claimant} to {claims[0].aided}" if named else f"Claims {incident.name}"
    if ending == "xlsx":
        return download(claim_sheet.as_xlsx(incident, claims), name, ending)
    office = ordering().directory.office
    return download(claim_paper.render(incident, claims, office, preparer(), _photos()), name, ending)


def _photos() -> claim_paper.Photos:
    return cache(partial(photos.find, context.incident().id))

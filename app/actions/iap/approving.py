"""Approving a form freezes all that is on it, typed or filled in, as a numbered version."""

from dataclasses import replace

from app.actions.iap.editing import digest
from app.rules.core.documents import new_id
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.roles import DESK
from app.rules.iap.form import APPROVERS
from app.rules.iap.sheet import Approval, Sheet, frozen
from app.store import clock, log
from app.store.action_plans import ActionPlan, approvals_id
from app.store.log import Draft


def fingerprint(drafts: list[Sheet]) -> str:
    """Of what the approver was shown."""
    return digest([[draft.id, draft.values] for draft in drafts])


def approve(
    incident: str, author: Author, period: int, sheets: list[tuple[str, str]], signed: dict[str, str], seen: str = ""
) -> list[Sheet]:
    """`sheets` are forms with their racks, and `signed` may give a `name` and a `signature`. Gives the new versions.

    With `seen`, nothing is approved if any of them has changed since that fingerprint was taken.
    """
    if author.roles.isdisjoint(APPROVERS):
        raise RefusedError("Only Incident Command or the Planning Section Chief may approve a form.")
    with log.exclusive():
        plan = ActionPlan(incident, period)
        drafts = [plan.draft(name, rack) for name, rack in sheets]
        if seen and seen != fingerprint(drafts):
            raise RefusedError("It has changed since you opened it. Look at it again, then approve it.")
        name, signature = signed.get("name") or author.name, signed.get("signature") or ""
        approval = Approval(0, name, signature, clock.now(), "command" in author.roles)
        fresh = [_version(plan, draft, approval) for draft in drafts if is_unapproved(plan, draft)]
        log.write(
            incident,
            replace(author, roles=author.roles | {DESK}),
            [each for sheet in fresh for each in _entries(sheet)],
        )
    return fresh


def is_unapproved(plan: ActionPlan, draft: Sheet) -> bool:
    latest = plan.approved(draft.name, draft.rack)
    return latest is None or not latest.says_the_same_as(draft)


def _version(plan: ActionPlan, draft: Sheet, unnumbered: Approval) -> Sheet:
    approval = replace(unnumbered, version=len(plan.versions(draft.name, draft.rack)) + 1)
    return replace(draft, approval=approval, prepared_at=draft.prepared_at or approval.at)


def _entries(sheet: Sheet) -> list[Draft]:
    version = new_id("version")
    listed = {"sheet": sheet.id, "version": version, "form": sheet.name}
    parts = [Draft("form_frozen", version, {"part": part}) for part in frozen(sheet)]
    return [*parts, Draft("form_approved", approvals_id(sheet.period.number), listed)]

"""The Demobilization Plan's last section: the review checklist, who prepared it, and who approves it."""

from app.paper.common.signing import ELECTRONIC
from app.paper.kit.marks import Box, Signature
from app.paper.kit.pages import when
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, block, title
from app.paper.kit.text import Piece, Text
from app.rules.core.record import Plan, PlanSignature
from app.rules.demob.plan import missing_signatures
from app.rules.demob.plan_blocks import CHECKLIST

_SIGNERS = {"planning_chief": "Planning Section Chief", "command": "Incident Commander/Unified Command"}
_WIDTHS = (42, 38, 20)
_PADDING = (14, 3)


def signature_page(plan: Plan, zone: str) -> list[Row]:
    wanted: list[PlanSignature] = [{"role": r, "name": "", "signature": "", "at": ""} for r in missing_signatures(plan)]
    lines = sorted([*plan["signatures"], *wanted], key=lambda line: line["role"] != "planning_chief")
    prepared = [block("Name:", plan["prepared_by"]), block("Date/Time:", when(plan["prepared_at"], zone))]
    return [
        _subheading("Review checklist"),
        *(_check(words, name in plan["fields"]["checklist"]) for name, words in CHECKLIST.items()),
        _subheading("Prepared by"),
        Row(prepared, (sum(_WIDTHS[:2]), _WIDTHS[2]), padding=_PADDING, least=36),
        _subheading("Approved by"),
        *(_approval(line, zone) for line in lines),
    ]


def _subheading(text: str) -> Row:
    return Row([Text(text, 10, bold=True)], padding=_PADDING, shade=LIGHT_SHADE, keep_with_next=True)


def _check(words: str, ticked: bool) -> Row:
    return Row([Box(ticked), Text(words, 10)], (36, 520), rules="none", least=19, middle=True)


def _approval(line: PlanSignature, zone: str) -> Row:
    mark: Piece = Signature(line["signature"], 36) if line["signature"] else Text(ELECTRONIC if line["at"] else "")
    cells = [
        block(f"{_SIGNERS[line['role']]}:", line["name"]),
        Stack(title("Signature:"), mark, gap=2),
        block("Date/Time:", when(line["at"], zone)),
    ]
    return Row(cells, _WIDTHS, padding=_PADDING, least=56)

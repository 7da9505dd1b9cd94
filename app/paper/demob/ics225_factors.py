"""ICS 225 blocks 10 to 23: the thirteen factors, each with its score."""

from typing import Any

from app.paper.kit.marks import Box
from app.paper.kit.rows import Row, Stack, band, column_headings, title
from app.paper.kit.text import Text
from app.rules.demob.ics225_blocks import FACTORS, SCORES

# What each factor asks, by block number.
_QUESTIONS = {
    11: "Did they know the job, and share what they knew?",
    12: "Was the work done well, in full and on time?",
    13: "Did they look ahead and set sound priorities?",
    14: "Were people, time and supplies put to good use?",
    15: "Did they take changes and setbacks in their stride?",
    16: "Did they listen, and speak and write clearly?",
    17: "Did they help the team work as one?",
    18: "Did they look after the people around them?",
    19: "Did others know what was expected, and follow willingly?",
    20: "Were their decisions sound when it was hard?",
    21: "Did they see what was needed and act unasked?",
    22: "Did they stay fit and rested enough for the work?",
    23: "Did they keep themselves and others safe?",
}
_ORDER = sorted(SCORES, key=str.isdigit)
_WIDTHS = (226, 30, *[60] * 5)


def evaluation(data: dict[str, Any]) -> list[Row]:
    scores = [f"{score}\n{SCORES[score]}" if score.isdigit() else score for score in _ORDER]
    factors = [_factor(block, data.get(f"factor_{block}")) for block in FACTORS]
    return [band("10. Evaluation"), column_headings(["Rating Factors", *scores], _WIDTHS, 7), *factors]


def _factor(block: int, given: str | None) -> Row:
    label = Stack(title(f"{block}. {FACTORS[block]}"), Text(_QUESTIONS[block], 7))
    return Row([label, *(Box(score == given) for score in _ORDER)], _WIDTHS, middle=True)

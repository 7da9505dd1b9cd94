"""The 17 items of ICS 212, and the comments under them."""

from app.paper.common.phrases import counted
from app.paper.kit.marks import Box
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, band, column_headings, title
from app.paper.kit.text import Text
from app.rules.core.record import Step
from app.rules.demob.ics212_items import ITEMS
from app.rules.resources.defects import SAFETY_ITEMS

_RESULTS = ("Pass", "Fail", "N/A")
_WIDTHS = (178, 34, 34, 34, 276)


def headings() -> Row:
    return column_headings(("Inspection Items", *_RESULTS, "Comments"), _WIDTHS)


def findings(step: Step | None, unsafe: list[int]) -> list[Row]:
    """`unsafe` is what held the vehicle once this inspection was made."""
    comments: dict[int, list[str]] = {}
    for item, text in (step["data"].get("comments", {}) if step else {}).items():
        comments.setdefault(int(item), []).append(text)
    items = [_item(item, _result(item, step), comments.pop(item, [])) for item in ITEMS]
    return [*items, band("* Safety item: do not release until repaired"), _additional(step, comments, unsafe)]


def _result(item: int, step: Step | None) -> str:
    if step is None:
        return ""
    if item in step["data"]["failed"]:
        return "Fail"
    return "N/A" if item in step["data"].get("not_applicable", []) else "Pass"


def _item(item: int, result: str, comments: list[str]) -> Row:
    failed = result == "Fail"
    label = Text(f"{item}. {ITEMS[item]}{' *' if item in SAFETY_ITEMS else ''}", bold=failed)
    cells = [label, *(Box(result == each) for each in _RESULTS), Text(" ".join(comments), 8)]
    return Row(cells, _WIDTHS, least=15, middle=True, shade=LIGHT_SHADE if failed else 1)


def _additional(step: Step | None, on_unknown_items: dict[int, list[str]], unsafe: list[int]) -> Row:
    data = step["data"] if step else {}
    earlier = ", ".join(ITEMS[item] for item in unsafe if item not in data["failed"])
    notes = [
        earlier and f"STILL HELD by an earlier inspection that this inspector had not seen: {earlier}.",
        data.get("remarks", ""),
        *(f"Item {item}: {' '.join(texts)}" for item, texts in on_unknown_items.items()),
        f"{counted(len(data['photos']), 'photo')} attached." if data.get("photos") else "",
    ]
    return Row([Stack(title("Additional Comments:"), *map(Text, filter(None, notes)), gap=2)], least=40, grows=True)

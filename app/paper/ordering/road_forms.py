"""The mileage log, the expense report, and the reports of loss, damage or injury."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from app.paper.common.phrases import counted
from app.paper.kit.pages import day, when
from app.paper.kit.rows import Row
from app.paper.kit.text import RIGHT, Text
from app.paper.ordering.layout import Cell, section, table
from app.rules.core import money
from app.rules.core.record import Step, steps_of
from app.rules.ordering import road_logs
from app.rules.ordering.order_kinds import LOSSES
from app.rules.ordering.overlaps import MileageLog
from app.rules.ordering.road_logs import Leg

TITLE = "Road Logs"
_BY = {"Recorded by": 17}
_MILEAGE = {
    "Date": 11,
    "Vehicle": 16,
    "From and to": 24,
    "Odometer at start": 11,
    "Odometer at end": 11,
    "Miles": 10,
    **_BY,
}
_OVERLAPS = {
    "shared": "Miles shared with the leg {} are counted there.",
    "replaced": "Replaced by the leg {}.",
    "doubtful": "May be the same drive as the leg {}.",
}
_EXPENSES = {"Date": 11, "For": 16, "Paid to": 30, "Receipt": 11, "Amount": 15, **_BY}
_LOSSES = {
    "Date": 11,
    "What": 11,
    "To whom or what, and how": 35,
    "Photos": 11,
    "Cost, if known": 15,
    **_BY,
}


def rows(steps: list[Step], zone: str, mileage: MileageLog | None = None) -> list[Row]:
    """Lays out the three logs. `mileage` is the order's, which knows what the desk has settled about its legs."""
    mileage = mileage or MileageLog(road_logs.legs(steps))
    trips = sorted(mileage.legs, key=lambda leg: leg.day)
    expenses, losses = (_by_day(steps_of(steps, kind)) for kind in ("expense_logged", "loss_reported"))
    miles = sum(mileage.miles(leg) or 0 for leg in trips)
    spent = sum((Decimal(step["data"]["amount"]) for step in expenses), Decimal())
    return [
        *_log("Mileage log", _MILEAGE, [_trip(leg, mileage, zone) for leg in trips], f"{miles:,}"),
        *_log("Expense report", _EXPENSES, [_expense(step, zone) for step in expenses], money.show(spent)),
        section("Loss, damage and injury"),
        *table(_LOSSES, [_loss(step, zone) for step in losses], len(losses) or 4),
    ]


def _by_day(steps: list[Step]) -> list[Step]:
    return sorted(steps, key=lambda step: step["data"]["day"])


def _log(heading: str, columns: Mapping[str, float], lines: Sequence[Sequence[Cell]], total: str) -> list[Row]:
    *before, figure, by = columns.values()
    cells = [Text(words, bold=True, align=RIGHT, whole_words_to=6) for words in ("Total", total if lines else "", "")]
    return [
        section(heading),
        *table(columns, lines, len(lines) or 8),
        Row(cells, (sum(before), figure, by), padding=(4, 3)),
    ]


def _overlap_notes(leg: Leg, mileage: MileageLog) -> list[str]:
    return [_OVERLAPS[each.verdict].format(each.other.readings) for each in mileage.overlaps if each.leg is leg]


def _trip(leg: Leg, mileage: MileageLog, zone: str) -> list[Cell]:
    step, miles = leg.step, mileage.miles(leg)
    data = step["data"]
    readings = [_figure(f"{data[name]:,}" if data.get(name) is not None else "") for name in ("start", "end")]
    driven = f"{miles:,}" if miles is not None else "Open" if data.get("end") is None else "Check readings"
    return [
        day(data["day"]),
        data.get("vehicle", ""),
        "\n".join(filter(None, [data.get("route"), *_overlap_notes(leg, mileage)])),
        *readings,
        _figure(driven),
        _by(step, zone),
    ]


def _expense(step: Step, zone: str) -> list[Cell]:
    data = step["data"]
    amount = _figure(money.show(data["amount"]))
    return [day(data["day"]), data["category"], data.get("vendor", ""), _photos(step), amount, _by(step, zone)]


def _loss(step: Step, zone: str) -> list[Cell]:
    data = step["data"]
    cost = _figure(money.show(data["amount"]) if data.get("amount") else "")
    return [day(data["day"]), LOSSES[data["what"]], data["description"], _photos(step), cost, _by(step, zone)]


def _photos(step: Step) -> str:
    return counted(len(step["data"]["photos"]), "photo") if step["data"].get("photos") else "None"


def _figure(text: str) -> Text:
    return Text(text, align=RIGHT, whole_words_to=6)


def _by(step: Step, zone: str) -> str:
    return f"{step['by']}\n{when(step['at'], zone)}"

"""The overview cache's alerts as needs. Only those that a page shows are read and put into words."""

from collections.abc import Callable
from typing import cast

from app.desk.common.action_item import Need
from app.desk.common.formatting import when
from app.desk.demob.tasks import may_take
from app.desk.resources import team_questions
from app.rules.core.names import Flag, Hold
from app.rules.core.record import name_of
from app.rules.demob import lent_property
from app.rules.overview.alerts import Alert, Topic, alerts
from app.rules.resources.headcount import Teams
from app.rules.resources.wording import ROAD_ALARMS, flag_words, hold_words
from app.store.overview_cache import OverviewCache, teams_of


class Alerts:
    def __init__(self, survey: OverviewCache, topic: Topic) -> None:
        self.survey, self.topic = survey, topic

    def __len__(self) -> int:
        return self.survey.ledger.count("alert", self.topic)

    def __getitem__(self, part: slice) -> list[Need]:
        wanted = [key[-2:] for key in self.survey.ledger.under("alert", self.topic, part=part)]
        if not wanted:
            return []
        if self.topic == "namesake":
            teams = teams_of(self.survey.incident, (subject for pair in wanted for subject in pair))
            return [_namesakes(teams, *pair) for pair in wanted]
        teams = teams_of(self.survey.incident, (subject for subject, _ in wanted))
        raised = alerts(teams, self.survey.terms.limits, self.survey.now, self.survey.terms.racks)
        found = {(each.resource["id"], each.what): each for each in raised if each.topic == self.topic}
        if self.topic == "team":
            return [team_questions.need(teams, found[key].resource, key[1]) for key in wanted if key in found]
        return [_WORDS[self.topic](found[key]).among(teams) for key in wanted if key in found]


def _missing(alert: Alert) -> Need:
    need = Need(
        f"Reported missing at {when(alert.at)}", "Command must know, and start a search.", alert.resource, grave=True
    )
    return need.at("Found", "check_out.step", name="found", r=alert.resource["id"]) if may_take("found") else need


def _on_the_road(alert: Alert) -> Need:
    what, remedy = ROAD_ALARMS[alert.what]
    what += f", due {when(alert.at)}" if alert.at else ""
    return Need(what, remedy, alert.resource, grave=True).at("On the road", "road.page")


def _flag(alert: Alert) -> Need:
    resource, flag = alert.resource, cast(Flag, alert.what)
    what, remedy = flag_words(flag, resource["presence"] == "gone")
    if flag in ("released_with_holds", "held_after_release"):
        holds = dict.fromkeys(cast(Hold, cause.partition(" ")[2]) for cause in resource["causes"][flag])
        what += ": " + "; ".join(hold_words(hold)[0] for hold in holds)
    if flag == "issued_twice":
        what = lent_property.clash_words(resource)
    need = Need(what, remedy, resource, grave=flag == "unsafe_vehicle_released")
    if flag == "issued_twice":
        need.at("Property", "check_out.property_out", q=lent_property.clashes(resource)[0]["data"]["number"])
    if flag == "foreign_tag":
        need.at("Trust its server", "issuers.trust", subject=resource["id"])
    return need.at("Review", "attention.review", subject=resource["id"], flag=flag)


def _by_the_clock(alert: Alert) -> Need:
    resource = alert.resource
    if alert.what == "late":
        need = Need(f"Expected at {when(alert.at)}, and not here", "Call the leader or the home unit.", resource)
        return need.at("Check in", "check_in.page", subject=resource["id"])
    if alert.what == "not_back":
        need = Need("Out of service past its expected return", "Ask when it will be back.", resource)
    else:
        need = Need(alert.what, "Rest it, or mend its shifts if they are wrong.", resource)
    return need.at("Change status", "board.change", r=resource["id"])


def _namesakes(teams: Teams, one: str, other: str) -> Need:
    twin = name_of(teams.every[other])
    remedy = f"“{twin}” is listed too, so it may be counted twice. Merge them, or say that they differ."
    need = Need("Likely a duplicate", remedy, teams.every[one])
    return need.at("Compare", "duplicates.compare", one=one, other=other)


_WORDS: dict[str, Callable[[Alert], Need]] = {
    "missing": _missing,
    "road": _on_the_road,
    "flag": _flag,
    "clock": _by_the_clock,
}

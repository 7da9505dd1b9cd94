"""Chooses what is printed for an export of one period, and for the documentation package."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from app.paper.iap import forms, plan
from app.paper.kit.preparer import Preparer
from app.rules.iap.forms import FORMS
from app.rules.iap.sheet import Sheet
from app.store import action_plans, photos, records
from app.store.action_plans import ActionPlan
from app.store.incidents import Incident


@dataclass(frozen=True)
class Filing:
    incident: Incident
    period: ActionPlan
    preparer: Preparer

    def form(self, name: str) -> bytes:
        """As issued. With no division on the board, the ICS 204 is a blank."""
        sheets = [self.period.issued(name, rack) for rack in self.period.racks(name)]
        return self._printed(sheets or [Sheet(name, self.period.period, "", "", {}, "")])

    def whole(self) -> bytes:
        sheets = [self.period.issued(name, rack) for name, rack in self.period.contents()]
        map_id = self.period.issued("ics201").values.get("map")
        return plan.render(self.incident, sheets, map_id, self.preparer, self._photo)

    def files(self, without: Collection[str] = ()) -> Iterator[tuple[str, bytes]]:
        """Yields the whole plan, then each sheet that is kept of every form but those named."""
        yield "iap.pdf", self.whole()
        for name in FORMS:
            if name in without:
                continue
            for number, rack in enumerate(self._racks(name), 1):
                for sheet in self._kept(name, rack):
                    yield _file_name(sheet, number), self._printed([sheet])

    def _racks(self, name: str) -> list[str]:
        """With any that was written on before it was emptied or removed."""
        written = (rack for rack in self.period.operations["racks"] if self.period.document(name, rack))
        return list(dict.fromkeys([*self.period.racks(name), *written]))

    def _kept(self, name: str, rack: str) -> list[Sheet]:
        """Every approved version; and the draft, if there is none or it was typed on after the last."""
        versions = [action_plans.version(self.incident.id, each) for each in self.period.versions(name, rack)]
        document = self.period.document(name, rack)
        if versions and (document is None or document["last_at"] == versions[-1].prepared_at):
            return versions
        return [*versions, self.period.draft(name, rack)]

    def _printed(self, sheets: list[Sheet]) -> bytes:
        return forms.render(self.incident, sheets, self.preparer, self._photo)

    def _photo(self, photo_id: str) -> bytes | None:
        return photos.find(self.incident.id, photo_id)


def _file_name(sheet: Sheet, number: int) -> str:
    """The number keeps apart two racks whose names differ only in what a file's name cannot hold."""
    rack = [str(number), *re.findall("[a-z0-9]+", sheet.rack_name.lower()[:40])] if sheet.rack else []
    return "-".join([sheet.name, *rack, f"v{sheet.approval.version}" if sheet.approval else "draft"]) + ".pdf"


def periods_in_use(incident: str) -> list[int]:
    """Those with a form that was typed on or approved."""
    typed = {document["fields"]["period"] for document in records.documents(incident, "form")}
    firsts = (listed["steps"][0]["data"]["version"] for listed in records.documents(incident, "approvals"))
    return sorted(typed | {action_plans.version(incident, each).period.number for each in firsts})


def last_period(incident: str) -> int:
    """The next, or any later one that is being planned."""
    return max([ActionPlan(incident).period.number + 1, *periods_in_use(incident)])


def every_period(incident: Incident, preparer: Preparer, without: Collection[str] = ()) -> Iterator[tuple[str, bytes]]:
    for number in periods_in_use(incident.id):
        for name, pdf in Filing(incident, ActionPlan(incident.id, number), preparer).files(without):
            yield f"period-{number:02}/{name}", pdf

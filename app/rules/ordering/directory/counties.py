"""The county directory as it stands."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.record import Document
from app.rules.core.search import natural
from app.rules.ordering import checklists
from app.rules.ordering.directory import typing_tables
from app.rules.ordering.directory.county_authority import CONTACT, why_not
from app.rules.ordering.directory.typing_defaults import USUAL_TABLES
from app.rules.ordering.directory.typing_tables import Table

USUAL_OFFICE = {
    "plan": "Fire Mobilization and Mutual Aid Plan",
    "office": "State fire office",
    "center": "Fire Operations Center",
    "state_system": "State's number",
}


@dataclass(frozen=True)
class Directory:
    # The id of its log.
    log: str
    documents: list[Document]

    def of_type(self, document_type: str) -> list[Document]:
        kept = (each for each in self.documents if each["type"] == document_type and not each["fields"].get("removed"))
        return sorted(kept, key=lambda each: natural(each["fields"].get("name", "")))

    @property
    def office(self) -> dict[str, Any]:
        return USUAL_OFFICE | {name: value for each in self.of_type("office") for name, value in each["fields"].items()}

    @cached_property
    def counties(self) -> dict[str, Document]:
        return {county["id"]: county for county in self.of_type("county")}

    def departments(self, county: str) -> list[Document]:
        return [each for each in self.of_type("department") if each["fields"]["county"] == county]

    def units(self, county: str) -> list[dict[str, Any]]:
        """Each as a line of an answer."""
        departments = (department["fields"] for department in self.departments(county))
        return [{"agency": each["name"], **_offered(unit)} for each in departments for unit in each.get("units", [])]

    def coordinators(self, county: str) -> list[dict[str, Any]]:
        found = self.counties.get(county)
        return list(found["fields"].get("coordinators", [])) if found else []

    def line_of_authority(self, county: str) -> list[dict[str, Any]]:
        """Its own coordinators, then those tasked to cover it, who have the id of their `home` county."""
        covering = [
            each | {"home": home}
            for home, other in self.counties.items()
            for each in other["fields"].get("coordinators", [])
            if each.get("covers") == county
        ]
        return self.coordinators(county) + covering

    def acting(self, county: str) -> dict[str, Any]:
        return next((each for each in self.line_of_authority(county) if not why_not(each)), {})

    def in_authority(self, county: str) -> dict[str, Any]:
        """The name, title, phone and email of whoever acts for the county now. Empty if nobody can."""
        return {name: value for name, value in self.acting(county).items() if name in CONTACT}

    def reviews(self, county: str) -> list[Document]:
        """Of its plan, oldest first."""
        return [each for each in self.of_type("plan_review") if each["fields"]["county"] == county]

    @property
    def tables(self) -> dict[str, Table]:
        """By the name of the kind."""
        edited = (typing_tables.from_fields(each["fields"]) for each in self.of_type("typing_table"))
        return USUAL_TABLES | {table.kind: table for table in edited}

    @property
    def kinds(self) -> list[str]:
        return list(self.tables)

    def table_for(self, kind: str) -> Table | None:
        return typing_tables.for_kind(self.tables.values(), kind)

    def tables_for(self, kinds: list[str]) -> list[Table]:
        found = list(map(self.table_for, kinds))
        return [table for table in self.tables.values() if table in found]

    def least_staffing(self, kind: str, type_: str | None) -> int | None:
        table = self.table_for(kind)
        return table.least_staffing(type_) if table else None

    @property
    def checklists(self) -> dict[str, checklists.Checklist]:
        edited = {each["fields"]["checklist"]: each["fields"]["items"] for each in self.of_type("checklist")}
        return {key: usual._replace(items=edited.get(key, usual.items)) for key, usual in checklists.USUAL.items()}


def _offered(unit: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in unit.items() if name != "capabilities"}

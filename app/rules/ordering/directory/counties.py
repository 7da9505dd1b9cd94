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
        """Returns the documents of one type that are not removed, sorted by name."""
        kept = []
        for document in self.documents:
            if document["type"] == document_type and not document["fields"].get("removed"):
                kept.append(document)
        return sorted(kept, key=lambda document: natural(document["fields"].get("name", "")))

    @property
    def office(self) -> dict[str, Any]:
        """Returns the state office's names and numbers, with the usual names where none were entered."""
        office = dict(USUAL_OFFICE)
        for document in self.of_type("office"):
            office.update(document["fields"])
        return office

    @cached_property
    def counties(self) -> dict[str, Document]:
        return {county["id"]: county for county in self.of_type("county")}

    def departments(self, county: str) -> list[Document]:
        return [each for each in self.of_type("department") if each["fields"]["county"] == county]

    def units(self, county: str) -> list[dict[str, Any]]:
        """Returns the units of a county's departments, each as a line of an answer to an inquiry."""
        units = []
        for department in self.departments(county):
            for unit in department["fields"].get("units", []):
                units.append({"agency": department["fields"]["name"], **_without_capabilities(unit)})
        return units

    def coordinators(self, county: str) -> list[dict[str, Any]]:
        found = self.counties.get(county)
        return list(found["fields"].get("coordinators", [])) if found else []

    def line_of_authority(self, county: str) -> list[dict[str, Any]]:
        """Lists a county's own coordinators, then those tasked to cover it, who have the id of their `home` county."""
        covering = []
        for home in self.counties:
            for coordinator in self.coordinators(home):
                if coordinator.get("covers") == county:
                    covering.append(coordinator | {"home": home})
        return self.coordinators(county) + covering

    def acting(self, county: str) -> dict[str, Any]:
        """Returns the first coordinator in the county's line of authority who can act. Empty if nobody can."""
        for coordinator in self.line_of_authority(county):
            if not why_not(coordinator):
                return coordinator
        return {}

    def in_authority(self, county: str) -> dict[str, Any]:
        """Returns the name, title, phone and email of whoever acts for the county now. Empty if nobody can."""
        return {name: value for name, value in self.acting(county).items() if name in CONTACT}

    def reviews(self, county: str) -> list[Document]:
        """Returns the reviews of a county's plan, oldest first."""
        return [each for each in self.of_type("plan_review") if each["fields"]["county"] == county]

    @property
    def tables(self) -> dict[str, Table]:
        """Returns the typing tables by kind of resource. One that the office saved replaces the usual one."""
        tables = dict(USUAL_TABLES)
        for document in self.of_type("typing_table"):
            table = typing_tables.from_fields(document["fields"])
            tables[table.kind] = table
        return tables

    @property
    def kinds(self) -> list[str]:
        """Lists the kinds of resource that have a typing table."""
        return list(self.tables)

    def table_for(self, kind: str) -> Table | None:
        return typing_tables.for_kind(self.tables.values(), kind)

    def tables_for(self, kinds: list[str]) -> list[Table]:
        """Returns the typing tables that these kinds go by, each once, in the directory's order."""
        found = [self.table_for(kind) for kind in kinds]
        return [table for table in self.tables.values() if table in found]

    def least_staffing(self, kind: str, type_: str | None) -> int | None:
        """Returns the fewest people that a resource of this kind and type may have, if a table says."""
        table = self.table_for(kind)
        return table.least_staffing(type_) if table else None

    @property
    def checklists(self) -> dict[str, checklists.Checklist]:
        """Returns every checklist by its key, with the office's own items where it has replaced the usual ones."""
        edited = {each["fields"]["checklist"]: each["fields"]["items"] for each in self.of_type("checklist")}
        lists = {}
        for key, usual in checklists.USUAL.items():
            lists[key] = usual._replace(items=edited.get(key, usual.items))
        return lists


def _without_capabilities(unit: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in unit.items() if name != "capabilities"}

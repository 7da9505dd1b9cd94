"""The county directory as it stands."""

from dataclasses import dataclass
from typing import Any

from app.rules import checklists
from app.rules.record import Document
from app.rules.search import natural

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

    @property
    def counties(self) -> dict[str, Document]:
        return {county["id"]: county for county in self.of_type("county")}

    def departments(self, county: str) -> list[Document]:
        return [each for each in self.of_type("department") if each["fields"]["county"] == county]

    def units(self, county: str) -> list[dict[str, Any]]:
        """Each as a line of an answer."""
        departments = (department["fields"] for department in self.departments(county))
        return [{"agency": each["name"], **unit} for each in departments for unit in each.get("units", [])]

    def in_authority(self, county: str) -> dict[str, Any]:
        """The name, title, phone and email of whoever acts for the county now. Empty if nobody is listed."""
        listed = self.counties[county]["fields"].get("coordinators", []) if county in self.counties else []
        return next(iter(listed), {})

    @property
    def checklists(self) -> dict[str, checklists.Checklist]:
        edited = {each["fields"]["checklist"]: each["fields"]["items"] for each in self.of_type("checklist")}
        return {key: usual._replace(items=edited.get(key, usual.items)) for key, usual in checklists.USUAL.items()}

"""A form's questions of what a resource is: its kind, and its class where the kind does not tell."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from app.desk.common.declared_form import DeclaredForm, form_for
from app.rules.core.field import Field, tiles
from app.rules.resources.resource_kinds import class_of_kind, kind_key
from app.rules.resources.vocabulary import KNOWN_KINDS
from app.store import agency_kinds


def form_about_a_resource(
    fields: Iterable[Field], values: Mapping[str, Any] | None = None, **more: Any
) -> DeclaredForm:
    """Builds a form whose Kind suggests the agency's kinds, then all that Muster knows."""
    names = dict.fromkeys([*(kind.name for kind in agency_kinds.listed()), *sorted(KNOWN_KINDS)])
    suggesting = [replace(field, choices=tiles(*names)) if field.name == "kind" else field for field in fields]
    form = form_for(suggesting, values, **more)
    form.resource_class.choices = {**form.resource_class.choices, "": "As its kind says"}
    return form


def is_class_told(form: DeclaredForm) -> bool:
    """Whether a valid form says what the resource is. If it does not, the form now asks."""
    kind = form.values["kind"]
    if not kind or form.values["resource_class"] or form.values.get("formation") or _is_known(kind):
        return True
    form.resource_class.errors = [f"Muster does not know what “{kind}” is. Choose under “What it is”."]
    return False


def changes_from(form: DeclaredForm, seen: Mapping[str, Any]) -> dict[str, Any]:
    """What the person changed, with all that must change when a resource turns out to be something else."""
    changes = form.changes_from(seen)
    kind = form.values["kind"]
    if "kind" in changes and "resource_class" not in changes and seen.get("resource_class"):
        # The class that was given went with the old kind, unless the new one tells nothing.
        changes["resource_class"] = None if kind and _is_known(kind) else seen["resource_class"]
    if seen.get("vehicle") is not None and (changes.get("kind") or changes.get("resource_class")):
        changes["vehicle"] = None
    return changes


def _is_known(kind: str) -> bool:
    return bool(class_of_kind(kind)) or kind_key(kind) in agency_kinds.own_classes(agency_kinds.listed())

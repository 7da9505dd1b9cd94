"""Reads the tables of old and new names."""

from pathlib import Path


def _rows(table: str) -> list[list[str]]:
    lines = Path(__file__).with_name(table).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines[1:]]


def modules() -> dict[str, str]:
    """Maps each old module path to its path now."""
    return dict(_rows("modules.tsv"))


def names() -> dict[str, dict[str, tuple[str, str]]]:
    """Maps a module, then a name that it once had, to the module and name of that thing now."""
    found: dict[str, dict[str, tuple[str, str]]] = {}
    for module, old_name, module_now, name_now in _rows("names.tsv"):
        found.setdefault(module, {})[old_name] = (module_now, name_now)
    return found


def members() -> dict[str, list[tuple[str, str, str]]]:
    """Maps a module to the renamed members of its classes: the class, the old name and the name now."""
    found: dict[str, list[tuple[str, str, str]]] = {}
    for module, class_name, old_name, name_now in _rows("members.tsv"):
        found.setdefault(module, []).append((class_name, old_name, name_now))
    return found

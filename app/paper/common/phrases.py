"""Small turns of phrase that several forms share."""

from collections.abc import Sequence

from app.rules.core.resource_fields import ResourceFields


def counted(number: float, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def people(number: int) -> str:
    return counted(number, "person", "people")


def dotted(*parts: str | None) -> str:
    return " · ".join(filter(None, parts))


def sentence(text: str) -> str:
    """Typed text with a full stop, unless it has an ending already."""
    return text if not text or text.endswith((".", "!", "?")) else f"{text}."


def kind_and_type(fields: ResourceFields) -> str:
    size = fields.get("type", "")
    return dotted(fields.get("kind"), f"Type {size}" if size.isdigit() else size)


def clipped(text: str, most: int) -> str:
    """Returns the text in at most that many characters, with an ellipsis if it was cut."""
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def first_few(names: Sequence[str], room: int) -> str:
    """Joins as many names as fit in about that many characters, and counts the rest."""
    listed: list[str] = []
    for name in names:
        if listed and len("; ".join([*listed, name])) > room:
            listed.append(f"and {len(names) - len(listed):,} more")
            break
        listed.append(clipped(name, room))
    return "; ".join(listed)

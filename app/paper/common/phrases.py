"""Small turns of phrase that several forms share."""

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

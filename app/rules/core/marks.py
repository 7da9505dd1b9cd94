"""The server's marks on an entry that raise no flag by themselves.

A fold sees one subject's entries and nothing else, so the write path notes on an entry what the incident's settings
were when it was made. A later change of setting then rejudges nothing.
"""

from urllib.parse import quote, unquote

# On a check-in made while the mobilization plan was active. It is a flag for as long as there is no order.
ORDER_WANTED = "order_wanted"
# On a check-out made while people left by ICS 221. Its step has data of the same name.
BY_ICS221 = "by_ics221"
# Followed by a class, on an entry that names one of the agency's own kinds.
CLASS = "class:"
# Followed by what its subject was known as. It names a resource whose check-in is lost, or has yet to arrive.
NAME = "name:"


def is_a_flag(mark: str) -> bool:
    return mark not in (ORDER_WANTED, BY_ICS221) and not mark.startswith((CLASS, NAME))


def name_mark(name: str) -> str:
    """Makes the mark that holds a name. Marks are stored with spaces between them, so it has none."""
    return NAME + quote(name)


def marked_name(marks: tuple[str, ...]) -> str | None:
    """Returns the name that an entry's marks hold, if they hold one."""
    for mark in marks:
        if mark.startswith(NAME):
            return unquote(mark.removeprefix(NAME))
    return None


def marked_class(marks: tuple[str, ...]) -> str | None:
    """Returns the class of resource that an entry's marks name, if they name one."""
    for mark in marks:
        if mark.startswith(CLASS):
            return mark.removeprefix(CLASS)
    return None

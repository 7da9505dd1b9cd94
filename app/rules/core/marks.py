"""The server's marks on an entry that raise no flag by themselves.

A fold sees one subject's entries and nothing else, so the write path notes on an entry what the incident's settings
were when it was made, and whose its subject was. A later change then rejudges nothing.
"""

from typing import Final

# On a check-in made while the mobilization plan was active. It is a flag for as long as there is no order.
ORDER_WANTED = "order_wanted"
# On a check-out made while people left by ICS 221. Its step has data of the same name.
BY_ICS221 = "by_ics221"
# On a check-out made while the incident asked for release inspections at the gate. Its step has data of the same name.
MUST_PASS = "must_pass"
# Followed by a class, on an entry that names one of the agency's own kinds.
CLASS = "class:"
# Followed by what its subject was known as. It names a resource whose check-in is lost, or has yet to arrive.
NAME = "name:"
# Followed by a phone's id, on an entry that makes its subject that phone's own.
OWN = "own:"
# Followed by a person's id, on a link that came with a good tag of theirs.
TAG_OF = "tag_of:"
# Followed by a number, on an entry that has the clock's own time although the log is ahead after that set-back.
ERA = "era:"
# On what a member or leader recorded about a resource that is not theirs. It is a flag until it is reviewed.
NOT_THEIRS: Final = "not_theirs"


def is_a_flag(mark: str) -> bool:
    if mark in (ORDER_WANTED, BY_ICS221, MUST_PASS, NOT_THEIRS):
        return False
    return not mark.startswith((CLASS, ERA, NAME, OWN, TAG_OF))


def marked_class(marks: tuple[str, ...]) -> str | None:
    """Returns the class of resource that an entry's marks name, if they name one."""
    return value_of(marks, CLASS)


def value_of(marks: tuple[str, ...], prefix: str) -> str | None:
    """Returns what follows the prefix in the mark that has it, if one does."""
    for mark in marks:
        if mark.startswith(prefix):
            return mark.removeprefix(prefix)
    return None

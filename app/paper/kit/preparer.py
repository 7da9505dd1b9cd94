"""Who asked for a form, and when."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Preparer:
    # The name and position are empty for an export from the command line.
    name: str
    position: str
    at: str

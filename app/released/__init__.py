"""Keeps the module paths and names of earlier releases working. Nothing in Muster itself uses them.

To move or rename something that a release had, add a row to one of the tables beside this file:

- modules.tsv: an old module, and the module that it is now. If the old path is still in use, list its names instead.
- names.tsv: a module as it is called now, a name that it had, and the module and name of that thing now.
- members.tsv: a module and class as they are called now, the old name of a field or method, and its name now.

A function that nothing has replaced goes in retired.py, with a row in names.tsv.
"""

import sys

from app.released.finder import ReleasedNames


def install() -> None:
    """Puts the finder of old names before Python's own, which would load a moved package's files a second time."""
    if not any(isinstance(finder, ReleasedNames) for finder in sys.meta_path):
        sys.meta_path.insert(0, ReleasedNames())

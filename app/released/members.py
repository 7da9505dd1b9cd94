"""Gives a class back the old name of a field or method."""

import functools
import inspect
from typing import Any


def keep_old_name(owner: type, old_name: str, name_now: str) -> None:
    """Makes the old name read and write the new one, and be accepted by the constructor if the new one is."""

    def read(instance: object) -> Any:
        return getattr(instance, name_now)

    def write(instance: object, value: object) -> None:
        setattr(instance, name_now, value)

    setattr(owner, old_name, property(read, write))
    if name_now in inspect.signature(owner).parameters:
        # A named tuple takes its fields in __new__.
        constructor = "__new__" if issubclass(owner, tuple) else "__init__"
        setattr(owner, constructor, _with_old_keyword(getattr(owner, constructor), old_name, name_now))


def _with_old_keyword(constructor: Any, old_name: str, name_now: str) -> Any:
    @functools.wraps(constructor)
    def construct(*arguments: object, **keywords: object) -> Any:
        if old_name in keywords:
            keywords[name_now] = keywords.pop(old_name)
        return constructor(*arguments, **keywords)

    return construct

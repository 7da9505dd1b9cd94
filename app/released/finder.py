"""An import hook that answers an old module path or name with the very object that has replaced it."""

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from app.released import members, tables

_MODULES = tables.modules()
_NAMES = tables.names()
_MEMBERS = tables.members()


class ReleasedNames(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in _MODULES:
            return ModuleSpec(fullname, _MovedModule())
        if fullname not in _NAMES and fullname not in _MEMBERS:
            return None
        spec = PathFinder.find_spec(fullname, path, target)
        if spec and spec.origin:
            spec.loader = _WithOldNames(fullname, spec.origin)
        return spec


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever it finds in sys.modules afterwards.
        sys.modules[module.__name__] = importlib.import_module(_MODULES[module.__name__])


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        for class_name, old_name, name_now in _MEMBERS.get(self.name, []):
            members.keep_old_name(getattr(module, class_name), old_name, name_now)
        vars(module)["__getattr__"] = self._old_name
        # Where a package's function shared the name of its module, a later import of the module must not hide it.
        for name in _NAMES.get(self.name, {}):
            old_path = f"{self.name}.{name}"
            if old_path in _MODULES:
                sys.modules[old_path] = importlib.import_module(_MODULES[old_path])

    def _old_name(self, name: str) -> Any:
        """Finds a name that the module no longer has."""
        old_names = _NAMES.get(self.name, {})
        if name in old_names:
            module_now, name_now = old_names[name]
            return getattr(importlib.import_module(module_now), name_now)
        if name == "__all__":
            # Asked for by `from module import *`.
            public = [each for each in vars(sys.modules[self.name]) if not each.startswith("_")]
            return [*public, *old_names]
        raise AttributeError(f"module {self.name!r} has no attribute {name!r}")

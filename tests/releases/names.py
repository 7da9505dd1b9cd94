"""Lists this version's public names, routes and flags, in the form that `test_names.py` checks later ones against."""

import ast
import importlib
import inspect
import pkgutil
from contextlib import suppress
from pathlib import Path

import click

import app
from app.cli import main
from tests.releases.test_names import flags_of

_NOT_FOR_PROGRAMS = ("app.released", "app.store.migrations")


def of_this_version(server):
    """`server` is the Flask app."""
    found = pkgutil.walk_packages(app.__path__, "app.")
    modules = sorted(each.name for each in found if not each.name.startswith(_NOT_FOR_PROGRAMS))
    rules = server.url_map.iter_rules()
    return {
        "modules": {name: _names(importlib.import_module(name)) for name in modules},
        "routes": sorted(f"{method} {rule.rule}" for rule in rules for method in rule.methods & {"GET", "POST", "PUT"}),
        "commands": {words: sorted(flags_of(words)) for words in _commands(main, "")},
    }


def _commands(command, words):
    yield words
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(command.get_command(context, name), f"{words} {name}".strip())


def _names(module):
    found = []
    for node in ast.parse(Path(module.__file__).read_text()).body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            found += [each.id for each in targets if isinstance(each, ast.Name)]
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            found.append(_declared(node.name, getattr(module, node.name)))
        if isinstance(node, ast.ClassDef):
            methods = [each.name for each in node.body if isinstance(each, ast.FunctionDef) and each.name[0] != "_"]
            found += [_declared(f"{node.name}.{name}", getattr(getattr(module, node.name), name)) for name in methods]
    return [name for name in found if not name.startswith("_")]


def _declared(name, thing):
    """Returns the name, with its parameters if it can be called and has a signature."""
    with suppress(TypeError, ValueError):
        parameters = inspect.signature(thing).parameters.values()
        named = [each.name for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        return f"{name}({', '.join(named)})"
    return name

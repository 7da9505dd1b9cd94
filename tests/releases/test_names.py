"""Every module, function, class, route and flag of a release still works. Never regenerate its names.json."""

import dataclasses
import importlib
import inspect
import json
import re
import subprocess
import sys

import click
import pytest

from app.cli import main
from app.released import tables
from tests.releases.stored import RELEASES

each_release = pytest.mark.parametrize(
    "frozen", [json.loads((each / "names.json").read_text()) for each in RELEASES], ids=[each.name for each in RELEASES]
)


def imported_from_its_package(path):
    """What `from package import module` gives, which an attribute of the package can shadow."""
    package, _, name = path.rpartition(".")
    return getattr(__import__(package, fromlist=[name]), name) if package else importlib.import_module(path)


def renamed_fields(thing):
    rows = tables.members().get(getattr(thing, "__module__", ""), [])
    return {old: now for owner, old, now in rows if owner == getattr(thing, "__name__", "")}


def fault_in_call(thing, released):
    """Why a call written for the released parameters would now fail, or None."""
    loose = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    now = [each for each in inspect.signature(thing).parameters.values() if each.kind not in loose]
    released = [renamed_fields(thing).get(name, name) for name in released]
    in_order = [each.name for each in now if each.kind != each.KEYWORD_ONLY]
    were_in_order = [name for name in released if name in in_order]
    if missing := set(released) - {each.name for each in now}:
        return f"lacks {sorted(missing)}"
    if in_order[: len(were_in_order)] != were_in_order:
        return f"takes {in_order} in that order"
    if needed := [each.name for each in now if each.name not in released and each.default is each.empty]:
        return f"now needs {needed}"
    return None


def fault_in(module, declared):
    path, bracket, parameters = declared.partition("(")
    thing = module
    for name in path.split("."):
        if not hasattr(thing, name):
            return "is gone"
        thing = getattr(thing, name)
    if not bracket or isinstance(thing, property):
        return None
    return fault_in_call(thing, [name for name in parameters.rstrip(")").split(", ") if name])


@each_release
def test_every_name_resolves_and_takes_the_arguments_it_took(frozen):
    faults = []
    for path, names in frozen["modules"].items():
        module = importlib.import_module(path)
        # There a function has always had the name of its module.
        if not path.startswith(("app.cli.", "app.desk.error_page")):
            assert imported_from_its_package(path) is module
        faults += [f"{path}.{name} {fault}" for name in names if (fault := fault_in(module, name))]
    assert faults == []


def test_an_old_path_gives_the_same_module_and_not_a_copy():
    for old, now in tables.modules().items():
        assert importlib.import_module(old) is importlib.import_module(now)
        assert sys.modules[old].__name__ == sys.modules[old].__spec__.name == now


@pytest.mark.parametrize(
    "program",
    [
        "from app.rules import holds; holds.holds",
        "import app.rules.holds; app.rules.holds.holds",
        "from app.rules.admission import RefusedError",
        "from app.rules.messages import fold_message",
        "import app.desk.mobilize.claims; app.desk.mobilize.claims.blueprint",
        "import app.desk.error_page; assert callable(app.desk.error_page)",
        "from app.rules.progress import *; open_failures",
        "from app.rules.roll_call import *; take",
    ],
)
def test_an_old_import_works_as_a_programs_first_line(program):
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(AttributeError, match="has no attribute 'nonesuch'"):
        _ = importlib.import_module("app.rules.progress").nonesuch


def spelt_out(routes):
    """A route for each choice of an `any(...)`, so that a route may gain choices."""
    found = set()
    for route in routes:
        if choices := re.search(r"<any\((.*?)\):\w+>", route):
            found |= spelt_out(route.replace(choices[0], each.strip(" '"), 1) for each in choices[1].split(","))
        else:
            found.add(route)
    return found


@each_release
def test_every_route_is_served(frozen, app):
    served = {f"{method} {rule.rule}" for rule in app.url_map.iter_rules() for method in rule.methods}
    assert spelt_out(frozen["routes"]) - spelt_out(served) == set()


def flags_of(words):
    command = main
    for word in words.split():
        command = command.get_command(click.Context(command), word)
    flags = set()
    for parameter in command.params:
        flags.update(parameter.opts, parameter.secondary_opts)
        flags.update(f"{parameter.opts[-1]}={choice}" for choice in getattr(parameter.type, "choices", []))
    return flags


@each_release
def test_every_command_takes_its_flags(frozen):
    lost = {words: set(flags) - flags_of(words) for words, flags in frozen["commands"].items()}
    assert {words: flags for words, flags in lost.items() if flags} == {}


def test_a_renamed_field_is_still_given_and_read_by_its_old_name():
    field = importlib.import_module("app.rules.field").Field("back_at", "Back", "time", most=20, way="ahead")
    assert (field.most, field.way) == (field.maximum, field.direction) == (20, "ahead")
    assert dataclasses.replace(field, most=5).maximum == 5

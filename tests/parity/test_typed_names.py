"""The types of kinds, stages, holds, flags and fields match their declarations, and a misspelling is caught.

mypy passes any word in an `in` test or a TypedDict's `get`. So this also checks those, by the types that mypy found.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
from mypy import build, nodes, types
from mypy.main import process_options
from mypy.server.subexpr import get_subexpressions

from app.rules.core.names import Flag, Hold, KindName, Stage
from app.rules.core.record import STAGES
from app.rules.core.resource_fields import ResourceFields
from app.rules.engine.kinds import KINDS
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS
from app.rules.resources.wording import FLAGS, HOLDS, UNSIGNED

ROOT = Path(__file__).parents[2]
SAMPLE_HEAD = """
from app.rules.core.entry import Entry
from app.rules.core.record import Resource, first
from app.rules.engine.kinds import KINDS
from app.store.log import Draft
entry: Entry
resource: Resource
"""
# Each is a line of code, its word spelt rightly, and the word misspelt.
REFUSED_BY_MYPY = [
    ("entry.kind == '{}'", "checked_in", "checkd_in"),
    ("first(resource['steps'], '{}')", "checked_in", "checkd_in"),
    ("KINDS['{}']", "checked_in", "checkd_in"),
    ("Draft('{}', '', dict())", "checked_in", "checkd_in"),
    ("resource['stage'] == '{}'", "released", "relaesed"),
    ("resource['holds'].append('{}')", "approval", "aproval"),
    ("resource['causes']['{}']", "no_order", "no_ordr"),
    ("resource['fields']['{}']", "name", "nmae"),
]
PASSED_BY_MYPY = [
    ("entry.kind in ('seen', '{}')", "checked_in", "checkd_in"),
    ("resource['stage'] not in ['home', '{}']", "released", "relaesed"),
    ("'{}' in resource['holds']", "approval", "aproval"),
    ("'{}' in resource['flags']", "no_order", "no_ordr"),
    ("'{}' in resource['fields']", "name", "nmae"),
    ("resource['fields'].get('{}')", "name", "nmae"),
]
SAMPLE = SAMPLE_HEAD.splitlines() + [
    line.format(word) for line, *words in REFUSED_BY_MYPY + PASSED_BY_MYPY for word in words
]


def without_suffixes(codes):
    return {code.partition(":")[0] for code in codes}


def test_the_type_of_kinds_names_every_kind():
    assert set(get_args(KindName)) == set(KINDS)


def test_the_type_of_stages_names_every_stage():
    assert set(get_args(Stage)) == set(STAGES)


def test_the_type_of_holds_names_every_hold():
    assert without_suffixes(get_args(Hold)) == set(HOLDS | UNSIGNED)


def test_the_type_of_flags_names_every_flag():
    assert without_suffixes(get_args(Flag)) == set(FLAGS)


def test_the_type_of_fields_has_every_field_in_its_shape():
    not_text = {"yes_no": bool, "count": int, "extras": dict[str, str]}
    declared = {field.name: not_text.get(field.shape, str) for field in RESOURCE_FIELDS}
    assert get_type_hints(ResourceFields) == declared


def words_of(type_):
    """Returns the words that a value of this type can be, or nothing if it can be any."""
    members = [types.get_proper_type(each) for each in types.flatten_nested_unions([type_])]
    members = [each for each in members if not isinstance(each, types.NoneType)]
    if all(isinstance(each, types.LiteralType) for each in members):
        return {each.value for each in members}
    return set()


def words_within(type_):
    """Returns the words that a collection of this type can hold, or nothing if it can hold any."""
    type_ = types.get_proper_type(type_)
    if isinstance(type_, types.TypedDictType) and type_.items.keys() == ResourceFields.__optional_keys__:
        return set(type_.items)
    if isinstance(type_, types.Instance) and type_.args:
        return words_of(type_.args[0])
    return set()


def written_and_possible(node, type_of):
    """Returns the expressions that an `in` or a `get` looks for, and the words that it could find."""
    if isinstance(node, nodes.ComparisonExpr) and node.operators in (["in"], ["not in"]):
        left, right = node.operands
        if isinstance(left, nodes.StrExpr) and right in type_of:
            return [left], words_within(type_of[right])
        if isinstance(right, nodes.TupleExpr | nodes.ListExpr | nodes.SetExpr) and left in type_of:
            return right.items, words_of(type_of[left])
    is_method_call = isinstance(node, nodes.CallExpr) and isinstance(node.callee, nodes.MemberExpr)
    if is_method_call and node.callee.name == "get" and node.callee.expr in type_of:
        return node.args[:1], words_within(type_of[node.callee.expr])
    return [], set()


def words_that_match_nothing(checked, module):
    """Lists each word, with its line, that the module looks for where it can never be."""
    found = []
    for node in get_subexpressions(checked.files[module]):
        written, possible = written_and_possible(node, checked.types)
        for word in written:
            if possible and isinstance(word, nodes.StrExpr) and word.value not in possible:
                found.append((word.line, word.value))
    return found


def survey():
    """Runs mypy on the app and the sample. Returns the sample's refused lines, and each module's unmatched words."""
    # The libraries hold none of these types, and would take most of the time.
    sources, options = process_options(["--no-site-packages", "--cache-dir", os.devnull, "app"])
    options.incremental = False
    options.export_types = options.preserve_asts = True
    checked = build.build([*sources, build.BuildSource("sample.py", "sample", "\n".join(SAMPLE))], options)
    errors = [error for error in checked.errors if error.startswith("sample.py:") and ": error:" in error]
    modules = [name for name in checked.files if name == "sample" or name.startswith("app.")]
    return {
        "refused": [int(error.split(":")[1]) for error in errors],
        "unmatched": {name: words_that_match_nothing(checked, name) for name in modules},
    }


@pytest.fixture(scope="module")
def found():
    """Makes the survey in a process of its own, since mypy changes the interpreter's limits."""
    return json.loads(subprocess.check_output([sys.executable, "-m", "tests.parity.test_typed_names"], cwd=ROOT))


def misspelt_lines(cases):
    return {SAMPLE.index(line.format(wrong)) + 1 for line, _, wrong in cases}


def test_mypy_refuses_a_misspelling_of_each_sort(found):
    assert set(found["refused"]) == misspelt_lines(REFUSED_BY_MYPY)


def test_a_misspelling_that_mypy_passes_is_found(found):
    assert {line for line, _ in found["unmatched"]["sample"]} == misspelt_lines(PASSED_BY_MYPY)


def test_the_app_looks_for_no_word_that_matches_nothing(found):
    assert {name: words for name, words in found["unmatched"].items() if words and name != "sample"} == {}


if __name__ == "__main__":
    print(json.dumps(survey()), flush=True)
    # Freeing mypy's trees takes about as long as making them.
    os._exit(0)

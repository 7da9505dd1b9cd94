"""The phone works out a team and the head count from its indexes, and must get what it would from every record."""

import json
import random

from tests.support.cast import at
from tests.support.twin import _node

_SOURCES = (
    "resources/teams",
    "store/state",
    "rules/demob/teamwork",
    "rules/overlay",
    "rules/headcount",
    "resources/gate/head-count",
)
_COMPARE = """
const { state, Teams, blankResource, walk, parentOf, headCount, count } = new Function(built + "return phone")();
const answers = JSON.parse(require("node:fs").readFileSync(0, "utf8")).map(([id, record]) => {
    if (record) state.resources.set(id, {...blankResource(id), ...record});
    else state.resources.delete(id);
    state.edition++;
    const all = new Teams(new Map(state.resources));
    const ask = (teams) => [...state.resources.values()].map((each) =>
        [teams.parentOf(each)?.id, ...teams.walk(each).map(([member]) => member.id)].join(" "));
    return [[{...headCount()}, ...ask({walk, parentOf})], [count(all, state.resources.values()), ...ask(all)]];
});
process.stdout.write(JSON.stringify(answers), () => process.exit());
"""


def changes(dice, count):
    """Records come, change and go, with links that loop, dangle and lead to merged duplicates."""
    ids = [f"r{number}" for number in range(16)]
    for minute in range(count):
        links = {name: dice.choice(ids) for name in ("aboard", "team") if dice.random() < 0.3}
        steps = [{"kind": "merged", "data": {"into": dice.choice(ids)}}] * (dice.random() < 0.15)
        stage = "struck" if dice.random() < 0.1 else "checked_in"
        fields = {"checked_in_at": at(minute), "personnel": dice.randint(1, 6), **links}
        record = {"stage": stage, "presence": dice.choice(("on_site", "off_site")), "fields": fields, "steps": steps}
        yield dice.choice(ids), record if dice.random() < 0.9 else None


def test_a_team_found_by_its_links_and_a_count_kept_up_by_changes_are_those_of_all_records():
    contents = "".join(f'export * from "./src/{source}";' for source in _SOURCES)
    options = {
        "stdin": {"contents": contents, "resolveDir": "."},
        "bundle": True,
        "globalName": "phone",
        "write": False,
    }
    script = f"const built = require('esbuild').buildSync({json.dumps(options)}).outputFiles[0].text;" + _COMPARE
    by_links, among_all = zip(*json.loads(_node(script, json.dumps(list(changes(random.Random(1), 400))))), strict=True)
    assert by_links == among_all
    assert any(len(team.split()) > 4 for teams in among_all for team in teams[1:])
    assert len({teams[0]["on_site"] for teams in among_all}) > 10

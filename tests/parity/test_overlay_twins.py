"""A phone that holds entries on top of its pulled records shows what the server will, once it has them too."""

from collections import Counter
from random import Random

import pytest

from app.rules.demob import teamwork
from app.rules.engine.visibility import for_phone
from app.rules.resources.headcount import Teams
from app.rules.resources.ics211_blocks import CARRIED_FIELDS
from app.rules.resources.wording import HOLDS
from tests.support.cast import ANA, ENGINE, at, entry
from tests.support.crews import RESOURCE_KINDS, SERVER, Story, is_beyond_a_phone
from tests.support.days import PHONES, folded
from tests.support.stories import EVERYONE, as_sent
from tests.support.twin import call_all

NOW = at(1500)


def on_the_server(entries):
    records = teamwork.add_team_holds([teamwork.refresh_holds(each, NOW) for each in folded(entries)])
    teams, found = Teams(records), {}
    for each in records:
        found[each["id"]] = {"stage": each["stage"], "presence": each["presence"]}
        if each["stage"] != "struck":
            found[each["id"]] |= {"holds": each["holds"], "unnamed": teams.unnamed(each)}
    return found


def on_a_phone(pulled, unsent):
    """Gives the call that asks the same of a phone."""
    records = [for_phone(each, frozenset({"recorder"})) for each in folded(pulled)]
    return ["everyone", records, [as_sent(each) for each in unsent], CARRIED_FIELDS, NOW]


def agreed(pulled, unsent):
    """Gives the answer of both twins, which must be the same."""
    [answer] = call_all([on_a_phone(pulled, unsent)])
    assert answer == on_the_server([*pulled, *unsent])
    return answer


@pytest.mark.parametrize(("second", "presence"), [(180, "on_site"), (100, "off_site")])
def test_changing_the_time_of_a_second_check_in_moves_that_one_alone(second, presence):
    pulled = [
        entry("recorder", "checked_in", 0, ANA, name="Ana"),
        entry("recorder", "went_off_site", 120, ANA),
        entry("recorder", "checked_in", 300, ANA, name="Ana"),
    ]
    retimed = entry("recorder", "corrected", 301, ANA, checked_in_at=at(second), was={"checked_in_at": at(300)})
    assert agreed(pulled, [retimed])[ANA]["presence"] == presence


def lost_coverage(random, entries):
    return entries[random.randint(0, len(entries)) :]


def heard_by_runner(random, entries):
    own = random.choice(PHONES)
    return [each for each in entries if each.author == own]


def divided(entries, held):
    """Gives the pulled entries and the unsent ones, for a phone that holds as many of these as it could."""
    unsent = {each.id for each in held if each.author != SERVER}
    # What the server has a strike of must have reached the server.
    unsent -= {each.data["entry"] for each in entries if each.kind == "struck" and each.id not in unsent}
    all_pulled, all_unsent = [], []
    for about in dict.fromkeys(each.subject for each in entries):
        pulled = [each for each in entries if each.subject == about and each.id not in unsent]
        own = [each for each in entries if each.subject == about and each.id in unsent]
        if is_beyond_a_phone(pulled, own):
            all_pulled += pulled + own
        else:
            all_pulled += pulled
            all_unsent += own
    return all_pulled, all_unsent


@pytest.fixture(scope="module")
def stories():
    random = Random(212)
    return [Story(random).entries for _ in range(800)]


def test_the_stories_use_every_kind_of_entry_about_a_resource(stories):
    assert {each.kind for entries in stories for each in entries} == set(RESOURCE_KINDS)


def test_the_stories_end_with_each_hold_and_with_none(stories):
    endings = Counter()
    for entries in stories:
        for each in on_the_server(entries).values():
            if each.get("holds") == []:
                endings[f"{each['stage']} with no holds"] += 1
            endings.update(hold.partition(":")[0] for hold in each.get("holds", []))
    assert set(endings) >= set(HOLDS)
    assert min(endings["team"], endings["checking_out with no holds"], endings["released with no holds"]) >= 50


def test_in_the_stories_riders_return_both_alone_and_aboard(stories):
    returns = Counter()
    for entries in stories:
        for each in folded(entries):
            if each["past_tours"] and each["past_tours"][-1]["fields"].get("aboard"):
                returns["aboard" if each["fields"].get("aboard") else "alone"] += 1
    assert min(returns["aboard"], returns["alone"]) >= 50


@pytest.mark.parametrize(("held", "least_older"), [(lost_coverage, 100), (heard_by_runner, 2000)])
def test_stage_holds_presence_and_head_counts_agree(stories, held, least_older):
    random = Random(221)
    cases = [divided(entries, held(random, entries)) for entries in stories]
    answers = call_all([on_a_phone(pulled, unsent) for pulled, unsent in cases])
    older = 0
    for entries, (pulled, unsent), answer in zip(stories, cases, answers, strict=True):
        assert answer == on_the_server(entries), [(each in unsent, each.kind, each.data) for each in entries]
        last_at = {each["id"]: each["last_at"] for each in folded(pulled)}
        older += sum(each.at < last_at.get(each.subject, "") for each in unsent)
    assert older >= least_older


def test_a_release_between_two_pulled_check_ins_leaves_it_checked_in():
    pulled = [entry(EVERYONE, "checked_in", minute, name="Engine 12", kind="Engine") for minute in (0, 60)]
    engine = agreed(pulled, [entry(EVERYONE, "released", 30)])[ENGINE]
    assert (engine["stage"], engine["presence"]) == ("checked_in", "on_site")
    assert engine["holds"] == ["approval", "checkout", "inspection"]


@pytest.mark.parametrize("pulled", range(5))
def test_a_rider_who_leaves_an_engine_of_four_and_returns_alone_leaves_it_three(pulled):
    entries = [
        entry(EVERYONE, "checked_in", 0, name="Engine 12", kind="Engine", personnel=4),
        entry(EVERYONE, "checked_in", 1, ANA, name="Ana", aboard=ENGINE),
        entry(EVERYONE, "released", 30, ANA),
        entry(EVERYONE, "checked_in", 60, ANA, name="Ana"),
    ]
    answer = agreed(entries[:pulled], entries[pulled:])
    assert (answer[ENGINE]["unnamed"], answer[ANA]["unnamed"]) == (3, 1)


def test_a_struck_check_in_takes_its_seat_with_it():
    engine = entry(EVERYONE, "checked_in", 0, name="Engine 12", kind="Engine", personnel=4)
    mistake = entry(EVERYONE, "checked_in", 1, ANA, name="Ana", aboard=ENGINE)
    unsent = [entry(EVERYONE, "struck", 2, ANA, entry=mistake.id), entry(EVERYONE, "checked_in", 3, ANA, name="Ana")]
    assert agreed([engine, mistake], unsent)[ENGINE]["unnamed"] == 4


def test_an_out_is_no_departure_once_the_approval_before_it_is_struck():
    approval = entry(EVERYONE, "release_approved", 1, ANA)
    pulled = [entry(EVERYONE, "checked_in", 0, ANA, name="Ana"), approval]
    pulled += [entry(EVERYONE, "checkout_opened", 2, ANA, units=[]), entry(EVERYONE, "release_signed", 3, ANA)]
    out = entry(EVERYONE, "went_off_site", 4, ANA)
    assert agreed(pulled, [out])[ANA]["presence"] == "gone"
    assert agreed(pulled, [out, entry(EVERYONE, "struck", 5, ANA, entry=approval.id)])[ANA]["presence"] == "off_site"


def test_an_old_check_out_brings_back_the_holds_of_the_tour_that_follows_it():
    steps = [("checked_in", {"name": "Ana"}), ("release_approved", {}), ("checkout_opened", {"units": []})]
    pulled = [entry(EVERYONE, kind, minute, ANA, **data) for minute, (kind, data) in enumerate(steps)]
    pulled.append(entry(EVERYONE, "checked_in", 60, ANA, name="Ana"))
    assert agreed(pulled, [entry(EVERYONE, "checked_out", 30, ANA)])[ANA]["holds"] == ["approval", "checkout"]

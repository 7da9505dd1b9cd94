"""Which records are offered as one resource counted twice."""

from itertools import product
from random import Random

import pytest

from app.rules.resources.agency_names import may_be_one_agency
from app.rules.resources.namesakes import likely_duplicates
from app.rules.resources.spelling import are_alike, keys_of, words_of
from tests.support.cast import entry, record, sent, subject
from tests.support.twin import call_all

ALIKE = [
    ("John Smith", "Smith, John"),
    ("John Smith", "Jon Smith"),
    ("John Smith", "SMITH,JON"),
    ("John Smith", "Jonh Smith"),
    ("John Smith", "John Smyth"),
    ("Katherine Ito", "Kathrine Ito"),
    ("Katherine Ito", "Catherine Ito"),
    ("Bo Anderson", "Bo Andersen"),
    ("Ana Ruiz-Díaz", "Ruiz Diaz, Ana"),
    ("Engine 12", "Engnie 12"),
    ("E-12", "e12"),
    ("Dana Sample", "Sample, Dana R."),
]
UNLIKE = [
    ("Engine 12", "Engine 13"),
    ("Engine 12", "Engine 21"),
    ("Engine 12", "Engine 112"),
    ("Engine 1 Station 2", "Engine 2 Station 1"),
    ("Crew A", "Crew B"),
    ("Hand Crew A", "Hand Crew B"),
    ("Engine 12", "Engine 12 A"),
    ("Crew VII", "Crew VIII"),
    ("ALS 1", "BLS 1"),
    ("Ana Diaz", "Ben Diaz"),
    ("Mark Diaz", "Mary Diaz"),
    ("Jason Diaz", "Mason Diaz"),
    ("Daniel Diaz", "Daniela Diaz"),
    ("Roberto Diaz", "Roberta Diaz"),
    ("Jon Smith", "John Smyth"),
    ("Ana", "Anna"),
]


def pairs(*each_ones_fields):
    records = [
        record(entry("recorder", "checked_in", number, subject(str(number)), **fields))
        for number, fields in enumerate(each_ones_fields)
    ]
    return [[records.index(each) for each in pair] for pair in likely_duplicates(records)]


@pytest.mark.parametrize(("one", "other"), ALIKE)
def test_a_name_written_in_two_ways_is_one_pair(one, other):
    assert pairs({"name": one}, {"name": other}) == [[0, 1]]


@pytest.mark.parametrize(("one", "other"), UNLIKE)
def test_another_name_is_no_pair(one, other):
    assert pairs({"name": one}, {"name": other}) == []


@pytest.mark.parametrize(
    ("one", "other", "is_one"),
    [
        ("Red Mesa FD", "Red Mesa Fire Dept.", True),
        ("Red Mesa F.D.", "Red Mesa Volunteer Fire Co.", True),
        ("Red Mesa Fire Department", "RMFD", True),
        ("Red Mesa Fire & Rescue", "Red Mesa", True),
        ("Alder Co. SAR", "Alder County Search and Rescue", True),
        ("U.S. Forest Service", "USFS", True),
        ("CAL FIRE", "CalFire", True),
        ("Red Mesa FD", "", True),
        ("Red Mesa FD", "Red Mesa PD", False),
        ("Red Mesa FD", "Red Rock FD", False),
        ("Alder City Fire", "Alder County Fire", False),
        ("Lake County FD", "Lane County FD", False),
        ("Fire District 1", "Fire District 2", False),
    ],
)
def test_spellings_of_an_agency(one, other, is_one):
    assert may_be_one_agency(one, other) == may_be_one_agency(other, one) == is_one


def test_different_member_ids_are_two_people():
    assert pairs({"name": "Jon Smith", "member_id": "7"}, {"name": "John Smith", "member_id": "8"}) == []


def test_a_pair_is_found_behind_many_of_that_name_from_other_agencies():
    engines = [{"name": "Engine 1", "agency": f"District {number}"} for number in range(40)]
    assert pairs(*engines, {"name": "engine 1", "agency": "Dist. 39"}) == [[39, 40]]


def test_many_of_one_name_do_not_flood_the_list():
    assert len(pairs(*[{"name": "Spontaneous Volunteer"}] * 120)) == 15


def test_the_phone_finds_the_same_names_alike_and_each_such_pair_shares_a_key():
    random = Random(3)
    names = sorted({name for pair in (*ALIKE, *UNLIKE) for name in pair})
    assert call_all([["wordsOf", name] for name in names]) == [words_of(name) for name in names]
    asked = [(words_of(one), words_of(other)) for one, other in product(names, names)]
    for _ in range(4000):
        word = "".join(random.choices("ackiyn", k=random.randint(2, 7)))
        cut = random.randrange(len(word))
        slipped = word[:cut] + "".join(random.choices("ackiyn", k=random.randint(1, 2))) + word[cut + 2 :]
        asked.append(([word, "diaz"], ["diaz", slipped]))
    answers = [are_alike(*pair) for pair in asked]
    assert call_all([["areAlike", *pair] for pair in asked]) == answers
    for (one, other), is_alike in zip(asked, answers, strict=True):
        assert not is_alike or set(keys_of(one)) & set(keys_of(other))


def test_needs_attention_the_list_and_the_check_in_form_agree(desk, field):
    john, jon = subject("John"), subject("Jon")
    field.send(sent("checked_in", john, name="John Smith", agency="Red Mesa FD"))
    assert "listed already" in desk.submit("check-in", name="Smith, Jon").text
    field.send(sent("checked_in", jon, 1, name="Smith, Jon", agency="Red Mesa Fire Dept."))
    assert desk.open("attention").text.count("Likely a duplicate") == 1
    assert all(name in desk.open("resources?show=namesakes").text for name in ("John Smith", "Smith, Jon"))
    field.send(sent("corrected", jon, 2, agency="Red Mesa PD"))
    assert "Likely a duplicate" not in desk.open("attention").text

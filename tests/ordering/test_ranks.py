"""A rank before a name does not make another person."""

from itertools import product

import pytest

from app.actions.ordering import crewing
from app.rules.core.errors import RefusedError
from app.rules.resources.namesakes import likely_duplicates
from app.rules.resources.person_names import same_person, without_rank
from app.store import log, records
from app.store.log import Draft
from tests.iap.section import Section
from tests.support.cast import ENGINE, sent, subject
from tests.support.office import CHIEF, Office
from tests.support.twin import call_all

SAME = [
    ("Capt. Ana Ruiz", "ana ruiz"),
    ("Capt.Ana Ruiz", "Captain Ana Ruiz"),
    ("Asst. Chief Linh Nguyễn", "Chief Linh Nguyen"),
    ("1st Lt Sam Lee", "Sam Lee"),
    ("FF/EMT Bo Park", "Bo Park"),
    ("Chief", "chief"),
]
OTHER = [("Capt. Sam Lee", "Lt. Sam Lee"), ("Chief 2", "2"), ("Division A", "A"), ("Capt. Ruiz", "Ana Ruiz"), ("", "")]


def test_the_phone_and_the_server_agree_on_who_is_the_same():
    assert [same_person(*pair) for pair in SAME + OTHER] == [True] * len(SAME) + [False] * len(OTHER)
    names = [name for pair in SAME + OTHER for name in pair]
    assert call_all([["withoutRank", name] for name in names]) == [without_rank(name) for name in names]
    pairs = list(product(names, names))
    assert call_all([["samePerson", *pair] for pair in pairs]) == [same_person(*pair) for pair in pairs]


def test_a_short_name_may_be_a_persons():
    typed = {"Capt. Ruiz": True, "Ruiz, A.": True, "Ana M. Ruiz": True, "Ana": False, "B. Ruiz": False, "Capt": False}
    assert call_all([["mayBeOnePerson", name, "Ana Ruiz"] for name in typed]) == list(typed.values())


def test_a_leader_who_joined_with_a_rank_speaks_for_their_crew(join):
    gate = join("recorder")
    gate.send(sent("checked_in", ENGINE, name="Engine 12", leader="Ana Ruiz", personnel=4))
    join("leader", "Capt. Ana Ruiz").send(sent("crew_changed", ENGINE, 5, personnel=3))
    engine = gate.records()[ENGINE]
    assert (engine["flags"], engine["fields"]["personnel"]) == ([], 3)


@pytest.mark.usefixtures("store")
def test_a_crew_has_each_person_once(incident):
    office = Office(incident)
    here = Draft("checked_in", subject("Bo"), {"name": "Bo Park", "agency": "Alder Volunteer Fire"})
    log.write(incident.id, CHIEF, [here])
    order = office.order(crew=("Capt. Ana Ruiz", "FF Bo Park", "Capt. Sam Lee", "Lt. Sam Lee"))
    verified = Draft("member_verified", order.subject, {"member": subject("Ana"), "name": "Ana Ruiz"})
    log.write(incident.id, CHIEF, [verified])
    ids = [member.id for member in office.now.order("D-1").crew]
    assert (ids[:2], len(ids), len(set(ids))) == ([subject("Ana"), subject("Bo")], 4, 4)
    with pytest.raises(RefusedError, match="listed twice"):
        crewing.list_crew(incident, CHIEF, "D-1", [{"name": "Ana Ruiz"}, {"name": "Capt Ana Ruiz"}])


@pytest.mark.usefixtures("store")
def test_two_check_ins_that_differ_by_a_rank_are_a_likely_duplicate(incident):
    section = Section(incident)
    for name in ("Ana Ruiz", "Capt. Ana Ruiz"):
        section.check_in(name)
    assert len(likely_duplicates(records.resources(incident.id))) == 1

"""The rules of ordering that are written twice give the same answers in Python and TypeScript."""

from itertools import product
from random import Random

from app.rules.core import money
from app.rules.ordering import checklists, crew
from app.rules.ordering.flags import falls_short
from tests.support.twin import call_all

IDS = "abcdef"
NAMES = ("Ana Ruiz", "ana ruiz", "Linh Nguyễn", "Linh Nguyen", "Sam Lee", "Bo Park", "Engine 3")


def any_step(random, number):
    listed = [
        {"id": each, "name": random.choice(NAMES)}
        | random.choice([{}, {}, {"aboard": "a"}, {"vehicle": True, "kind": "Bus"}])
        for each in random.sample(IDS, random.randint(1, 4))
    ]
    verified = {"member": random.choice(IDS), "name": random.choice(NAMES)}
    verified |= random.choice([{}, {"listed": random.choice(IDS)}]) | random.choice([{}, {"lacks": ["Boots"]}])
    ticked = {"checklist": random.choice("xy"), "item": random.choice("123"), "done": random.random() < 0.7}
    ticked |= random.choice([{}, {"vehicle": "Engine 3"}])
    removed = random.choice([{}, {"removed": random.sample(IDS, 2)}])
    kinds = [("crew_listed", {"crew": listed} | removed), ("member_verified", verified), ("item_ticked", ticked)]
    [(kind, data)] = random.choices(kinds, weights=(1, 3, 3))
    return {"id": str(number), "kind": kind, "data": data}


def stories():
    random = Random(7)
    return [[any_step(random, number) for number in range(random.randint(0, 14))] for _ in range(600)]


def as_sent(members):
    return [{name: value for name, value in each._asdict().items() if value is not None} for each in members]


def test_the_phone_and_the_server_find_the_same_crew_and_leave_out_the_same_people():
    told = stories()
    found = call_all([["members", steps] for steps in told])
    assert found == [as_sent(crew.members(steps)) for steps in told]
    coming = call_all([["coming", members] for members in found])
    assert coming == [as_sent(crew.coming(steps)) for steps in told]
    assert coming != found


def test_the_phone_and_the_server_agree_on_who_ticked_what():
    asked = list(product(stories(), "x", ("", "Engine 3")))
    answers = call_all([["ticks", *each] for each in asked])
    assert answers == [list(checklists.ticks(*each).values()) for each in asked]
    assert any(answers)


def test_the_phone_warns_of_just_what_the_server_flags_as_below_the_order():
    kinds, types = ("Engine", "Engine boss", "Water tender", "tender"), ("", "1", "Type III", "t2", "6x", "0", "ALS")
    wanted = [{"kind": kind, "type": type_, "least_personnel": 3} for kind, type_ in product(kinds, types)]
    found = [
        {"kind": kind, "type": type_, **staff}
        for kind, type_, staff in product(("", *kinds), types, ({}, {"personnel": 2}, {"personnel": 3}))
    ]
    pairs = list(product(found, wanted))
    assert call_all([["fallsShort", *pair] for pair in pairs]) == [falls_short(*pair) for pair in pairs]


def test_the_phone_takes_just_the_amounts_that_the_server_does():
    def on_the_server(typed):
        try:
            return money.read(typed, 2, "Amount")
        except ValueError:
            return None

    random = Random(12)
    typed = ["$1,204.5", "12,50", "12.500", "12.505", ".5", ".", "-3", "1e3", "999999999.99", "1000000000"]
    typed += ["".join(random.choices("$ ,.000159", k=random.randint(1, 9))) for _ in range(3000)]
    assert call_all([["readMoney", each] for each in typed]) == list(map(on_the_server, typed))

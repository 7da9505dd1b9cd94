from app.paper.demob import manifest
from tests.support.cast import record
from tests.support.reading import page_texts
from tests.support.scene import FIRE, PREPARER, arrived, check_out, expected, journey, strike_team, then


def pages(resources, tops=None):
    return page_texts(manifest.render(FIRE, resources, resources[:1] if tops is None else tops, PREPARER))


def weighed_team(*engine_14s_steps):
    return [
        arrived("ST", formation="strike_team", personnel=9, weight=2100),
        arrived("Engine 12", 5, kind="Engine", vehicle=True, personnel=4, team="ST", weight=900),
        then("Engine 14", *engine_14s_steps, kind="Engine", vehicle=True, personnel=4, team="ST", weight=1000),
        arrived("Ana", 7, aboard="Engine 12", weight=190, agency="PVFD", order_number="O-4"),
    ]


def test_the_journey_heads_the_manifest():
    [page] = pages([record(*check_out(), journey())])
    for words in (
        "Manifest Number: M-18",
        "Departure Location: Base camp Departed: 07/04/2026 12:10",
        "Agency vehicle · R-7731",
        "Destination: Station 4, Salina Estimated Arrival: 07/04/2026 17:10 (18:10 CDT there)",
        "Contact While Traveling: 555-0142",
        "Leader or driver: Signature:",
    ):
        assert words in page


def test_every_person_has_one_numbered_line_named_or_empty():
    [page] = pages(strike_team())
    assert "Strike team 1 Engine 12 Engine 2 Ana Nguyễn 3 4 5 Engine 14 Engine 6 7 8 9 Total: 9 people" in page


def test_no_weight_is_counted_twice():
    [page] = pages(weighed_team())
    assert "2,100 lb with its members 200" in page
    assert "Ana PVFD O-4 190" in page
    assert "Total: 9 people, 2 vehicles 8 to be named on the empty lines 2,100" in page


def test_a_split_member_takes_its_people_and_weight_to_its_own_manifest():
    resources = weighed_team(("split", {}))
    team, engine = pages(resources, [resources[0], resources[2]])
    assert "Total: 5 people, 1 vehicle 4 to be named on the empty lines 1,100" in team
    assert "Total: 4 people, 1 vehicle 4 to be named on the empty lines 1,000" in engine


def test_a_member_that_left_earlier_or_has_not_come_is_not_listed():
    [page] = pages([*weighed_team(("released", {})), record(expected("Bo", team="ST"))])
    assert "Engine 14" not in page
    assert "Bo" not in page


def test_a_total_weight_that_leaves_people_out_says_so():
    [page] = pages([arrived("Crew 3", kind="Crew", personnel=3), arrived("Ana", team="Crew 3", weight=190)])
    assert "no weight is given for 2 people 190" in page


def test_a_mistyped_head_count_does_not_print_hundreds_of_pages():
    printed = pages([arrived("Crew 3", kind="Crew", personnel=9999)])
    assert len(printed) < 6
    assert "And 9,899 more" in printed[-1]
    assert "Total: 9,999 people" in printed[-1]


def test_no_resource_gives_one_blank_manifest():
    [page] = pages(strike_team(), [])
    assert "Engine" not in page


def test_a_leader_who_has_left_the_team_is_not_named_as_its_leader():
    crew = arrived("Crew 3", formation="crew", personnel=3, leader="Ana Lee")
    assert "leader Ana Lee" in pages([crew, arrived("Ana Lee", team="Crew 3")])[0]
    assert "Ana Lee" not in pages([crew, then("Ana Lee", ("released", {}), team="Crew 3")])[0]

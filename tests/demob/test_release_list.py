from app.paper.demob import release_list
from app.rules.demob import release_lists
from app.rules.resources.headcount import Teams
from tests.support.cast import START, at
from tests.support.reading import page_texts
from tests.support.scene import FIRE, PREPARER, plan, then

SOON, LATER = ("listed", {"planned_release": at(1400)}), ("listed", {"planned_release": at(3000)})
APPROVED, RELAYED = ("release_approved", {}), ("approval_relayed", {"approved_by": "Deputy Hale"})


def pages(which, resources, **settings):
    lists = release_lists.build(Teams(resources), plan(**settings), START, PREPARER.at, FIRE.zone)
    return page_texts(release_list.render(FIRE, which, getattr(lists, which), PREPARER))


def team(*steps):
    private = {"contact": "555-0142", "lodging": "Elk Motel"}
    return [
        then("ST 9201C", *steps, formation="strike_team", personnel=5, agency="PVFD", order_number="E-10", **private),
        then("Engine 12", *steps, kind="Engine", personnel=4, team="ST 9201C", order_number="E-10.1", **private),
        then("Ana Nguyễn", *steps, aboard="Engine 12", **private),
    ]


def test_the_tentative_list_says_that_nobody_leaves_on_it():
    [page] = pages("tentative", team(SOON), priorities=["distant_teams"])
    assert "Do not leave yet." in page
    assert "Priority 1: Teams and crews" in page
    assert "ST 9201C Engine 12 (E-10.1) Ana Nguyễn PVFD E-10 5 Sun 07/05/2026 07:20 SHORT NOTICE" in page
    assert "Approved by" not in page


def test_the_final_list_names_who_approved_each():
    [page] = pages("final", [*team(LATER, APPROVED), then("Bo", RELAYED)])
    assert "Mon 07/06/2026 10:00 Chief Okafor" in page
    assert "Bo 1 Not yet set Deputy Hale (recorded by Chief Okafor)" in page
    assert "2 releases, 6 people" in page
    assert "Nobody leaves" not in page


def test_a_posted_list_carries_no_contact_details():
    [page] = pages("final", team(SOON, APPROVED))
    assert "555" not in page
    assert "Elk Motel" not in page


def test_every_page_says_which_list_it_is():
    printed = pages("tentative", [then(f"Tender {n}", SOON) for n in range(12)])
    assert len(printed) > 1
    assert all("Do not leave yet." in page and "Planned Release" in page for page in printed)


def test_an_empty_list_says_so():
    assert "Nobody is on this list." in pages("final", [])[0]

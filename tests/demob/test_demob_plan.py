import re

from app.paper.demob import plan as demob_plan
from app.rules.demob.plan import no_plan
from app.rules.demob.plan_blocks import CHECKLIST, PRIORITIES, SECTION_LIMIT, SECTIONS
from tests.support.cast import INCIDENT
from tests.support.reading import page_texts, pdf_text, ticks
from tests.support.scene import FIRE, PREPARER, plan

SIGNERS = (("command", "Chief Okafor"), ("planning_chief", "Łukasz Wrona"))


def printed(written):
    return demob_plan.render(FIRE, written, PREPARER)


def sections(**fields):
    """The text under each of the first six headings."""
    headings = "|".join(f"{n}\\. {title}" for n, title in enumerate([*SECTIONS.values(), "Signature Page"], 1))
    parts = re.split(headings, pdf_text(printed(plan(**dict.fromkeys(SECTIONS, "Text.") | fields))))
    return dict(zip(SECTIONS, parts[1:-1], strict=True))


def test_the_settings_print_in_the_sections_where_they_belong():
    rules = {"rest_hours": 10, "latest_arrival": "2100", "notice_hours": 1, "check_in_hours": 2.5}
    text = sections(**rules, ratings="everyone", needs_ics214=False, units_dozer=["cost"])
    assert "at least 10 hours between" in text["general"]
    assert "between 05:00 and 21:00" in text["general"]
    assert "at least 1 hour ahead" in text["general"]
    assert "An ICS 214 is not required" in text["procedures"]
    assert "required for every person" in text["procedures"]
    assert "gets a departure briefing" in text["procedures"]
    assert "Dozer: Cost Unit." in text["procedures"]
    assert "every 2.5 hours" in text["travel"]


def test_priorities_print_in_their_order_with_the_local_agencies():
    text = sections(priorities=["local", "initial"], local_agencies="Rifle FD\n\nCedar County")["priorities_text"]
    assert f"1. {PRIORITIES['local']} 2. {PRIORITIES['initial']} Local agencies" in text
    assert "Rifle FD; Cedar County." in text


def test_a_rule_that_is_switched_off_says_so():
    text = sections(rest_hours=0, check_in_hours=0, priorities=[], units_person=[], directory="")
    assert "No minimum rest" in text["general"]
    assert "not required" in text["travel"]
    assert "No priorities" in text["priorities_text"]
    assert "Person: Demobilization alone." in text["procedures"]
    assert "Nothing is written here." in text["directory"]


def test_every_page_is_a_draft_until_all_have_signed():
    for unapproved in (no_plan(INCIDENT), plan(SIGNERS[0])):
        assert all("DRAFT" in page for page in page_texts(printed(unapproved)))
    assert "DRAFT" not in pdf_text(printed(plan(*SIGNERS)))


def test_a_plan_not_yet_started_prints_the_starting_text():
    unstarted = no_plan(INCIDENT)
    assert unstarted["fields"]["general"].splitlines()[0] in pdf_text(printed(unstarted))


def test_the_signature_page_has_a_line_for_each_signature_given_or_wanted():
    page = page_texts(printed(plan(SIGNERS[0], commanders=3)))[-1]
    assert "Prepared by Name: Morgan Achebe Date/Time: 07/04/2026 08:30" in page
    assert "Planning Section Chief: Signature: Date/Time: Incident" in page
    assert "Chief Okafor Signature: Date/Time: 07/04/2026 08:40" in page
    assert page.count("Incident Commander/Unified Command:") == 3


def test_the_checklist_has_its_ticks():
    [(_, _, label)] = ticks(printed(plan(checklist=["forms"])), -1)
    assert label
    assert CHECKLIST["forms"].startswith(label)


def test_a_section_at_its_limit_loses_nothing():
    assert pdf_text(printed(plan(general="Ж" * SECTION_LIMIT))).count("Ж") == SECTION_LIMIT

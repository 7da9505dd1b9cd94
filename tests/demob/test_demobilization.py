"""The plan, the release lists, the holds and the tracking table, at the desk and through the API."""

import io
import re
from uuid import uuid4

import openpyxl
from PIL import Image

from app.rules.core import times
from app.rules.demob.ics225_blocks import FACTORS
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject
from tests.support.reading import pdf_text


def release(field, **travel):
    for about in (TEAM, ANA, ENGINE):
        steps = {"release_approved": {}, "checkout_opened": {"units": []}, "inspected": {"failed": []}}
        steps |= {"travel_planned": {"home_zone": "America/Chicago", **travel}, "released": {}}
        assert set(
            field.send(*(sent(kind, about, 10 + n, **data) for n, (kind, data) in enumerate(steps.items())))
        ) == {"recorded"}


def test_the_plan_is_signed_by_planning_and_each_commander_and_an_edit_needs_new_signatures(desk, sign_in):
    assert "Draft, in force" in desk.submit("plan/edit", commanders="2").text
    assert "has not confirmed that" in desk.open("plan/sign/command").text
    desk.submit("plan/sign/planning_chief")
    assert "Draft" in desk.submit("plan/sign/command").text
    second = sign_in("command", "Sheriff Cole")
    assert second.get("plan/sign/planning_chief").status_code == 403
    assert "Approved" in second.submit("plan/sign/command").text
    page = desk.open("plan")
    assert "Approved" in desk.send(page, desk.base + "plan/review", checklist=["duties"]).text
    assert "Sheriff Cole" in pdf_text(desk.get("demobilization-plan.pdf").data)
    stale = second.open("plan/sign/command")
    assert "Approved" in desk.submit("plan/edit").text
    assert "must be signed again" in desk.submit("plan/edit", rest_hours="10").text
    assert "since the page was opened" in second.send(stale).text
    assert "Sheriff Cole" not in pdf_text(desk.get("demobilization-plan.pdf").data)


def test_two_people_editing_the_plan_both_keep_their_work(desk):
    desk.submit("plan/edit")
    one, other = desk.open("plan/edit"), desk.open("plan/edit")
    desk.send(one, directory="Dispatch: 555-0100", needs_briefing=[])
    page = desk.send(other, latest_arrival="9:30 pm")
    assert all(words in page.text for words in ("555-0100", "21:30", "briefing must be givenNo"))


def test_the_plans_settings_drive_the_boxes_and_the_holds_but_rejudge_no_release(desk, field, resources, now):
    desk.submit("plan/edit", units_person=["time"], units_engine=["supply"], units_crew=[], needs_ics214=[])
    assert field.sync(briefing="old")["briefing"]["plan"]["units"]["Engine"] == ["supply"]
    step(desk, "checkout_opened", TEAM)
    step(desk, "travel_planned", TEAM, last_shift_end=["0030", ""], travel_hours="2:30")
    assert resources()["Ana"]["holds"] == ["approval", "signoff:time", "briefing"]
    assert resources()["Engine 12"]["holds"] == ["approval", "inspection", "signoff:supply", "briefing"]
    step(desk, "left", ANA)
    desk.submit("plan/edit", rest_hours="10")
    assert ("rest" in resources()["Engine 12"]["holds"], "rest" in resources()["Ana"]["holds"]) == (True, False)
    assert "Earliest departure: Jul 04 10:30" in desk.open("demobilize").text
    assert "A team member is not ready" in desk.open("attention").text
    now(151)
    assert "rest" not in resources()["Engine 12"]["holds"]


def test_a_check_out_opened_without_the_plans_rules_can_be_brought_under_them(desk, field, resources):
    desk.submit("plan/edit")
    field.send(sent("checkout_opened", ANA, 5, units=[]))
    page = desk.open("demobilize")
    assert "1 check-out opened without" in page.text
    assert "opened without" not in desk.send(page, desk.base + "plan/apply").text
    assert "briefing" in resources()["Ana"]["holds"]


def test_the_lists_follow_the_plans_order_keep_back_the_critical_and_mark_short_notice(desk, field, sign_in, resources):
    desk.submit("plan/edit", local_agencies="red mesa", priority1="")
    for name, data in {
        "Local": {"agency": "Red Mesa"},
        "Far": {},
        "Due": {"last_work_day": "2026-07-05"},
        "Key": {},
    }.items():
        field.send(sent("checked_in", subject(name), name=name, **data))
    everyone = "&".join(f"r={about}" for about in (TEAM, *map(subject, ("Local", "Far", "Due", "Key"))))
    chief = sign_in("operations_chief", "Ops")
    chief.submit(f"demobilize/declared_surplus?{everyone}")
    step(chief, "kept_back", subject("Key"), reason="Only medic")
    assert chief.get(f"demobilize/release_approved?{everyone}").status_code == 403
    desk.submit(f"demobilize/listed?{everyone}")
    step(desk, "listed", subject("Far"), planned_release=["1500", ""])
    listed = re.search("Tentative list(.*)Final list", desk.open("release-lists").text)[1]
    assert re.findall("Due|Task Force 2|Far|Local |Key|Short notice", listed) == [
        *("Due", "Task Force 2", "Far", "Short notice", "Local ", "Local ")
    ]
    step(desk, "release_approved", TEAM)
    final, tentative = (pdf_text(desk.get(f"{which}-releases.pdf").data) for which in ("final", "tentative"))
    assert ("Task Force 2" in final, "Task Force 2" in tentative, "Far" in final, "Far" in tentative) == (1, 0, 0, 1)
    assert "Engine 12" in pdf_text(desk.get("manifests.pdf").data)
    assert "July 05: 1 people" in desk.get("release-lists").text


def test_a_team_is_released_together_unless_it_is_split(desk, field, resources):
    for kind, typed in {"release_approved": {}, "checkout_opened": {"units": []}}.items():
        step(desk, kind, TEAM, **typed)
    step(desk, "inspected", failed=["8"], comment="Air leak")
    assert resources()["Ana"]["holds"] == ["team"]
    assert "Nothing was saved" in desk.open(f"demobilize/released?r={ANA}&who=all").text
    step(desk, "split")
    step(desk, "released", TEAM)
    stages = {name: (each["stage"], each["flags"]) for name, each in resources().items()}
    assert stages == {"Task Force 2": ("released", []), "Ana": ("released", []), "Engine 12": ("checking_out", [])}
    assert "Air leak" in pdf_text(desk.get(f"ics212.pdf?r={ENGINE}").data)


def test_a_failed_safety_item_cannot_be_waived_and_only_command_waives(field, join):
    [receipt] = field.sync(sent("waived", holds=["inspection"], reason="In a hurry"))["receipts"]
    assert (receipt["status"], receipt["reason"]) == ("held", "Holds must be one of: rest, arrival, ics214, rating.")
    assert field.send(sent("waived", holds=["rest"])) == ["held"]
    assert join("demob").send(sent("waived", holds=["rest"], reason="Short drive")) == ["held"]


def test_property_is_listed_until_it_is_accounted_for(desk, field):
    step(desk, "property_issued", unit="communications", item="Radio", number="R-114")
    assert "Radio R-114" in desk.open("property").text
    step(desk, "property_settled", TEAM, "communications", outcome="Lost")
    assert "Nothing is out" in desk.open("property").text


def test_a_rating_is_read_only_by_those_entitled(field, sign_in, join):
    scores = {f"factor_{block}": "1" for block in FACTORS}
    supervisor = sign_in("operations", "Supervisor")
    assert "Initiative is needed" in step(supervisor, "rated", ANA, **scores | {"factor_21": ""}).text
    step(supervisor, "rated", ANA, remarks="Ignored the lookout", **scores)
    field.send(sent("rated", ANA, name="Ana", remarks="Ignored the lookout"))
    for roles, entitled in {"demob resources": False, "planning_chief resources": True}.items():
        reader = sign_in(roles, roles)
        assert ("lookout" in reader.open(f"resources/{ANA}").text) == entitled
        assert ("lookout" in reader.open("held").text) == entitled
        assert ("lookout" in str(join(roles).records())) == entitled
        assert reader.get("ics225.pdf").status_code == (200 if entitled else 403)
    assert "Ignored the lookout" in pdf_text(reader.get("ics225.pdf").data)


def test_a_hold_that_arrives_after_the_release_gives_the_leaders_number(desk, field):
    release(field)
    field.send(sent("inspected", ENGINE, 13, failed=[8]))
    assert (
        "Left with a failed safety item Call the leader now and stop the vehicle. Ana: 555-0112" in desk.open("").text
    )


def test_the_tracking_table_sorts_hides_and_adds_columns(desk, field):
    release(field, travel_hours=2.5, last_shift_end=at(-600))
    desk.submit("tracking/columns", columns="Badge returned\n")
    step(desk, "tracked", column0="=yes")
    step(desk, "arrived_home", ANA)
    query = "sort=-name&hide=contact&away=on"
    assert "Those who are home are left out. Hidden: 9. Contact Information" in desk.open(f"tracking?{query}").text
    sheet = openpyxl.load_workbook(io.BytesIO(desk.get(f"ics238.xlsx?{query}").data)).active
    rows = list(sheet.iter_rows(values_only=True))
    head = next(row for row in rows if "4. Agency" in row)
    body = [dict(zip(head, row, strict=True)) for row in rows[rows.index(head) + 1 :]]
    assert [row["4. Resource Identifier"] for row in body] == ["Task Force 2 (task force)", "Engine 12"]
    assert (body[1]["Badge returned"].lstrip("'"), body[1]["18. ETA to Home (hrs)"]) == ("=yes", 2.5)
    assert body[1]["19. Date Sent Home"] == times.local(at(14), "America/Denver").replace(tzinfo=None)
    assert "555-0112" not in str(rows) + pdf_text(desk.get(f"ics238.pdf?{query}").data)


def test_a_photo_is_kept_once_and_only_if_it_is_a_small_jpeg(desk, join):
    def jpeg(side):
        Image.new("RGB", (side, 10), "red").save(file := io.BytesIO(), "JPEG")
        return file.getvalue()

    def put(phone, data):
        return phone.client.put(f"/api/v1/photos/{photo}", data=data, headers=phone.headers)

    photo, ground = uuid4(), join("ground_support")
    assert put(join("recorder"), jpeg(10)).status_code == 403
    for bad, said in ((b"<svg/>", "not a whole JPEG"), (jpeg(99)[:-30], "not a whole"), (jpeg(2001), "2,000 pixels")):
        assert said in put(ground, bad).json["message"]
    assert [put(ground, data).status_code for data in (jpeg(10), jpeg(20))] == [200, 200]
    assert desk.get(f"photos/{photo}.jpg").data == jpeg(10)


def test_the_plans_subject_is_the_incident_and_phones_get_no_plan_record(incident, field):
    wrong = [
        sent("plan_edited", ENGINE, rest_hours=1),
        sent("checked_in", incident.id, name="X"),
        sent("expected", name="X"),
    ]
    assert field.send(*wrong, sent("plan_edited", incident.id, rest_hours=9)) == ["held", "held", "held", "recorded"]
    assert {record["type"] for record in field.sync()["records"]} == {"resource"}


def test_a_pass_at_the_desk_signs_for_ground_support_and_a_failure_does_not(desk, field, resources):
    field.send(sent("checkout_opened", ENGINE, 5, units=["ground_support"]))
    step(desk, "inspected", failed=["1"])
    assert "signoff:ground_support" in resources()["Engine 12"]["holds"]
    step(desk, "inspected", failed=[])
    assert resources()["Engine 12"]["holds"] == ["approval"]


def test_a_unit_is_shown_what_waits_for_it_and_a_refusal_names_whom_it_is_about(desk, field, sign_in):
    field.send(*(sent("checkout_opened", about, 5, units=["supply"]) for about in (TEAM, ANA, ENGINE)))
    assert "3 check-outs wait for the Supply Unit to sign" in sign_in("supply", "Walt").open("").text
    field.send(sent("sign_refused", ANA, 6, unit="supply", reason="No pack"))
    assert "Supply Unit refused" in desk.open("demobilize").text
    for page in (f"resources/{TEAM}", f"demobilize/signed_on_paper?r={TEAM}&unit=supply"):
        assert "efused for Ana: No pack" in desk.open(page).text
    assert set(desk.open(page).forms[""].getlist("members")) == {TEAM, ENGINE}


def test_each_desk_is_told_when_the_next_step_is_its_own(by_ics221, join, sign_in):
    phone = join("recorder demob command")
    desks = {role: sign_in(role, role) for role in ("demob", "command", "planning_chief", "supply")}

    def told(words):
        return [role for role, desk in desks.items() if words in desk.open("attention").text]

    phone.send(sent("checked_in", ANA, name="Ana"), sent("declared_surplus", ANA, 1))
    assert told("wait for the tentative list") == ["demob"]
    phone.send(sent("listed", ANA, 2, planned_release=at(600)))
    assert (told("wait for the tentative list"), told("waits for approval")) == ([], ["command"])
    phone.send(sent("release_approved", ANA, 3))
    assert (told("waits for approval"), told("wait for an ICS 221")) == ([], ["demob"])
    phone.send(sent("checkout_opened", ANA, 4, units=["supply"]))
    assert (told("wait for an ICS 221"), told("waits for the Supply Unit")) == ([], ["supply"])
    [sign] = [link for link in desks["supply"].open("demobilize").links if "signed_off" in link]
    assert "Nothing holds it" in desks["supply"].submit(sign).text
    desks["demob"].submit("plan/edit")
    assert told("waits for a signature") == ["command", "planning_chief"]
    desks["command"].submit("plan/sign/command")
    assert told("waits for a signature") == ["planning_chief"]

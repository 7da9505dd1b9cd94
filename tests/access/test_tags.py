"""What a tag holds, and what the server makes of one that is altered, revoked or reissued."""

from base64 import b32decode, b32encode

import pytest
import segno

from app.access.tags import PREFIX, read_tag, tag_text
from app.rules.core import times
from app.store import clock, records
from tests.support.cast import ANA, sent


def raw(text):
    coded = text.removeprefix(PREFIX)
    return b32decode(coded + "=" * (-len(coded) % 8))


def altered(text, old, new):
    return PREFIX + b32encode(raw(text).replace(old, new)).decode().rstrip("=")


@pytest.fixture
def enrol(app, desk):
    def enrol(**typed):
        desk.submit("/roster/new", **typed)
        with app.app_context():
            return records.holders()[-1]["id"]

    return enrol


@pytest.fixture
def printed(app):
    def printed(subject):
        with app.app_context():
            return tag_text(records.holder(subject))

    return printed


def scan(phone, subject, tag, **shift):
    entry = sent("checked_in", subject, name="Ana", tag=tag) | {"at": times.later(clock.now(), **shift)}
    return phone.sync(entry)["records"][-1]


def test_a_tag_describes_its_holder_and_nothing_private(app, enrol, printed):
    subject = enrol(name="Linh Nguyễn", agency="Red Mesa", kind="Person", contact="555-0112", qualifications="Asthma")
    text = printed(subject)
    with app.app_context():
        tag = read_tag(text)
    assert (tag.subject, tag.verified) == (subject, True)
    assert tag.fields == {"name": "Linh Nguyễn", "agency": "Red Mesa", "kind": "Person", "vehicle": False}
    assert b"555" not in raw(text)[23:-64]
    assert b"Asthma" not in raw(text)


def test_the_longest_description_still_makes_a_coarse_code(app, enrol, printed):
    text = printed(enrol(**dict.fromkeys(("name", "agency", "kind", "type"), "Nguyễn " * 28), resource_class="person"))
    assert segno.make_qr(text, error="m", boost_error=False).version <= 10
    with app.app_context():
        assert read_tag(text).fields["name"].startswith("Nguyễn Nguyễn Nguyễn")


def test_an_altered_or_borrowed_tag_is_recorded_and_flagged(enrol, printed, join):
    subject, phone = enrol(name="Ana Ito"), join("recorder")
    assert scan(phone, subject, printed(subject))["flags"] == []
    assert scan(phone, ANA, printed(subject))["flags"] == ["unverified_tag"]
    forged = scan(phone, subject, altered(printed(subject), b"Ana", b"Eve"))
    assert (forged["stage"], forged["flags"]) == ("checked_in", ["unverified_tag"])


@pytest.mark.parametrize("text", ["MU1:", "MU1:====", "MU1:ÅÅ", "MU1:" + "A" * 100, "hello"])
def test_text_that_is_no_tag_reads_as_none(store, text):
    assert read_tag(text) is None


def test_a_reissued_tag_is_the_same_person_and_only_the_lost_one_is_flagged(desk, enrol, printed, join):
    subject, phone = enrol(name="Ana Ito"), join("recorder")
    lost = printed(subject)
    desk.submit(f"/roster/{subject}/revoke")
    desk.submit(f"/roster/{subject}/reissue")
    assert scan(phone, subject, lost, hours=-1)["flags"] == []
    assert scan(phone, subject, printed(subject))["flags"] == []
    assert scan(phone, subject, lost)["flags"] == ["revoked_tag"]
    [holder] = phone.sync(roster_cursor=None)["roster"]["records"]
    assert (holder["issue"], list(holder["revoked"])) == (2, ["1"])


def test_the_roster_outlives_an_incident(desk, enrol):
    subject = enrol(name="Ana Ito", agency="Red Mesa")
    second = desk.submit("/incidents/new", name="Spring Flood", zone="america/chicago").response.request.path
    desk.submit(f"{second}check-in/{subject}")
    assert "Red Mesa" in desk.open(f"{second}resources/{subject}").text
    assert "already checked in at" in desk.open(f"{second}check-in/{subject}").text
    assert "Ana Ito" not in desk.open("resources").text

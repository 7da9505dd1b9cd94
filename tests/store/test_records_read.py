"""A page reads the records that it shows and those that have changed, and no others, even just after a restart."""

from pathlib import Path

import pytest

from app.desk.common import listing
from app.server import create_app
from app.store import (
    disk,
    epoch,
    log,
    overview_ahead,
    overview_cache,
    overview_file,
    record_rows,
    tables,
)
from app.store.database import db, writing
from tests.support.cast import at, author, sent, subject

EVERYONE = author("recorder resources command desk")
NORTH, SOUTH = subject("North Staging"), subject("South Staging")
ENGINES = [subject(f"Engine {number}") for number in range(120)]
# The overview shows the latest eight arrivals.
LATEST = set(ENGINES[-8:])


@pytest.fixture
def send(app, incident, time):
    time.minute = 200

    def send(kind, about=incident.id, /, **data):
        time.minute += 1
        with app.app_context():
            log.append(incident.id, EVERYONE, [sent(kind, about, time.minute, **data)], all_or_nothing=True)

    return send


@pytest.fixture
def read(app, incident, send, monkeypatch):
    """The ids of the resources whose records have been read. Each engine has 3 people, and the first 10 are staged."""
    arrivals = []
    for number, engine in enumerate(ENGINES):
        details = {"name": f"Engine {number}", "kind": "Engine", "personnel": 3}
        arrivals.append(sent("checked_in", engine, number, location="North" if number < 10 else "Camp", **details))
    with app.app_context():
        log.append(incident.id, EVERYONE, arrivals, all_or_nothing=True)
    send("rack_set", rack=NORTH, name="North", kind="staging")
    found, real = set(), record_rows.from_row

    def noting(log_id, row):
        found.update({row.id} - {incident.id})
        return real(log_id, row)

    monkeypatch.setattr(record_rows, "from_row", noting)
    monkeypatch.setattr(listing, "PAGE_SIZE", 5)
    monkeypatch.setattr(overview_ahead, "LARGE_LOG", 100)
    monkeypatch.setattr(overview_ahead, "WORTH_SAVING", 100)
    monkeypatch.setattr(disk, "LOW_BYTES", 0)
    return found


@pytest.fixture
def counted(read, desk):
    """The desk, once it has shown the overview."""
    desk.open("")
    read.clear()
    return desk


@pytest.mark.parametrize(("scope", "people"), [({}, 360), ({"rack": NORTH}, 30)])
def test_a_roll_call_that_starts_reads_no_record(counted, read, send, scope, people):
    send("roll_call_started", **scope)
    assert f"{people} people unaccounted for" in counted.open("").text
    assert read == LATEST
    read.clear()
    assert f"{people} of {people} people unaccounted for" in counted.open("roll-call").text
    assert read == set(ENGINES[:5])


def test_a_timer_s_next_call_reads_no_record_of_those_who_answered_the_last(counted, read, send, time):
    send("roll_call_timer", minutes=30)
    time.minute += 30
    for engine in ENGINES[-20:]:
        send("accounted_for", engine, people=3)
    assert "300 people unaccounted for" in counted.open("").text
    read.clear()
    time.minute += 15
    assert "360 people unaccounted for" in counted.open("").text
    assert read == LATEST


def test_a_roll_call_that_ends_reads_no_record_of_those_who_answered(counted, read, send, time):
    send("roll_call_started")
    started = at(time.minute)
    for engine in ENGINES[-20:]:
        send("accounted_for", engine, people=3)
    counted.open("")
    read.clear()
    send("roll_call_ended", started=started)
    assert "unaccounted for" not in counted.open("").text
    assert "300 of 360 people unaccounted for" in counted.open("roll-call").text
    assert read == LATEST | set(ENGINES[:5])


def test_an_earlier_roll_call_can_still_be_read(counted, send, time):
    send("roll_call_started")
    started = at(time.minute)
    send("accounted_for", ENGINES[0], people=3)
    send("roll_call_started")
    assert "357 of 360 people unaccounted for" in counted.open(f"roll-call?started={started}").text


@pytest.mark.parametrize(
    ("rack", "moved"),
    [
        ({"rack": SOUTH, "name": "South"}, []),
        ({"rack": NORTH, "name": "North Gate"}, []),
        ({"rack": NORTH, "name": "North", "removed": True}, ENGINES[:10]),
    ],
)
def test_a_change_to_a_rack_reads_only_those_whom_it_can_move(counted, read, send, rack, moved):
    send("rack_set", kind="staging", **rack)
    counted.open("")
    assert read == LATEST | set(moved)


@pytest.mark.parametrize(
    ("page", "shown"),
    [
        ("resources", ENGINES[-5:]),
        ("resources?page=24", ENGINES[:5]),
        ("board", ENGINES[:50]),
        (f"board?rack={NORTH}&page=2", ENGINES[5:10]),
    ],
)
def test_the_list_and_the_board_read_what_they_show(counted, read, page, shown):
    links = " ".join(counted.open(page).links)
    assert {engine for engine in ENGINES if engine in links} == set(shown) == read


def people_after_a_restart(app, incident, read):
    """Starts another server on the same data. Its first count must read nothing. `read` has what its start read."""
    restarted = create_app(Path(app.instance_path))
    with restarted.app_context():
        read.clear()
        overview_ahead.before_serving()
        at_the_start = set(read)
        read.clear()
        with overview_cache.up_to_date(incident.id) as cache:
            people = cache.sums("count")["people"]
        db.engine.dispose()
    assert read == set()
    read.update(at_the_start)
    return people


@pytest.mark.both_databases
def test_a_restart_reads_only_what_has_changed_since_the_saved_copy(app, incident, read, send):
    assert people_after_a_restart(app, incident, read) == 360
    assert read == set(ENGINES)
    send("checked_out", ENGINES[0])
    assert people_after_a_restart(app, incident, read) == 357
    assert read == {ENGINES[0]}


@pytest.mark.both_databases
@pytest.mark.parametrize("mishap", ["damaged", "emptied", "other code", "mended", "older database"])
def test_a_saved_copy_that_may_be_wrong_is_not_used(app, incident, read, send, monkeypatch, mishap):
    send("checked_in", subject("Late"), name="Engine 900", kind="Engine", personnel=3)
    assert people_after_a_restart(app, incident, read) == 363
    file = Path(app.instance_path, "counts", incident.id)
    if mishap == "damaged":
        file.write_bytes(file.read_bytes().replace(b"Engine 7", b"Engine 8"))
    if mishap == "emptied":
        file.write_bytes(b"")
    if mishap == "other code":
        monkeypatch.setattr(overview_file, "_CODE", "of another version")
    with app.app_context(), writing() as connection:
        connection.execute(tables.records.delete().filter_by(id=subject("Late")))
        if mishap == "mended":
            epoch.renew(connection)
        if mishap == "older database":
            connection.execute(tables.entries.delete().filter_by(subject=subject("Late")))
    assert people_after_a_restart(app, incident, read) == 360


def test_a_folder_that_takes_no_copy_stops_nothing(app, incident, read):
    Path(app.instance_path, "counts").write_text("in the way")
    assert people_after_a_restart(app, incident, read) == 360


def test_the_copy_of_a_closed_incident_is_deleted(app, store, incident, read, send):
    overview_ahead.before_serving()
    assert [file.name for file in Path(app.instance_path, "counts").iterdir()] == [incident.id]
    send("incident_closed")
    overview_ahead.before_serving()
    assert list(Path(app.instance_path, "counts").iterdir()) == []


def test_counting_ahead_waits_while_many_entries_arrive_and_then_leaves_a_page_nothing(store, incident, read):
    entries = overview_ahead.count_while_quiet(0)
    assert read == set()
    overview_ahead.count_while_quiet(entries)
    assert read == set(ENGINES)
    read.clear()
    with overview_cache.up_to_date(incident.id) as cache:
        assert cache.sums("count")["people"] == 360
    assert read == set()

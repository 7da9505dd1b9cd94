"""What 0.1.0 stored gives the hours that 0.1.0 gave, wherever those were right. Each figure here is its own."""

import pytest

from app.rules.resources.time_worked import person_hours, time_worked
from app.server import create_app
from app.store import incidents, records
from tests.releases import stored
from tests.support.cast import at, entry, subject
from tests.support.days import folded

STAFF = "recorder resources time demob"
ON_INCIDENT = {
    **{"Engine 11": 144.07, "Owen Ito": 47.4, "Tender 12": 89.34, "Jonah Brandt": 40.5, "Engine 14": 161.98},
    **{"Engine 15": 121.47, "Engine 16": 121.46, "Engine 17": 121.45, "Engine 18": 121.43},
    **{"Noor Larkin": 11.34, "Ambulance 19": 14.34},
}


def test_the_stored_incident_has_the_same_hours(tmp_path):
    stored.unpack(stored.RELEASES[0], tmp_path)
    with create_app(tmp_path / "data").app_context():
        resources = records.resources(incidents.newest_first()[0].id)
    worked = time_worked(resources, max(each["last_at"] for each in resources))
    found = {each.stay.fields["name"]: each.incident_person_hours for each in worked if each.stay.people}
    assert found == pytest.approx(ON_INCIDENT, abs=0.005)


def did(kind, name, minute, /, **data):
    return entry(STAFF, kind, minute, subject(name), **data)


def crew(*steps):
    """A crew of 20, of whom Ana and Ben are named."""
    entries = [did("checked_in", "Crew", 0, name="Crew", formation="crew", personnel=20)]
    entries += [did("checked_in", name, 1, name=name, team=subject("Crew")) for name in ("Ana", "Ben")]
    return entries + [each for step in steps for each in step]


def for_all(kind, minute, /, **data):
    return [did(kind, name, minute, **data) for name in ("Crew", "Ana", "Ben")]


SHIFT = [*for_all("shift_started", 60), *for_all("shift_ended", 540)]
DAYS = {
    "scanned for all": (crew(SHIFT), 160),
    "typed for the crew alone": (crew([did("shift_worked", "Crew", 600, start=at(60), end=at(540))]), 160),
    "typed for all, from before the check-in": (crew(for_all("shift_worked", 600, start=at(-120), end=at(360))), 160),
    "one ends early": (crew(SHIFT, [did("shift_ended", "Ana", 300)]), 156),
    "one goes off site": (crew(SHIFT, [did("went_off_site", "Ana", 300), did("back_on_site", "Ana", 360)]), 156),
    "one is released": (crew(SHIFT, [did("released", "Ana", 300)]), 156),
    "split at the desk": (
        crew(SHIFT, [did("corrected", "Ana", 700, team=None), did("corrected", "Crew", 700.001, personnel=19)]),
        160,
    ),
    "the number is corrected": (crew(SHIFT, [did("corrected", "Crew", 700, personnel=18)]), 144),
}


@pytest.mark.parametrize(("entries", "hours"), DAYS.values(), ids=DAYS)
def test_a_day_as_it_was_recorded_then_has_the_same_hours(entries, hours):
    assert person_hours(time_worked(folded(entries), at(2000))) == pytest.approx(hours)

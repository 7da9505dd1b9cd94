"""The practice incident has something to show on each of Ground Support's papers."""

from tests.support.data_folder import succeeds
from tests.support.reading import pdf_text


def test_the_practice_incident_has_both_inspections_repairs_and_a_delay(tmp_path):
    succeeds(tmp_path / "data", "demo")
    shown = {
        "ics212": ("ARRIVAL INSPECTION", "RELEASE INSPECTION", "NEW OR CHANGED", "Replaced the bulb", "(86 more)"),
        "ics218": ("OUT OF SERVICE: failed on Brakes (Air leak at the rear axle). Expected back", "Kenworth"),
        "ics221": ("Members: ", "Signed for: Engine", "Arrival inspection (ICS 212)", "Release inspection (ICS 212)"),
        "ics238": ("Overdue at home", "Delayed"),
    }
    for what, phrases in shown.items():
        succeeds(tmp_path / "data", "export", what, "-o", tmp_path / "form.pdf")
        text = pdf_text((tmp_path / "form.pdf").read_bytes())
        assert [phrase for phrase in phrases if phrase not in text] == []

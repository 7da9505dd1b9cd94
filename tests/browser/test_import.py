"""A list goes through the preview into an incident, and is taken back. Every name here is made up."""

from playwright.sync_api import expect

from tests.browser.helpers.accessibility import inspect, raw_values

LIST = """Mutual aid list (made up)

Req #;Name;Dept;Kind;Status;Check-in;Crew size;Who to ring;Shirt
e 12;Engine 12;Example Falls FD;Pumper, Type I;C;3/7/2026 1430;3;202-555-0111;
E-12.1;Sample, Renée;Example Falls FD;;C;3/7/2026 1430;;202-555-0112;M
O-8;Ali Testcase;Sampleton VFD;;R;25/6/2026 0700;;;L
C-2;Ridge Crew;BLM;Hand crew;F;;twenty;;
Prepared by K. Placeholder
"""


def test_a_list_is_previewed_remapped_imported_and_undone(server, desk):
    faults = []

    def look(name, words):
        expect(desk.locator("main")).to_contain_text(words)
        faults.extend(inspect(desk, f"import-{name}"))

    def press(name):
        desk.get_by_role("button", name=name, exact=True).click()

    desk.goto(f"{server.url}/incidents/{server.incident.id}/import")
    look("choose", "Into Cedar Ridge Fire")
    desk.get_by_label("A file").set_input_files(
        {"name": "aid.csv", "mimeType": "text/csv", "buffer": LIST.encode("cp1252")}
    )
    press("Preview")
    expect(desk.get_by_role("heading", name="This adds 1 vehicle, 4 people, 1 crew or team")).to_be_visible()
    look("preview", "Dates are read day first (3/8 is 3 August), as row 6 shows")
    expect(desk.locator(".attention")).to_contain_text("Number of people “twenty” is not a whole number")
    desk.get_by_label("Who to ring").select_option(label="Phone or radio")
    desk.set_viewport_size({"width": 360, "height": 800})
    desk.emulate_media(color_scheme="dark")
    expect(desk.locator("html")).to_have_class("night")
    look("narrow", "3 rows to check")
    press("Import 4 rows")
    expect(desk.locator("main")).to_contain_text("nothing is imported yet")
    assert server.resources() == {}
    press("Import 4 rows")
    look("result", "Imported aid.csv")
    added = server.resources()
    wanted = {"contact": "202-555-0112", "team": added["Engine 12"]["id"], "extra": {"Shirt": "M"}}
    assert added["Renée Sample"]["fields"].items() >= wanted.items()
    assert added["Engine 12"]["fields"]["checked_in_at"] == "2026-07-03T20:30:00.000000Z"
    assert added["Ali Testcase"]["flags"] == ["import_doubt"]
    press("Undo this import")
    look("undone", "Undid the import of aid.csv")
    assert server.resources() == {}
    assert faults == []


def test_a_list_is_previewed_again_as_vehicles_and_they_read_well_on_a_phone(server, desk, new_phone):
    desk.goto(f"{server.url}/incidents/{server.incident.id}/import")
    content = b"Name,Agency,Fuelled\n2201,North,08:00\n2202,North,09:30\n"
    desk.get_by_label("A file").set_input_files({"name": "fleet.csv", "mimeType": "text/csv", "buffer": content})
    desk.get_by_role("button", name="Preview", exact=True).click()
    expect(desk.locator("main")).to_contain_text("This adds 0 vehicles, 2 people")
    assert inspect(desk, "import-cautions") == []
    desk.get_by_label("This is a list of").select_option("Vehicles")
    desk.get_by_role("button", name="Preview again").click()
    desk.get_by_role("button", name="Import 2 rows").click()
    expect(desk.locator("main")).to_contain_text("It added 2 vehicles, 0 people")
    phone = new_phone().join(server.invite("recorder"))
    phone.find("2201")
    phone.shows("No check-in has reached this phone")
    assert inspect(phone.page, "phone-imported") == []


def test_the_screen_check_finds_raw_values_and_passes_plain_words(desk):
    raw = ["Reassigned from undefined", "null", "NaN people", "Agency: None", "Since 2026-07-04T08:00:00.000000Z"]
    plain = ["None of them by name.", "None yet.", "Annulled", "Due 2026-07-04"]
    desk.set_content("".join(f"<p>{words}</p>" for words in [*raw, *plain]) + '<input value="undefined">')
    assert raw_values(desk) == [*raw, "undefined"]

"""A small incident at the desk, with no mouse."""

from playwright.sync_api import expect

_FOCUSED = """() => {
    const it = document.activeElement;
    return [it.matches("a, button") ? it.innerText.trim() : null, getComputedStyle(it).outlineStyle];
}"""


def choose(page, name):
    """Tabs to it. Every link and button on the way must show that it has the focus."""
    for _ in range(80):
        page.keyboard.press("Tab")
        label, ring = page.evaluate(_FOCUSED)
        assert label is None or ring != "none", label
        if label == name:
            with page.expect_navigation():
                return page.keyboard.press("Enter")
    raise AssertionError(f"Tab never reaches {name}")


def enter(page, text):
    expect(page.locator("input:focus")).to_have_count(1)
    page.keyboard.type(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_an_incident_is_started_and_someone_is_checked_in_and_out_by_keyboard(bare_server, desk):
    choose(desk, "Start an incident")
    enter(desk, "Elk Creek Fire")
    choose(desk, "Check-in")
    expect(desk.get_by_role("button", name="Check in")).to_be_in_viewport(ratio=1)
    enter(desk, "Sam Ortega")
    for name in ("Resources", "Sam Ortega", "Out", "Not coming back"):
        choose(desk, name)
    sam = bare_server.resources()["Sam Ortega"]
    assert (sam["stage"], sam["presence"], sam["flags"]) == ("released", "gone", [])

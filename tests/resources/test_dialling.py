"""What a phone offers to call."""

from tests.support.twin import call_all

WRITTEN = {
    "Call 911, then 555-0181.": ["911", "555-0181"],
    "(303) 555-0180 or +1 303.555.0144": ["(303) 555-0180", "+1 303.555.0144"],
    "1-800-555-0100, 1-800-555-0100": ["1-800-555-0100"],
    "RX 151.1000 N, tone 110.9, TX 911.2500": [],
    "0700-1900 on 2026-07-04, order 2026-0002, Engine 9112": [],
}


def test_only_phone_numbers_are_picked_out_of_a_plans_text():
    assert call_all([["numbersIn", text] for text in WRITTEN]) == list(WRITTEN.values())


def test_an_extension_or_a_note_is_not_dialled():
    typed = ["555-0199 ext 12", "Cell +1 (303) 555-0100", "555-0112, TAC 2"]
    assert call_all([["dial", each] for each in typed]) == ["tel:5550199", "tel:+13035550100", "tel:5550112"]

"""A hand-over as a file, however it was saved on its way."""

import io
import textwrap

import pytest

from tests.support.cast import ANA
from tests.support.desk_client import Page


@pytest.fixture
def hand_over(phone):
    gate = phone("recorder", "<b>Gale</b>")
    gate.do("checked_in", ANA, name="Ana Ito")
    return gate.handOver()["text"]


def drop(desk, *contents):
    files = [(io.BytesIO(content), "hand-over.txt") for content in contents]
    return desk.send(desk.open("runner"), files=files).text


def test_a_hand_over_reads_the_same_however_it_was_saved_and_counts_once(desk, hand_over, logged):
    wrapped = "\r\n".join(textwrap.wrap(hand_over, 76)) + "\r\n"
    for content in (hand_over.encode(), wrapped.encode("utf-8-sig"), wrapped.lower().encode("utf-16")):
        assert "1 entry from <b>Gale</b> in the log" in drop(desk, content)
    typed = desk.open("").forms[desk.base + "scan"].to_dict() | {"scanned": hand_over}
    sent_on = desk.client.post(desk.base + "scan", data=typed)
    assert sent_on.status_code == 307
    assert "1 entry from" in Page(desk.client.post(sent_on.location, data=typed, follow_redirects=True)).text
    assert len(logged()) == 1


def test_a_bad_file_is_named_and_spoils_no_other(desk, hand_over, logged):
    assert "hand-over.txt: That is not a Muster parcel" in drop(desk, b"name,agency\n")
    assert "hand-over.txt: The parcel is damaged" in drop(desk, hand_over[:-40].encode())
    assert logged() == []
    assert "Part of it was not taken in" in drop(desk, b"\x00\xff", hand_over.encode())
    assert len(logged()) == 1

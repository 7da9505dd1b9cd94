"""ICS 213 at the desk, and on paper."""

import io
import zipfile

from app.access import phones
from tests.messages.post import mailbox, message, reply
from tests.support.cast import SCRAWL
from tests.support.reading import page_texts, pdf_text

BLOCKS = ("1. Incident", "2. To", "3. From", "4. Subject", "5. Date", "6. Time", "7. Message", "8. Approved by")


def test_a_message_is_a_need_until_it_is_answered_and_delivered_once_it_is_opened(join, sign_in):
    gate, desk = join("recorder"), sign_in("resources")
    gate.send(written := message("resources"))
    assert "A message waits for a reply: Lighting" in desk.open("attention").text
    assert "Lighting" in desk.open("messages").text
    assert mailbox(gate)[0]["delivered"] == []
    page = desk.open(f"messages/{written['subject']}")
    assert [each["by"] for each in mailbox(gate)[0]["delivered"]] == ["Morgan Tate"]
    assert "Reply is needed" in desk.send(page).text
    for _ in range(2):
        desk.send(page, reply="At 1900.")
    assert [each["reply"] for each in mailbox(gate)[0]["replies"]] == ["At 1900."]
    assert "waits for a reply" not in desk.open("attention").text


def test_only_those_who_keep_the_documentation_read_other_peoples_messages(app, incident, join, sign_in):
    gate, demob, keeper = join("recorder"), sign_in("demob"), sign_in("documentation", "Dee")
    gate.send(written := message())
    with app.app_context():
        phones.change(phones.of_incident(incident.id)[0], standing="revoked")
    assert gate.send(message()) == ["held"]
    for path in (f"messages/{written['subject']}", f"messages/{written['subject']}.pdf"):
        assert (demob.get(path).status_code, keeper.get(path).status_code) == (403, 200)
    seen = [demob.open(path).text for path in ("messages", "attention", "held")]
    assert "Lighting" not in "".join([*seen, pdf_text(demob.get("ics213.pdf").data)])
    assert "Not delivered yet" in keeper.open("messages").text
    package = zipfile.ZipFile(io.BytesIO(keeper.get("package.zip").data))
    assert "We need a light tower." in pdf_text(package.read("forms/ics213.pdf"))


def test_the_desk_sends_once_and_keeps_what_was_typed(join, sign_in):
    walt, desk = join("supply", "Walt"), sign_in("demob")
    page = desk.submit("messages/new", subject="<b>Cots</b>", message="Forty, please.")
    assert "Choose who it is for" in page.text
    for _ in range(2):
        sent = desk.send(page, addressee=walt.joined["briefing"]["parcels"]["phone"])
    assert "Not delivered yet" in sent.text
    assert "<b>Cots</b>" in sent.text
    assert [(each["from"], each["message"]) for each in mailbox(walt)] == [
        ("Morgan Tate, Demobilization", "Forty, please.")
    ]


def test_the_form_has_the_blanks_blocks_in_order_on_one_page(join, desk):
    join("recorder").send(written := message(approved_by="Dana", signature=SCRAWL, position="Gate"))
    join("supply", "Walt").send(reply(written))
    (page,) = page_texts(desk.get("ics213.pdf").data)
    order = (*BLOCKS[:2], "Supply Unit", BLOCKS[2], "Riley Chen, Gate", *BLOCKS[3:5], "07/04/2026", BLOCKS[5], "08:00")
    order += (BLOCKS[6], "light tower", BLOCKS[7], "Dana", "9. Reply", "on its way", "10. Replied by", "Walt", "08:02")
    places = [page.index(words) for words in order]
    assert places == sorted(places)


def test_long_text_continues_on_further_pages_and_none_is_lost(join, desk):
    lines = {mark: [f"{mark}{number}." for number in range(150)] for mark in "mab"}
    join("recorder").send(written := message(subject="W" * 200, text="\n".join(lines["m"]), approved_by="N " * 50))
    for minute, mark in enumerate("ab", 2):
        join("supply", mark * 100).send(reply(written, "\n".join(lines[mark]), minute))
    pages = page_texts(desk.get("ics213.pdf").data)
    wanted = [line for each in lines.values() for line in each]
    assert [word for word in " ".join(pages).split() if word in wanted] == wanted
    assert all("4. Subject" in page and ("7. Message" in page or "9. Reply" in page) for page in pages)

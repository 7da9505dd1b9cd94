"""Who gets an ICS 213, and what its sender is told."""

from tests.messages.post import delivered, mailbox, message, reply
from tests.support.cast import SCRAWL


def test_only_the_senders_phone_and_the_addressees_get_a_message(join):
    sender, addressees = join("recorder"), [join("supply"), join("supply time")]
    others = [join(roles) for roles in ("recorder", "command documentation", "member", "kiosk", "viewer")]
    sender.send(message(signature=SCRAWL))
    assert [[each["mine"] for each in mailbox(phone)] for phone in (sender, *addressees)] == [[True], [False], [False]]
    assert SCRAWL not in sender.post().text
    for phone in others:
        assert "light tower" not in phone.post().text + phone.client.get("/api/v1/records", headers=phone.headers).text


def test_a_message_to_a_person_passes_by_the_others_in_that_position(join, sign_in):
    sender, walt, other = join("recorder"), join("supply", "Walt"), join("supply", "Ines")
    join("member", "Ana"), join("kiosk", "Gate"), sign_in("demob", "Priya")
    people = {each["name"]: each for each in sender.sync(people=None)["people"]["listed"]}
    assert {name: each["at_the_desk"] for name, each in people.items()} == {"Ines": False, "Priya": True, "Walt": False}
    sender.send(message(person=people["Walt"]["id"], to_name="Walt"))
    assert ([each["to"] for each in mailbox(walt)], mailbox(other)) == (["Walt, Supply Unit"], [])


def test_it_is_delivered_only_on_an_addressees_own_word(join):
    sender, walt, stranger = join("recorder supply"), join("supply", "Walt"), join("time")
    sender.send(written := message())
    assert mailbox(walt)
    sender.send(delivered(written))
    stranger.send(delivered(written), reply(written))
    assert [(each["delivered"], each["replies"]) for each in mailbox(sender)] == [([], [])]
    walt.send(delivered(written), delivered(written))
    assert [each["by"] for each in mailbox(sender)[0]["delivered"]] == ["Walt"]
    walt.send(reply(written, position="Supply Unit"))
    assert [(r["from"], r["reply"]) for r in mailbox(sender)[0]["replies"]] == [
        ("Walt, Supply Unit", "One is on its way.")
    ]


def test_a_reply_that_arrives_before_its_message_waits_for_it(join):
    sender, walt, written = join("recorder"), join("supply"), message()
    walt.send(reply(written))
    assert mailbox(walt) == []
    sender.send(written)
    assert len(mailbox(sender)[0]["replies"]) == 1


def test_a_later_message_under_the_same_id_neither_replaces_nor_opens_it(join):
    sender, other, written = join("recorder"), join("time"), message()
    sender.send(written)
    other.send(message("cost", text="Never mind.") | {"subject": written["subject"], "at": "2026-01-01T00:00:00Z"})
    assert (mailbox(sender)[0]["message"], mailbox(other)) == ("We need a light tower.", [])


def test_whoever_takes_up_a_position_is_called_only_to_what_is_unanswered(join):
    join("recorder").send(answered := message(subject="Answered"), message(subject="Open"))
    join("supply").send(reply(answered))
    assert {each["subject"]: each["dealt_with"] for each in mailbox(join("supply"))} == {
        "Answered": True,
        "Open": False,
    }


def test_a_message_to_no_position_or_with_no_text_is_held_with_the_reason(join):
    receipts = join("recorder").sync(message("kiosk"), message(text=" "))["receipts"]
    assert [each["reason"][:19] for each in receipts] == ["To must be one of: ", "Message is needed."]


def test_someone_who_joined_twice_is_listed_once_and_reached_on_the_later_phone(join):
    sender, _, later = join("recorder"), join("supply", "Walt"), join("supply", "Walt")
    (walt,) = sender.sync(people=None)["people"]["listed"]
    sender.send(message(person=walt["id"], to_name="Walt"))
    assert len(mailbox(later)) == 1

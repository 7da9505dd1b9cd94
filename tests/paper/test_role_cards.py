import re
from pathlib import Path

from app.access import invites
from app.paper.manual import role_cards
from app.paper.manual.role_card_words import CARDS, JOIN, STRIP
from app.rules.core.roles import ROLES
from tests.support.reading import page_texts

ROOT = Path(__file__).parents[2]
WORDED = ("pwa/src/**/*.ts*", "rules/demob/step_labels.py", "rules/resources/wording.py")
COMMENT = re.compile(r"/\*.*?\*/|^\s*(//|#)[^\n]*", re.DOTALL | re.MULTILINE)


def test_each_card_is_one_page_with_room_for_all_its_words():
    pages = page_texts(role_cards.render())
    assert [page[: len(card.title)] for page, card in zip(pages, CARDS, strict=True)] == [c.title for c in CARDS]
    assert [c.title for c in CARDS if role_cards.laid_out(c).fit(role_cards.WIDTH) > role_cards.HEIGHT] == []
    assert "Walk-up, type the name, and tap Check in." in pages[0]


def test_the_manuals_copy_is_current():
    kept = page_texts((ROOT / "docs" / "role-cards.pdf").read_bytes())
    assert kept == page_texts(role_cards.render()), "Run: muster export cards -o docs/role-cards.pdf"


def test_every_bold_phrase_is_in_the_phone_apps_words():
    source = "\n".join(COMMENT.sub("", path.read_text()) for where in WORDED for path in (ROOT / "app").glob(where))
    rows = [*STRIP, *(row for card in CARDS for row in (card.steps, *card.mishaps))]
    bold = {phrase for line in (JOIN, *(cell for row in rows for cell in row)) for phrase in line.split("*")[1::2]}
    assert "Pass all 17 items" in bold
    assert [phrase for phrase in sorted(bold) if not re.search(rf"[\s\"`>]{re.escape(phrase)}\b", source)] == []


def test_every_role_that_records_anything_has_a_card():
    assert [role for role in ROLES if not role_cards.for_roles([role])] == ["viewer"]


def test_an_invite_offers_the_cards_of_its_own_roles(app, incident, desk):
    def links(*roles):
        with app.app_context():
            code = invites.create(incident.id, list(roles), "North Staging", "staging").code
        return [link for link in desk.open(f"invites/{code}").links if "role-cards" in link]

    (link,) = links("supply", "time", "recorder")
    assert [page.split()[0] for page in page_texts(desk.get(link).data)] == ["Check-in", "Signing"]
    assert links("viewer") == []
    assert desk.get("role-cards.pdf?role=viewer").status_code == 404
    assert len(page_texts(desk.get("role-cards.pdf").data)) == len(CARDS)

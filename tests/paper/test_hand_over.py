"""The package's cover and index, and the one meaning of "used" that it shares with the Paperwork page."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from app import exports, practice
from app.paper.exports.catalogue import PAPERS
from tests.serving.test_commands import muster  # noqa: F401
from tests.support.cast import ANA, ENGINE, at, sent
from tests.support.reading import page_texts, pdf_text


@pytest.fixture
def phone(now, join):
    phone = join("recorder resources demob command ground_support leader")
    phone.send(sent("checked_in", ANA, name="Ana"))
    return phone


def opened(desk, name="hand-over.zip"):
    return ZipFile(BytesIO(desk.get(name).data))


def exports_in(package):
    return {"summary", *re.findall(r"^(?:forms|lists)/([\w-]+)\.", "\n".join(package.namelist()), flags=re.MULTILINE)}


def used_on_the_page(desk):
    used = desk.open("paperwork").text.partition("Used at this incident")[2].partition("Not used so far")[0]
    return {name for name, paper in PAPERS.items() if f"{paper.title}{paper.words}" in used}


def test_every_export_is_described():
    assert PAPERS.keys() == exports.FILES.keys()


@pytest.mark.parametrize("name", ["hand-over.zip", "package.zip"])
def test_it_leads_with_the_summary_and_an_index_of_every_file(desk, phone, name):
    package = opened(desk, name)
    summary, index, *rest = package.namelist()
    [page] = page_texts(package.read(summary))
    assert "Still open Still on site 1 person Ana" in page
    listed = pdf_text(package.read(index))
    assert [path for path in rest if path not in listed] == []


def test_a_small_incident_hands_over_only_what_it_used_and_says_what_is_left_out(desk, phone):
    package = opened(desk)
    assert {name for name in package.namelist() if name.startswith("forms/ics")} == {"forms/ics211.pdf"}
    left_out = pdf_text(package.read("01-index.pdf")).partition("because this incident did not use them")[2]
    assert {name for name, paper in PAPERS.items() if paper.title in left_out} == PAPERS.keys() - exports_in(package)
    assert used_on_the_page(desk) == exports_in(package)
    assert "ICS 221" in desk.open("paperwork").text.partition("Not used so far")[2]


def test_the_command_and_the_released_route_keep_every_form(muster, desk, phone, tmp_path):  # noqa: F811
    muster("export", "package", "-o", "all.zip")
    muster("export", "package", "--only-used", "-o", "used.zip")
    whole = exports.FILES.keys() - {"orders", "checklists", "claim", "notice"}
    assert exports_in(ZipFile(tmp_path / "all.zip")) == exports_in(opened(desk, "package.zip")) == whole
    assert ZipFile(tmp_path / "used.zip").namelist() == opened(desk).namelist()


@pytest.mark.parametrize(
    ("kind", "data", "gained"),
    [
        ("activity_noted", {"activity": "Searched the creek"}, {"ics214"}),
        ("status_changed", {"status": "assigned"}, {"ics210", "ics219", "assignments"}),
        ("inspected", {"failed": []}, {"ics212", "ics218"}),
        ("release_approved", {}, {"release-lists", "manifests", "ics238"}),
        ("checked_out", {}, set()),
    ],
)
def test_a_paper_is_used_once_its_work_is_recorded_and_not_if_that_is_void(desk, phone, kind, data, gained):
    before, step = used_on_the_page(desk), sent(kind, ANA, 10, **data)
    phone.send(step)
    assert used_on_the_page(desk) == exports_in(opened(desk)) == before | gained
    phone.send(sent("struck", ANA, 11, entry=step["id"]))
    assert used_on_the_page(desk) == before


def test_the_page_and_the_package_agree_at_an_incident_that_used_nearly_everything(app, desk):
    with app.app_context():
        desk.base = f"/incidents/{practice.make(30).id}/"
    assert used_on_the_page(desk) == exports_in(opened(desk)) >= {"iap", "ics204", "ics213", "claim", "roll-calls"}


def test_the_manifests_and_release_lists_still_have_those_who_have_left(desk, phone):
    engine = sent("checked_in", ENGINE, name="Engine 12", kind="Engine", personnel=3)
    phone.send(engine, sent("release_approved", ENGINE, 5), sent("released", ENGINE, 30))
    phone.send(sent("listed", ANA, 31, planned_release=at(300)))
    package = opened(desk)
    [manifest] = page_texts(package.read("forms/manifests.pdf"))
    assert "Resource: Engine 12" in manifest
    tentative, completed = page_texts(package.read("forms/release-lists.pdf"))
    assert all(words in tentative for words in ("TENTATIVE", "Ana"))
    assert all(words in completed for words in ("COMPLETED", "Engine 12", "Left 07/04/2026 08:30"))


def test_the_index_says_what_its_reader_may_not_have(sign_in, phone):
    index = pdf_text(opened(sign_in("documentation")).read("01-index.pdf"))
    assert "may not read them Claims." in index
    assert "WITHHELD.txt" in index

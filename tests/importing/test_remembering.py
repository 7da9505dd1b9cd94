"""What was chosen for one list is used for the next with the same headings."""

from click.testing import CliRunner

from app.cli import main
from app.desk.imports import worker

FIRST = "Name,Ring\n2201,555-0101\n"
NEXT = "RING,name\n555-0102,2202\n"
CHOSEN = {"targets": {1: "contact"}, "list_of": "vehicles"}


def test_a_mapping_is_used_again_in_any_order_of_columns_and_says_so(lists, roster):
    lists.add(FIRST, **CHOSEN)
    for into in (lists, roster):
        preview = into.preview(NEXT)
        assert (preview.lines[0].fields["contact"], preview.report()["adds"]) == ("555-0102", "1 vehicle, 0 people")
        assert "as you chose for “list.csv”" in preview.cautions[0]
    assert "contact" not in lists.read("Name,Ring,Size\n2202,555-0102,M")[0].fields


def test_a_preview_and_an_undone_import_leave_no_mapping(lists):
    lists.preview(FIRST, **CHOSEN)
    assert "contact" not in lists.read(NEXT)[0].fields
    lists.undo(lists.add(FIRST, **CHOSEN))
    assert "contact" not in lists.read(NEXT)[0].fields


def test_a_mapping_can_be_forgotten(lists):
    lists.add(FIRST, **CHOSEN)
    lists.add(NEXT, afresh=True)
    assert "contact" not in lists.read("Name,Ring\n2203,555-0103")[0].fields


def test_people_are_not_made_vehicles_by_an_earlier_list(lists):
    lists.add(FIRST, **CHOSEN)
    assert lists.preview("Name,Ring\nAda Fixture,555-0103").report()["adds"] == "0 vehicles, 1 person"


def test_the_desk_counts_again_and_remembers(desk, monkeypatch):
    monkeypatch.setattr(worker, "_WAIT_SECONDS", 60)
    preview = desk.submit("import", pasted=FIRST)
    assert "This adds 0 vehicles, 1 person" in preview.text
    preview = desk.send(preview, action="preview", list_of="vehicles", c1="contact")
    assert "This adds 1 vehicle, 0 people" in preview.text
    assert "It added 1 vehicle, 0 people" in desk.send(preview, action="import").text
    following = desk.submit("import", pasted=NEXT)
    assert ("This adds 1 vehicle" in following.text, following.forms[""]["c0"]) == (True, "contact")
    assert desk.send(following, action="preview", afresh="yes").forms[""]["c0"] == "extra"


def test_the_command_says_what_it_adds_and_remembers(tmp_path):
    def muster(content, *options):
        (file := tmp_path / "list.csv").write_text(content)
        return (
            CliRunner().invoke(main, ["import", str(file), *options], env={"MUSTER_DATA": str(tmp_path / "d")}).output
        )

    assert "This adds 0 vehicles, 1 person." in muster(FIRST, "--dry-run")
    assert "This adds 1 vehicle, 0 people." in muster(FIRST, "--list-of", "vehicles", "--column", "Ring=contact")
    assert "RING -> Phone or radio" in muster(NEXT, "--dry-run")
    assert "RING -> an extra field" in muster(NEXT, "--dry-run", "--afresh")

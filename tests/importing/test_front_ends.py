"""The desk's pages and the command."""

from io import BytesIO

from click.testing import CliRunner

from app.cli import main
from app.desk.imports import pages as importing
from app.desk.imports import worker
from app.store import imports
from tests.support.desk_client import Page

PASTED = "Name\tPager\nAna Example\t555-0101\n"


def upload(desk, content):
    data = desk.open("/roster/import").forms[""].to_dict() | {"file": (BytesIO(content), "list.csv")}
    return Page(desk.client.post("/roster/import", data=data, follow_redirects=True))


def test_pasted_cells_reach_the_roster_once_however_often_the_button_is_pressed(app, desk, monkeypatch):
    monkeypatch.setattr(worker, "_WAIT_SECONDS", 60)
    preview = desk.send(desk.submit("/roster/import", pasted=PASTED), action="", c1="contact")
    form = preview.forms[""].to_dict() | {"action": "import"}
    for _ in range(2):
        done = Page(desk.client.post(preview.response.request.full_path, data=form, follow_redirects=True))
        assert "Imported pasted cells" in done.text
        assert "1 New" in done.text
    assert "pasted cells by Morgan Tate Imported" in desk.open("/roster/import").text
    assert "Ana Example" in desk.open("/roster").text


def test_a_long_import_shows_how_far_it_has_come(app, desk):
    with app.app_context():
        job = imports.begin(imports.receive("roster", "long.csv", "Morgan Tate"), "importing")
        imports.advance(job, 1250, 5000)
    page = desk.open(f"/roster/import/{job.id}")
    assert ("1,250 of 5,000 rows" in page.text, page.response.headers["Refresh"]) == (True, "1")
    assert desk.get(f"imports/{job.id}").status_code == 404


def test_an_upload_has_a_limit_of_its_own(app, desk, monkeypatch):
    app.config["MAX_CONTENT_LENGTH"] = 1000
    assert "Import 1 row" in upload(desk, PASTED.encode() + b"\n" * 5000).text
    monkeypatch.setattr(importing, "FILE_LIMIT", 0)
    assert "larger than the limit" in upload(desk, b"\n" * 200_000).text


def test_the_desk_says_what_is_wrong(desk):
    assert "Choose a file, or paste" in desk.submit("import").text
    assert "document or a picture" in upload(desk, b"%PDF-1.7").text


def test_only_the_resources_unit_imports(sign_in):
    recorder = sign_in("recorder")
    assert [recorder.get(path).status_code for path in ("import", "/roster/import")] == [403, 403]


def test_the_command_previews_imports_and_undoes(tmp_path):
    def muster(*arguments):
        return CliRunner().invoke(main, arguments, env={"MUSTER_DATA": str(tmp_path / "data")})

    (file := tmp_path / "list.tsv").write_text(PASTED)
    assert "Pager -> Phone or radio" in muster("import", str(file), "--dry-run", "--column", "pager=contact").output
    assert muster("imports", "list").output == ""
    import_id = muster("import", str(file)).output.split()[-1]
    assert "1 already here" in muster("import", str(file)).output
    assert [muster("imports", "undo", import_id).exit_code for _ in range(2)] == [0, 1]
    assert "1 new" in muster("import", str(file), "--dry-run").output


def test_the_command_reports_a_name_that_its_output_cannot_spell(tmp_path):
    (file := tmp_path / "list.csv").write_text("Name\n张伟\n", "utf-8")
    arguments, env = ["import", str(file), "--dry-run"], {"MUSTER_DATA": str(tmp_path / "data")}
    assert "1 new" in CliRunner(charset="cp1252").invoke(main, arguments, env=env).output

import re
from pathlib import Path

from app.cli.export import export
from app.rules.resources.wording import FLAGS

ROOT = Path(__file__).parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def links(page):
    """Each relative link, as its file and its anchor."""
    found = re.findall(r'(?:\]\(|src=")([^)"\s:]+)[)"]', prose(page))
    parts = (link.partition("#") for link in found)
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def first_column(page):
    cells = re.findall(r"^\| ([^|]+)", page.read_text(), flags=re.MULTILINE)
    return set(re.findall(r"`([\w-]+)", " ".join(cells)))


def test_every_relative_link_and_anchor_resolves():
    broken = [
        f"{page.name} -> {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert {page.resolve() for page in PAGES[1:]} - {target for target, _ in links(README)} == set()


def test_every_export_is_in_the_manual():
    assert set(export.params[0].type.choices) - first_column(DOCS / "paperwork.md") == set()


def test_every_flag_is_in_the_manual():
    assert set(FLAGS) - first_column(DOCS / "desk.md") == set()

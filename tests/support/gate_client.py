"""Presses the desk's In and Out buttons, and scans, as a browser would."""

from urllib.parse import urlsplit

from app.access.tags import tag_text
from app.rules.resources.roster import unenrolled
from app.server import create_app
from tests.support.cast import subject


def action(page, ending, about=""):
    """The address of the page's first form that posts there, about that resource if one is named."""
    return next(each for each in page.forms if urlsplit(each).path.endswith(ending) and about in each)


def press(desk, way, about, page=None):
    page = page or desk.open("resources")
    return desk.send(page, action(page, f"/gate/{way}", about))


def undo(desk, page):
    return desk.send(page, action(page, "/undo"))


def change_time(desk, page, clock):
    return desk.submit(next(link for link in page.links if "/time?" in link), happened_at=[clock, ""])


def post(desk, path, headers=None, **data):
    """Sends a form that only a script sends."""
    token = desk.open("").forms[f"{desk.base}scan"]["csrf_token"]
    return desk.client.post(desk.base + path, data={"csrf_token": token, **data}, headers=headers)


def scan(desk, text, **more):
    return post(desk, "scan", {"Accept": "application/json"}, scanned=text, **more).json


def presences(resources):
    return {name: each["presence"] for name, each in resources().items()}


def kinds(resource):
    return [step["kind"] for step in resource["steps"]]


def foreign_tags(folder, *names):
    with create_app(folder).app_context():
        return [tag_text(unenrolled({"id": subject(name), "fields": {"name": name}, "last_at": ""})) for name in names]

"""A desk whose user sends every form twice, and checks what each sending did."""

import json
import re
from io import BytesIO
from urllib.parse import urlsplit

from sqlalchemy import select

from app.desk.sending.once import AGAIN
from app.store import tables
from app.store.database import reading
from tests.support.desk_client import Desk, Page


def posting_endpoints(app):
    rules = [rule for rule in app.url_map.iter_rules() if "POST" in rule.methods]
    return {rule.endpoint for rule in rules if app.view_functions[rule.endpoint].__module__.startswith("app.desk.")}


class TwiceDesk(Desk):
    def __init__(self, app, desk):
        self.app, self.client, self.base = app, desk.client, desk.base
        self.sent = set()

    def everything_stored(self):
        with self.app.app_context(), reading() as connection:
            kept = [table for table in tables.metadata.sorted_tables if table is not tables.sent_forms]
            rows = {table.name: sorted(map(tuple, connection.execute(select(table))), key=repr) for table in kept}
        return rows, sorted(self.app.config["BACKUPS"].first.glob("muster-*"))

    def send(self, page, action="", /, *, suggests=(), then=lambda: None, **typed):
        """`suggests` names the fields whose first value is only a suggestion. `then` waits for work in a thread."""
        before = self.everything_stored()
        first = self.send_once(page, action, typed)
        then()
        after = self.everything_stored()
        assert after != before, first.text
        second = self.send_once(page, action, typed)
        then()
        assert self.everything_stored() == after
        assert second.response.status_code == 200
        address = action or page.response.request.full_path
        endpoint = self.app.url_map.bind("localhost").match(urlsplit(address).path, "POST")[0]
        # A page that needs no account may have no place for the words.
        assert AGAIN in second.text or self.app.view_functions[endpoint].rule is None, second.text
        self.sent.add(endpoint)
        if not action:
            self.check_that_it_knows_what_it_showed(page, suggests)
        return first

    def send_once(self, page, action, typed):
        files = {name: (BytesIO(value), "made-up") for name, value in typed.items() if isinstance(value, bytes)}
        return super().send(page, action, **(typed | files))

    def check_that_it_knows_what_it_showed(self, page, suggests):
        """A field that now opens with another value shows something stored, so its form must be an `edit_form`."""
        opened, again = page.forms[""], Page(self.get(page.response.request.full_path))
        if again.response.request.path != page.response.request.path or "" not in again.forms:
            return
        known = {"csrf_token", "form_stamp", *suggests, *json.loads(opened["form_stamp"])["shown"]}
        for name in again.forms[""].keys() & opened.keys():
            if again.forms[""].getlist(name) != opened.getlist(name):
                assert name.partition("-")[0] in known, f"The form does not know what it showed in {name}."

    def press(self, page, part, **typed):
        """Presses the first button whose address has this in it."""
        page = self.open(page) if isinstance(page, str) else page
        return self.send(page, next(action for action in page.forms if re.search(part, action)), **typed)

    def follow(self, page, part):
        page = self.open(page) if isinstance(page, str) else page
        return self.open(next(link for link in page.links if re.search(part, link)))

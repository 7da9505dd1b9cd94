"""The desk through Flask's test client, submitting each form as a browser would."""

from html.parser import HTMLParser

from werkzeug.datastructures import MultiDict

PASSWORD = "a made-up password"


class Page(HTMLParser):
    """A page's text, its links, and what each of its POST forms would send untouched."""

    def __init__(self, response):
        super().__init__()
        self.response, self.links, self.forms, self._words = response, [], {}, []
        # What the tick box under each question about a time would send.
        self.yeses = {}
        self._form, self._open = MultiDict(), None
        self.feed(response.text)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("name", "").endswith("-confirmed"):
            self.yeses[given["name"]] = given["value"]
        if tag == "a":
            self.links.append(given["href"])
        elif tag == "form":
            self._form = MultiDict()
            if given.get("method") == "post":
                self.forms[given.get("action", "")] = self._form
        elif tag == "input" and "name" in given and (given["type"] != "checkbox" or "checked" in given):
            self._form.add(given["name"], given.get("value") or "")
        elif tag in ("select", "textarea"):
            self._open = (tag, given["name"])
            self._form[given["name"]] = ""
        elif tag == "option" and "selected" in given:
            self._form[self._open[1]] = given["value"] or ""

    def handle_endtag(self, tag):
        if tag == "textarea":
            self._open = None

    def handle_data(self, data):
        self._words.append(data)
        if self._open and self._open[0] == "textarea":
            self._form[self._open[1]] += data.removeprefix("\r\n")


class Desk:
    def __init__(self, app, incident):
        self.client, self.base = app.test_client(), f"/incidents/{incident.id}/"

    def _address(self, path):
        return path if path.startswith("/") else self.base + path

    def get(self, path, **options):
        return self.client.get(self._address(path), follow_redirects=True, **options)

    def open(self, path):
        response = self.get(path)
        assert response.status_code == 200, response.text
        return Page(response)

    def send(self, page, action="", /, **typed):
        data = page.forms[action].copy()
        for name, value in typed.items():
            data.setlist(name, value if isinstance(value, list) else [value])
        address = action or page.response.request.full_path
        return Page(self.client.post(address, data=data, follow_redirects=True))

    def confirm(self, page):
        """Says yes to each question about a time, and sends the form again."""
        assert page.yeses, page.text
        return self.send(page, **page.yeses)

    def submit(self, path, **typed):
        return self.send(self.open(path), **typed)

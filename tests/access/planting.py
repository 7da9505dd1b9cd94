"""Plants a value that can be recognised in every private field that is declared, and finds it again in any file."""

import io
import re
import zipfile
from uuid import uuid4

import openpyxl
import pypdfium2
from PIL import Image

from app.actions.ordering import crewing, deploying
from app.rules.core import documents
from app.rules.core.entry import Author
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import CONTACTS, ORDER_CONTACTS, detail_of
from app.rules.engine.validation import ROSTER
from app.rules.ordering.cost_entries import SUBJECT
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS
from app.store import clock, log, mobilization, photos, records
from app.store.log import Draft
from tests.support.cast import SCRAWL, author
from tests.support.office import CHIEF

# Text, an id, an amount, and a picture's size.
_MARKER = re.compile(r"qzx\d{3}j|fade0000-\d{4}|(?<![\d.])[1-9]\d\d\.37(?!\d)|picture\d{3}x7;")
_PLANTER = Author("planter", CHIEF.name, CHIEF.roles | {"desk"})
_PLAIN = {"count": 1, "hours": 1, "yes_no": True, "clock": "08:00", "money": "1", "rate": "1", "signature": SCRAWL}


class Planted:
    """Adds to an incident that has an order with a crew. Use it inside an application context."""

    def __init__(self, incident):
        self.incident = incident
        # By marker: its detail, and where it was put.
        self.planted = {}
        self.photos = []
        self._count = 100
        self.order = next(order for order in mobilization.of(incident).orders if order.state == "checked_in")
        self.engine = self.order.subject
        self.holder = str(uuid4())
        self._everyone()
        for kind in KINDS.values():
            if any(detail_of(field, kind) for field in kind.fields):
                self._entries(kind)
                self._held(kind)
        self._orders()
        self._roll_call_and_second_tour()

    def found_in(self, text):
        """Returns the markers in the text, even where a line broke inside one."""
        return set(_MARKER.findall(text) + _MARKER.findall("".join(text.split()))) & self.planted.keys()

    def at_the_gate(self, incident_id, subject):
        """Gives private details to a resource of another incident, at which people leave at the gate."""
        log.write(str(incident_id), _PLANTER, [Draft("corrected", subject, self._details("at the gate"))])

    def _text(self, detail, where):
        return self._note("qzx{}j", detail, where)

    def _note(self, pattern, detail, where):
        self._count += 1
        self.planted[pattern.format(self._count)] = (detail, where)
        return pattern.format(self._count)

    def _id(self, detail, where):
        return self._note("fade0000-{:04}", detail, where) + "-4000-8000-000000000000"

    def _photo(self, detail, where):
        photo = self._id(detail, where)
        self._note("picture{}x7;", detail, where)
        photos.keep(self.incident.id, photo, photo_of_width(self._count))
        self.photos.append(photo)
        return photo

    def _private(self, field, detail, where):
        """Returns a marked value for the field; None if its shape, such as a date, cannot carry a mark."""
        if field.name == "photos":
            return [self._photo(detail, where)]
        if field.shape in ("text", "paragraph"):
            return self._text(detail, where)
        if field.shape in ("money", "rate"):
            return self._note("{}.37", detail, where)
        if field.shape == "extras":
            return {"Shoe size": self._text(detail, where)}
        if field.shape == "id":
            return self._id(detail, where)
        if field.shape == "rows":
            return [{column.name: self._private(column, detail, where) for column in field.columns}]
        assert field.shape in ("choice", "date", "time", "count", "yes_no", "signature"), f"Teach this test {where}"
        return None

    def _plain(self, field):
        if field.shape == "rows":
            return [{column.name: self._plain(column) for column in field.columns if column.required}]
        if field.shape == "choice":
            return field.choices[0][0]
        changing = {"id": str(uuid4()), "time": clock.now(), "date": clock.now()[:10]}
        return (_PLAIN | changing).get(field.shape, "Plain")

    def _data(self, kind, how):
        """Returns an entry's data, with every private field marked and every other required one filled."""
        data = {}
        for field in kind.fields:
            detail = detail_of(field, kind)
            value = self._private(field, detail, f"{kind.name}.{field.name}, {how}") if detail else None
            if value is None and field.required:
                value = self._plain(field)
            if value is not None:
                data[field.name] = value
        if "was" in [field.name for field in kind.fields]:
            data["was"] = self._details(f"in `was` of {kind.name}, {how}")
        return data

    def _details(self, how):
        private = [field for field in RESOURCE_FIELDS if detail_of(field)]
        return {field.name: self._private(field, detail_of(field), f"{field.name}, {how}") for field in private}

    def _write(self, kind, subject, /, **data):
        log_id = ROSTER if KINDS[kind].record == "holder" else self.incident.id
        return log.write(log_id, _PLANTER, [Draft(kind, subject, data)])[0]

    def _everyone(self):
        """Whichever resource a page shows has private details, and had others before."""
        older, newer = self._details("replaced"), self._details("of everyone")
        for resource in records.resources(self.incident.id):
            self._write("corrected", resource["id"], **older)
            self._write("corrected", resource["id"], **newer, was=older)
            if resource["stage"] in ("checking_out", "released"):
                self._write("travel_planned", resource["id"], **self._data(KINDS["travel_planned"], "leaving"))

    def _orders(self):
        shifts = [{"day": clock.now()[:10], "start": "08:00", "location": "Cedar School"}]
        given = {"name": "Sam Okoro", "shifts": shifts, "contact": self._text(CONTACTS, "a staff order's contact")}
        given["lodging"] = self._text(ORDER_CONTACTS, "a staff order's lodging")
        self.staff_order = deploying.send_staff(self.incident, CHIEF, given)
        moved = {"lodging": self._text(ORDER_CONTACTS, "a staff order's new lodging")}
        deploying.amend(self.incident, CHIEF, self.staff_order, moved, "The motel is full")
        crew = [{"name": name, "phone": self._text(ORDER_CONTACTS, "a crew list")} for name in ("Ira Voss", "Bo Lund")]
        crewing.list_crew(self.incident, CHIEF, self.order.number, crew)
        self.homeward, tender = "D-90", str(uuid4())
        self._write("ordered", tender, **self.order.terms | {"number": self.homeward, "name": "Tender 90"})
        self._write("checked_in", tender, name="Tender 90", **self._details("on the way home"))
        self._write("released", tender)

    def _subject(self, kind):
        if kind.record == "message":
            return self.message
        if kind.name in ("ordered", "expected", "checked_in"):
            return str(uuid4())
        return {"resource": self.engine, "holder": self.holder, "claim": SUBJECT}[kind.record]

    def _entries(self, kind):
        """Writes one that stands, and for a resource also one that is struck."""
        if kind.name == "message_sent":
            self.message = documents.new_id("message", "planted")
        data = self._data(kind, "standing")
        if kind.name == "message_sent":
            # It is for one person, who is none of the readers.
            data["to"] = "command"
        if kind.record == "claim" and "order" in data:
            data["order"] = self.order.number
        self._write(kind.name, self._subject(kind), **data)
        if kind.record == "resource":
            subject = self._subject(kind)
            mistake = self._write(kind.name, subject, **self._data(kind, "struck"))
            self._write("struck", subject, entry=mistake)
        if kind.name == "corrected":
            self._write("seen", self.engine, **self._details("in a kind that does not declare it"))

    def _held(self, kind):
        """Sends one beyond its author's role, and one in each of several wrong shapes."""
        sound = {"kind": kind.name, "subject": self._subject(kind), "at": clock.now()}
        data = self._data(kind, "held")
        sent = [
            sound | {"data": data},
            sound | {"data": data, "at": "noon"},
            sound | {"data": [data]},
            sound
            | {
                "data": {f"{name}s": value for name, value in data.items() if name not in ("seed", "was")},
                "at": "noon",
            },
            data | sound,
        ]
        if kind.name == "corrected":
            sent += [sound | {"kind": "from_a_newer_app", "data": data}, [data]]
        for raw in sent:
            entry = raw | {"id": str(uuid4())} if isinstance(raw, dict) else raw
            [receipt] = log.append(self.incident.id, author("viewer"), [entry])
            assert receipt["status"] == "held", receipt

    def _roll_call_and_second_tour(self):
        self.returner = str(uuid4())
        self._write("checked_in", self.returner, name="Pat Quill", **self._details("in a past tour"))
        self._write("roll_call_started", self.incident.id)
        self._write("released", self.returner)
        self._write("checked_in", self.returner, name="Pat Quill", **self._details("in a second tour"))
        self._write("accounted_for", self.returner, missing=True)


def photo_of_width(width):
    Image.new("RGB", (width, 7), "ivory").save(jpeg := io.BytesIO(), "JPEG")
    return jpeg.getvalue()


def text_of(data):
    """Returns all that a page, PDF, workbook, picture or ZIP says. A picture is told by its size."""
    if data.startswith(b"%PDF"):
        return _text_of_pdf(data)
    if data.startswith(b"\xff\xd8"):
        return "picture{}x{};".format(*Image.open(io.BytesIO(data)).size)
    if not data.startswith(b"PK"):
        return data.decode(errors="replace")
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" in archive.namelist():
        return "\n".join(str(list(sheet.values)) for sheet in openpyxl.load_workbook(io.BytesIO(data)))
    return "\n".join(f"{name}\n{text_of(archive.read(name))}" for name in archive.namelist())


def _text_of_pdf(data):
    parts = []
    with pypdfium2.PdfDocument(data) as document:
        for page in document:
            parts.append(page.get_textpage().get_text_range())
            for picture in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
                parts.append("picture{}x{};".format(*picture.get_px_size()))
    return "\n".join(parts)

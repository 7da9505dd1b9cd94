"""Every name and number in these tests is made up."""

import pytest

from app.importing import running
from app.importing.preview import Choices, prepare
from app.store import imports, records


class Lists:
    """Imports into one incident, or with None into the roster."""

    def __init__(self, incident):
        self.incident = incident

    def preview(self, content, **choices):
        return prepare(content.encode() if isinstance(content, str) else content, self.incident, Choices(**choices))

    def read(self, content, **choices):
        return [line for line in self.preview(content, **choices).lines if line.outcome != "left_out"]

    def add(self, content, **choices):
        preview = self.preview(content, **choices)
        job = imports.begin(imports.receive(preview.log, "list.csv", "Morgan Tate"), "importing")
        running.carry_out(job, lambda: preview)
        return job

    def undo(self, job):
        running.undo(imports.begin(job, "undoing"), "Morgan Tate")

    def active(self):
        found = records.resources(self.incident.id) if self.incident else records.holders()
        return [each for each in found if each["stage"] not in ("struck", "retired")]

    def named(self):
        named = {each["fields"]["name"]: each for each in self.active()}
        assert len(named) == len(self.active())
        return named


@pytest.fixture
def lists(store, incident):
    return Lists(incident)


@pytest.fixture
def roster(store):
    return Lists(None)

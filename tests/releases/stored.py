"""What each release stored, kept in a folder under its version. All in it is made up, and its keys guard nothing."""

import json
import tarfile
from hashlib import sha256
from pathlib import Path

from app.store import action_plans, held, incidents, photos, records
from app.store.entry_rows import to_text

RELEASES = [Path(__file__).with_name(version) for version in ("0.1.0", "0.2.0")]
USERNAME, PASSWORD = "morgan", "a made-up password"


def unpack(release, into):
    with tarfile.open(release / "stored.tar.xz") as archive:
        # Python has had the filter since 3.11.4.
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(into)
    return json.loads((release / "expected.json").read_text())


def contents():
    """What a user would miss, in terms that do not depend on the schema."""
    (incident,) = incidents.newest_first()
    logs = {name: records.whole_log(name) for name in (incident.id, "roster", "practice-directory")}
    pictures = [photos.find(incident.id, each) for entry in logs[incident.id] for each in entry.data.get("photos", [])]
    plan = [step["data"]["version"] for n in range(1, 20) for step in action_plans.approvals(incident.id, n)]
    return {
        "incident": incident.name,
        "entries": {name: _digest(map(_said, entries)) for name, entries in logs.items()},
        "resources": sorted(f"{r['fields'].get('name')}: {r['stage']}" for r in records.resources(incident.id)),
        "held": len(held.everything(incident.id)),
        "photos": [sha256(jpeg).hexdigest() for jpeg in pictures],
        "approved": [action_plans.version(incident.id, version).label for version in plan],
    }


def _said(entry):
    return to_text([entry.id, entry.kind, entry.subject, entry.at, entry.author.name, entry.data])


def _digest(lines):
    lines = list(lines)
    return f"{len(lines)}, {sha256(''.join(lines).encode()).hexdigest()}"

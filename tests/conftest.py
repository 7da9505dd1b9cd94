import os
import time

import pytest

from app.access import accounts, invites
from app.desk.common.permissions import DESK_ROLES
from app.server import create_app
from app.store import gate_settings, incidents, records
from app.store.database import db
from tests.support import clusters, quick_start
from tests.support.desk_client import PASSWORD, Desk
from tests.support.running import Server

# Nothing may depend on the machine's own zone.
os.environ["TZ"] = "Asia/Kathmandu"
time.tzset()
for setting in ("MUSTER_DATABASE_URL", "MUSTER_PUBLIC_URL", "MUSTER_PROXIES"):
    os.environ.pop(setting, None)
# With "required", a missing PostgreSQL fails its tests. With "all", every test that can runs on it.
ON_POSTGRESQL = os.environ.get("MUSTER_TEST_POSTGRESQL", "")
Server.quick_start = quick_start
pytest_plugins = ["tests.support.fixtures"]


def pytest_collection_modifyitems(items):
    """The long tests go first, so that no core stands idle at the end."""
    long = ("browser/", "simulation/", "test_install", "test_real_server", "test_every_link", "test_any_order")
    items.sort(key=lambda item: not any(part in item.nodeid for part in long))


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_databases"):
        kinds = ["sqlite"] if metafunc.definition.get_closest_marker("sqlite_only") else ["sqlite", "postgresql"]
        metafunc.parametrize("database", kinds, indirect=True)


@pytest.fixture(scope="session")
def cluster():
    if lacking := clusters.lacking():
        (pytest.fail if ON_POSTGRESQL else pytest.skip)(lacking)
    with clusters.running() as cluster:
        yield cluster


@pytest.fixture(autouse=True)
def database(request):
    """On PostgreSQL, the name of a database of the test's own, which MUSTER_DATABASE_URL then leads to."""
    marked = request.node.get_closest_marker
    chosen = marked("postgresql_only") or (ON_POSTGRESQL == "all" and not marked("sqlite_only"))
    if getattr(request, "param", "postgresql" if chosen else "sqlite") == "sqlite":
        yield None
        return
    cluster = request.getfixturevalue("cluster")
    with cluster.database() as name, pytest.MonkeyPatch.context() as patch:
        patch.setenv("MUSTER_DATABASE_URL", cluster.url(name))
        yield name


@pytest.fixture
def app(tmp_path, database):
    app = create_app(quick_start.with_tables(tmp_path / "data"))
    app.testing = True
    yield app
    with app.app_context():
        db.engine.dispose()


@pytest.fixture
def store(app):
    """For tests that call the store directly."""
    with app.app_context():
        yield


@pytest.fixture
def incident(app):
    with app.app_context():
        return incidents.start("Cedar Ridge Fire", "America/Denver", "CO-TST-000142")


@pytest.fixture
def by_ics221(app, incident):
    with app.app_context():
        gate_settings.set_leaving(incident.id, "ics221")


class ApiPhone:
    """A phone that has joined, speaking the API through Flask's test client."""

    def __init__(self, app, code, name):
        self.client = app.test_client()
        self.joined = self.client.post("/api/v1/join", json={"code": code, "name": name}).json
        self.headers = {"Authorization": f"Bearer {self.joined['token']}"}

    def post(self, **body):
        return self.client.post("/api/v1/sync", json=body, headers=self.headers)

    def sync(self, *entries, **body):
        response = self.post(entries=entries, **body)
        assert response.status_code == 200, response.text
        return response.json

    def send(self, *entries):
        return [receipt["status"] for receipt in self.sync(*entries, limit=0)["receipts"]]

    def records(self):
        return {record["id"]: record for record in self.sync()["records"]}


@pytest.fixture
def join(app, incident):
    def join(roles, name="Riley Chen", place="North Staging", place_kind="staging"):
        with app.app_context():
            invite = invites.create(incident.id, roles.split(), place, place_kind)
        return ApiPhone(app, invite.shown, name)

    return join


@pytest.fixture
def sign_in(app, incident):
    def sign_in(roles, name="Morgan Tate", admin=False):
        with app.app_context():
            accounts.create(name, name, PASSWORD, roles.split(), admin)
        desk = Desk(app, incident)
        assert "Sign out" in desk.submit("/sign-in", username=name, password=PASSWORD).text
        return desk

    return sign_in


@pytest.fixture
def desk(sign_in):
    return sign_in(" ".join(DESK_ROLES), admin=True)


@pytest.fixture
def resources(app, incident):
    """A function that gives the incident's resources by name."""

    def resources():
        with app.app_context():
            return {each["fields"].get("name"): each for each in records.resources(incident.id)}

    return resources

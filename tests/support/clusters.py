"""A PostgreSQL of the tests' own, in a temporary folder and on a socket there. Its defaults are the unhelpful ones."""

import os
import pwd
import shutil
import signal
import subprocess
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from sqlalchemy import NullPool, create_engine

from app.store.database import connected
from app.store.upkeep.upgrade import upgrade
from tests.support.running import eventually

_SETTINGS = {
    "listen_addresses": "",
    "default_transaction_isolation": "serializable",
    # A commit that does not insist stays in memory for seconds, and a crash loses it.
    "synchronous_commit": "off",
    "wal_writer_delay": "10s",
    # The tests crash PostgreSQL, and never the machine.
    "fsync": "off",
}
_LOCALE = ["--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en-US"]


def programs():
    on_path = [Path(found).resolve()] if (found := shutil.which("initdb")) else []
    return next((each.parent for each in [*on_path, *Path("/usr/lib/postgresql").glob("*/bin/initdb")]), None)


def lacking():
    return "PostgreSQL is not installed" if not programs() else "" if find_spec("psycopg") else "psycopg is missing"


@contextmanager
def running():
    # Not under pytest's folder, which another user cannot enter and whose path is too long for a socket.
    with TemporaryDirectory(prefix="muster-pg-") as folder:
        cluster = Cluster(Path(folder))
        try:
            cluster.start()
            cluster.make_template()
            yield cluster
        finally:
            cluster.crash()


class Cluster:
    def __init__(self, folder):
        self.folder, self.process, self._numbers, self._as = folder, None, count(), {"cwd": folder}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            self._as |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        command = [programs() / "initdb", "--no-sync", "--auth=trust", "--username=postgres", *_LOCALE, "data"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **self._as)

    def start(self):
        settings = [f"--{name}={value}" for name, value in _SETTINGS.items()]
        command = [programs() / "postgres", "-D", "data", "-k", self.folder, "-p", "5432", *settings]
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log, **self._as)
        ready = [programs() / "pg_isready", "-q", "-h", self.folder, "-p", "5432", "-U", "postgres"]
        eventually(lambda: self.process.poll() is not None or subprocess.run(ready).returncode == 0)
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def crash(self):
        """Whatever it held only in memory is lost."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()

    def make_template(self):
        """Muster's role owns its database, and has no other rights."""
        self.sql("CREATE ROLE muster LOGIN")
        self.sql("CREATE DATABASE migrated OWNER muster")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("MUSTER_DATABASE_URL", self.url("migrated"))
            with connected(self.folder):
                upgrade(None)

    def url(self, name, user="muster"):
        return f"postgresql://{user}:made-up-password@/{name}?host={self.folder}&port=5432"

    def sql(self, statement, name="postgres"):
        url = self.url(name, "postgres").replace("://", "+psycopg://")
        with create_engine(url, poolclass=NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
            connection.exec_driver_sql("SET synchronous_commit = on")
            result = connection.exec_driver_sql(statement)
            return result.all() if result.returns_rows else None

    @contextmanager
    def database(self, like="migrated"):
        name = f"test_{next(self._numbers)}"
        self.sql(f"CREATE DATABASE {name} OWNER muster TEMPLATE {like} STRATEGY file_copy")
        try:
            yield name
        finally:
            self.sql(f"DROP DATABASE {name} WITH (FORCE)")

"""Shortens the tests: commands are forked from a process with Muster loaded, and set-up is done once."""

import multiprocessing
import os
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Flask
from jinja2 import FileSystemBytecodeCache
from werkzeug.routing import Map

from app.access import accounts
from app.cli import main
from app.store import database
from app.store.location import DATABASE_NAME, uses_sqlite
from app.store.upkeep import upgrade

# The only settings that may differ from the loaded process's. Others may be read as Muster loads.
READ_LATE = {"MUSTER_DATA", "MUSTER_DATABASE_URL", "MUSTER_BACKUP_MINUTES"}

_forks = multiprocessing.get_context("forkserver")
_forks.set_forkserver_preload(["tests.warm_start"])


class _SharedRoutes(Map):
    """Every application has the same routes, and half the time that one takes to make goes on compiling them."""

    def __init__(self):
        super().__init__()
        self.known = set()

    def add(self, rule):
        key = (rule.rule, rule.endpoint, repr(rule.defaults), *sorted(rule.methods))
        if key not in self.known:
            self.known.add(key)
            super().add(rule)


@cache
def _migrated():
    with TemporaryDirectory() as folder:
        with database.writing_to(Path(folder, DATABASE_NAME)):
            upgrade.upgrade(None)
        return Path(folder, DATABASE_NAME).read_bytes()


def with_tables(folder):
    """The other half goes on migrations. This data folder has had them, and has no keys or anything else yet."""
    if uses_sqlite():
        folder.mkdir(mode=0o700)
        (folder / DATABASE_NAME).touch(mode=0o600)
        (folder / DATABASE_NAME).write_bytes(_migrated())
    return folder


_routes = _SharedRoutes()
Flask.url_map_class = staticmethod(lambda **_options: _routes)
# Each application would compile every template again. The cache goes by each template's own text.
Flask.jinja_options = {"bytecode_cache": FileSystemBytecodeCache()}
# Hashing a password is slow by design.
accounts.HASHING = "scrypt:256:8:1"


class Forked:
    """`muster ARGUMENTS` in a session of its own, with as much of Popen as the tests use."""

    def __init__(self, arguments, env, folder, log):
        self._process = _forks.Process(target=_run, args=(arguments, env, folder, log))
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self):
        self._process.join()
        return self._process.exitcode


def _run(arguments, env, folder, log):
    os.setsid()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    with log.open("a") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    main(list(map(str, arguments)), "muster")

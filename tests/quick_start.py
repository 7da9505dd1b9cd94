"""Spares each test two seconds: commands are forked from a process with Muster loaded, and set-up is done once."""

import gc
import multiprocessing
import os
import sys

from flask import Flask
from jinja2 import FileSystemBytecodeCache
from werkzeug.routing import Rule

from app.access import accounts
from app.cli import main

# The only settings that may differ from the loaded process's. Others may be read as Muster loads.
READ_LATE = {"MUSTER_DATA", "MUSTER_DATABASE_URL", "MUSTER_BACKUP_MINUTES"}

_forks = multiprocessing.get_context("forkserver")
_forks.set_forkserver_preload(["tests.warm_start"])
_builders, _compile_builder = {}, Rule._compile_builder


def _compiled_once(rule, *options):
    """Most of the time that an application takes to make goes on compiling the same routes again."""
    key = (rule.rule, repr(rule.defaults), *options)
    if key not in _builders:
        _builders[key] = _compile_builder(rule, *options)
    return _builders[key]


Rule._compile_builder = _compiled_once
# Each application would compile every template again. The cache goes by each template's own text.
Flask.jinja_options = {"bytecode_cache": FileSystemBytecodeCache()}
# Most objects here live as long as the process, and the usual threshold has them all searched again and again.
gc.set_threshold(50_000, 20, 20)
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

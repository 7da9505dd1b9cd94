"""Counts the large open incidents before a page asks: once as the server starts, then whenever entries are few.

No count depends on this. A page does whatever is left undone.
"""

import threading
import time

from flask import Flask, current_app

from app.store import incidents, overview_cache, overview_file, records
from app.store.database import is_outage

# A page counts an incident with fewer entries in a moment.
LARGE_LOG = 1000
_MOST_INCIDENTS = 8
_LOOK_SECONDS = 1
_RETRY_SECONDS = 60
# With more new entries than this between two looks, the processor is left to those.
BUSY_ENTRIES = 100
# A request that needs the cache waits for at most this many records, and has the pause to get its turn.
_STEP_RECORDS = 100
_PAUSE_SECONDS = 0.005
# Resources counted since the last copy.
WORTH_SAVING = 1000


def before_serving() -> None:
    """Loads and counts the large incidents. Call it before any fork, so that every worker starts with them."""
    try:
        large = _large_and_open()
        overview_file.keep_only(large)
        for incident in large:
            overview_file.load(overview_cache.kept(incident))
            with overview_cache.up_to_date(incident) as cache:
                _save_if_worth_it(cache)
    except Exception as error:  # Whatever is wrong with a record, the server must start and take entries.
        current_app.logger.error("The incidents could not be counted at the start.", exc_info=error)


def start(app: Flask) -> None:
    """Starts the thread that keeps counting. Call it in each process that serves, after any fork."""
    threading.Thread(target=_watch, args=[app], name="counts", daemon=True).start()


def count_while_quiet(entries_before: int) -> int:
    """Counts until all is done or many entries arrive. It takes and returns the number of entries at the last look."""
    for incident in _large_and_open():
        cache = overview_cache.kept(incident)
        is_behind = True
        while is_behind:
            entries = _entries()
            if entries - entries_before > BUSY_ENTRIES:
                return entries
            with cache.lock:
                is_behind = cache.advance(_STEP_RECORDS)
            time.sleep(_PAUSE_SECONDS)
        _save_if_worth_it(cache)
    return _entries()


def _watch(app: Flask) -> None:
    entries = 0
    while True:
        time.sleep(_LOOK_SECONDS)
        try:
            with app.app_context():
                entries = count_while_quiet(entries)
        except Exception as error:  # Nothing may end this thread. Pages and phones report an outage themselves.
            if not is_outage(error):
                app.logger.error("The incidents could not be counted ahead.", exc_info=error)
            time.sleep(_RETRY_SECONDS)


def _large_and_open() -> list[str]:
    """Lists the ids of the newest few incidents that are large and have not been closed."""
    sizes = records.versions()
    found = []
    for incident in incidents.newest_first():
        if sizes.get(incident.id, 0) >= LARGE_LOG and not records.plan(incident.id)["operations"]["closed"]:
            found.append(incident.id)
    return found[:_MOST_INCIDENTS]


def _entries() -> int:
    return sum(records.versions().values())


def _save_if_worth_it(cache: overview_cache.OverviewCache) -> None:
    if cache.unsaved >= WORTH_SAVING:
        overview_file.save(cache)

"""Runs an import apart from the request that began it, so that its page can show how far it has come."""

from collections.abc import Callable
from threading import Thread

from flask import current_app

from app.rules.core.errors import RefusedError

# A short list is done by then, and its progress is never shown.
_WAIT_SECONDS = 1.5


def begin(work: Callable[[], None]) -> None:
    context = current_app.app_context()

    def run() -> None:
        with context:
            try:
                work()
            except RefusedError:
                current_app.logger.info("An import was refused; its report says why.")
            except Exception:
                current_app.logger.exception("An import stopped.")

    thread = Thread(target=run, name="import", daemon=True)
    thread.start()
    thread.join(_WAIT_SECONDS)

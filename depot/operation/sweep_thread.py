"""The sweep of the embedded server."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Any

from django.db import close_old_connections, connection

from depot.operation.sweep import catch_up, depots_to_sweep
from fleet.records.batch import depot_changed

log = logging.getLogger(__name__)

# Writes by other processes and the change of day send no signal.
POLL_SECONDS = 1.0
PAUSE_AFTER_ERROR_SECONDS = 5.0


@contextmanager
def sweeping() -> Iterator[None]:
    """Keep every depot's results current while the block runs."""
    woken, stopped = Event(), Event()

    def wake(**signal: Any) -> None:
        woken.set()

    thread = Thread(target=_sweep_until, args=(stopped, woken), name="sweep", daemon=True)
    depot_changed.connect(wake)
    thread.start()
    try:
        yield
    finally:
        depot_changed.disconnect(wake)
        stopped.set()
        woken.set()
        thread.join()


def _sweep_until(stopped: Event, woken: Event) -> None:
    while not stopped.is_set():
        try:
            close_old_connections()
            for depot_id in depots_to_sweep():
                catch_up(depot_id)
        except Exception:
            log.exception("The sweep failed, and will try again")
            stopped.wait(PAUSE_AFTER_ERROR_SECONDS)
        woken.wait(POLL_SECONDS)
        woken.clear()
    connection.close()

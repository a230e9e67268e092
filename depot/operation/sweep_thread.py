"""The sweep of the embedded server: one thread for quick runs, and one that sees to full ones."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from threading import Event, Thread
from typing import Any

from django.db import close_old_connections, connection

from depot.operation.quick import replan
from depot.operation.sweep import catch_up, depots_to_sweep
from fleet.records.batch import depot_changed

log = logging.getLogger(__name__)

# Writes by other processes and the change of day send no signal.
POLL_SECONDS = 1.0
# Or a stream of writes would each pay for a turn, in the interpreter that serves them.
REST_SECONDS = 0.2
PAUSE_AFTER_ERROR_SECONDS = 5.0

Step = Callable[[int], object]


@contextmanager
def sweeping(
    quick_run: Step = replan, full_run: Step = catch_up, interrupt: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """Keep every depot's results current while the block runs. `interrupt` cuts the runs short."""
    stopped = Event()
    with ExitStack() as lanes:
        for step in (quick_run, full_run):
            lanes.enter_context(_lane(step, stopped))
        lanes.callback(interrupt)
        lanes.callback(stopped.set)
        yield


@contextmanager
def _lane(step: Step, stopped: Event) -> Iterator[None]:
    woken = Event()

    def wake(**signal: Any) -> None:
        woken.set()

    thread = Thread(target=_sweep_until, args=(step, stopped, woken), name="sweep", daemon=True)
    depot_changed.connect(wake)
    thread.start()
    try:
        yield
    finally:
        depot_changed.disconnect(wake)
        woken.set()
        thread.join()


def _sweep_until(step: Step, stopped: Event, woken: Event) -> None:
    while not stopped.is_set():
        try:
            close_old_connections()
            for depot_id in depots_to_sweep():
                if not stopped.is_set():
                    step(depot_id)
        except Exception:
            log.exception("The sweep failed, and will try again")
            stopped.wait(PAUSE_AFTER_ERROR_SECONDS)
        if woken.is_set():
            stopped.wait(REST_SECONDS)
        woken.wait(POLL_SECONDS)
        woken.clear()
    connection.close()

"""The embedded server's deliveries. Every receiver has a thread to itself, so a dead one delays no other."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from threading import Event, Thread

from django.db import close_old_connections, connection

from depot.operation.deliveries.digests import due_digests, send_digests
from depot.operation.deliveries.sending import send_due, webhooks_with_due_messages

log = logging.getLogger(__name__)

POLL_SECONDS = 0.5
PAUSE_AFTER_ERROR_SECONDS = 5.0
# An attempt that is cut short is made again after the next start.
STOP_SECONDS = 2.0


class Courier(Thread):
    def __init__(self) -> None:
        super().__init__(name="courier", daemon=True)
        self._stopping = Event()
        self._senders: dict[str, Thread] = {}

    def run(self) -> None:
        while not self._stopping.is_set():
            self._guarded(self._start_senders)
            self._stopping.wait(POLL_SECONDS)
        connection.close()
        for sender in self._senders.values():
            sender.join()

    def stop(self) -> None:
        self._stopping.set()
        self.join(STOP_SECONDS)

    def _start_senders(self) -> None:
        close_old_connections()
        self._senders = {name: sender for name, sender in self._senders.items() if sender.is_alive()}
        for pk in webhooks_with_due_messages():
            self._start(f"webhook-{pk}", partial(send_due, pk, self._stopping.is_set))
        if due_digests().exists():
            self._start("digests", send_digests)

    def _start(self, name: str, send: Callable[[], None]) -> None:
        def work() -> None:
            self._guarded(send)
            connection.close()

        if name not in self._senders:
            self._senders[name] = Thread(target=work, name=name, daemon=True)
            self._senders[name].start()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception:
            log.exception("Sending failed, and will be tried again")
            self._stopping.wait(PAUSE_AFTER_ERROR_SECONDS)


@contextmanager
def delivering() -> Iterator[None]:
    courier = Courier()
    courier.start()
    try:
        yield
    finally:
        courier.stop()

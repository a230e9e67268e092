"""Keeps requests that wait for a long write, such as an import, from taking all of a server's threads."""

import time
from collections.abc import Callable
from threading import Condition
from typing import Any

from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse

from depot.operation.middleware import Handler

# Fewer than the eight threads of a gunicorn process.
PLACES = 6
STALLED_SECONDS = 1.5
_WRITES = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


class TooManyWriters(OperationalError):
    pass


class WriteQueue:
    """A writer who finds no place waits while the queue moves, and is turned away once it has stalled."""

    def __init__(self) -> None:
        self._changed = Condition()
        self._taken = 0
        self._moved_at = 0.0

    def enter(self) -> None:
        with self._changed:
            while self._taken >= PLACES:
                patience = self._moved_at + STALLED_SECONDS - time.monotonic()
                if patience <= 0:
                    raise TooManyWriters
                self._changed.wait(patience)
            self._taken += 1
            self._moved_at = time.monotonic()

    def leave(self) -> None:
        with self._changed:
            self._taken -= 1
            self._changed.notify()


_queue = WriteQueue()


def queued_writes(get_response: Handler) -> Handler:
    """A request takes its place at its first write, so a POST that only computes needs none."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD"):
            return get_response(request)
        entered = False

        def in_turn(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
            nonlocal entered
            if not entered and (sql.startswith(_WRITES) or "FOR NO KEY UPDATE" in sql):
                _queue.enter()
                entered = True
            return execute(sql, *rest)

        try:
            with connection.execute_wrapper(in_turn):
                return get_response(request)
        finally:
            if entered:
                _queue.leave()

    return middleware

"""Refuses a request whose body ends early.

gunicorn hands on whatever arrived before the connection dropped, and Django takes that for the whole. Half
a form, or no JSON at all, would then say something that its sender did not.
"""

from collections.abc import Callable
from typing import IO, Any

from django.core.exceptions import BadRequest
from django.core.handlers.wsgi import LimitedStream
from django.http import HttpResponse

from depot.operation.middleware import Handler


class ShortBody(BadRequest):
    """Not an OSError, after which Django's CSRF check would carry on with an empty form."""


class _Promised:
    """The server's stream. `LimitedStream` asks it only for bytes that the Content-Length promised."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def read(self, size: int) -> bytes:
        data = _received(self._stream.read, size)
        if len(data) < size:
            raise ShortBody
        return data

    def readline(self, size: int) -> bytes:
        line = _received(self._stream.readline, size)
        if len(line) < size and not line.endswith(b"\n"):
            raise ShortBody
        return line


def _received(read: Callable[[int], bytes], size: int) -> bytes:
    try:
        return read(size)
    except OSError:
        raise ShortBody from None


def whole_bodies(get_response: Handler) -> Handler:
    def middleware(request: Any) -> HttpResponse:
        promised: Any = _Promised(request.environ["wsgi.input"])
        request._stream = LimitedStream(promised, request._stream.limit)
        return get_response(request)

    return middleware

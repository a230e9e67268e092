"""Counts each token's requests, in a file for each minute that grows by a byte a request.

Appending is atomic, so the count holds across processes. It needs no Redis, and unlike a database
row it never makes a reader wait for SQLite's one writer.
"""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from depot.accounts.models import Token


def count_request(token: Token, minute: int) -> int:
    """How many requests the token has made in that minute since 1970, this one included."""
    try:
        return _count_on_disk(token, minute)
    except OSError:
        # A full disk must not stop reads. Each process then counts for itself.
        return next(_counter_in_memory(token.digest, minute))


@lru_cache(maxsize=1000)
def _counter_in_memory(digest: str, minute: int) -> Iterator[int]:
    return itertools.count(1)


def _count_on_disk(token: Token, minute: int) -> int:
    folder = _folder(token)
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / str(minute)).open("ab", buffering=0) as file:
        file.write(b".")
        count = file.tell()
    if count == 1:
        for earlier in _minutes(token):
            # The last minute stays: a slower process may still be counting in it.
            if earlier < minute - 1:
                with suppress(OSError):
                    (folder / str(earlier)).unlink()
    return count


def last_used(token: Token) -> datetime | None:
    minutes = _minutes(token)
    return datetime.fromtimestamp(max(minutes) * 60, UTC) if minutes else None


def _folder(token: Token) -> Path:
    return settings.DEPOT_HOME / "requests" / token.digest[:16]


def _minutes(token: Token) -> list[int]:
    return [int(path.name) for path in _folder(token).glob("*") if path.name.isdecimal()]

"""Counts each token's requests of a minute, across processes: in Redis, or without it in a file.

The file grows by a byte a request. Appending is atomic, and unlike a database row it never makes a reader
wait for SQLite's one writer.
"""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError

from depot.accounts.models import Token


def count_request(token: Token, minute: int) -> int:
    """How many requests the token has made in that minute since 1970, this one included."""
    if settings.REDIS_URL:
        return _count_in_redis(token, minute)
    try:
        return _count_on_disk(token, minute)
    except OSError:
        # A full disk must not stop reads.
        return next(_counter_in_memory(token.digest, minute))


@lru_cache(maxsize=1000)
def _counter_in_memory(digest: str, minute: int) -> Iterator[int]:
    """While the common count is out of reach, each process counts for itself."""
    return itertools.count(1)


def _count_in_redis(token: Token, minute: int) -> int:
    # The embedded server never loads Celery.
    from depot.operation.broker import count_up

    try:
        count = count_up(f"depot:requests:{token.digest[:16]}:{minute}", kept_seconds=120)
    except ConnectionError:
        count = next(_counter_in_memory(token.digest, minute))
    if count == 1:
        # Redis keeps nothing for long.
        with suppress(DatabaseError):
            Token.objects.filter(pk=token.pk).update(used_at=_start_of(minute))
    return count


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
    return max(filter(None, [token.used_at, *map(_start_of, _minutes(token))]), default=None)


def _start_of(minute: int) -> datetime:
    return datetime.fromtimestamp(minute * 60, UTC)


def _folder(token: Token) -> Path:
    return settings.DEPOT_HOME / "requests" / token.digest[:16]


def _minutes(token: Token) -> list[int]:
    return [int(path.name) for path in _folder(token).glob("*") if path.name.isdecimal()]

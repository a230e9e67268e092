"""Lets one holder at a time do a job, across threads, commands and workers.

The lock belongs to the holder's database session or open file, so it dies with the holder.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from enum import IntEnum

from django.conf import settings
from django.db import Error, connection
from filelock import FileLock, Timeout


class Job(IntEnum):
    """The first half of PostgreSQL's two-part key; the depot or the webhook is the second."""

    RUN = 0x4450
    WEBHOOK = 0x4451
    DIGESTS = 0x4452
    IMPORT = 0x4453
    IMPORT_REQUEST = 0x4454
    BACKTEST = 0x4455
    QUICK_RUN = 0x4460


def job_lock(job: Job, key: int, *, wait: bool = True) -> AbstractContextManager[bool]:
    """Gives True while the lock is held; without `wait`, False if someone else has it."""
    lock = _advisory_lock if connection.vendor == "postgresql" else _file_lock
    return lock(job, key, wait)


@contextmanager
def _advisory_lock(job: Job, key: int, wait: bool) -> Iterator[bool]:
    def call(function: str) -> object:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s, %s::integer)", [job.value, key])
            return cursor.fetchone()[0]

    if call("pg_advisory_lock" if wait else "pg_try_advisory_lock") is False:
        yield False
        return
    try:
        yield True
    finally:
        # If the session is gone, so is its lock.
        with suppress(Error):
            call("pg_advisory_unlock")


@contextmanager
def _file_lock(job: Job, key: int, wait: bool) -> Iterator[bool]:
    lock = FileLock(settings.DEPOT_HOME / f"{job.name.lower()}-{key}.lock")
    try:
        lock.acquire(blocking=wait)
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()

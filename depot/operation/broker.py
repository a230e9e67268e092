"""Messages to the workers, and counts in Redis. None is essential, so none may hold up or fail its sender."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from depot.celery import app

log = logging.getLogger(__name__)

TIMEOUTS: dict[str, Any] = {"socket_connect_timeout": 1, "socket_timeout": 1}
# The writes of this long share one message.
GATHER_SECONDS = 0.05
AWAY_SECONDS = 5

_sender = ThreadPoolExecutor(max_workers=1, thread_name_prefix="hasten")
_waiting: set[tuple[str, int]] = set()
_away_until = 0.0


def send(task: str, *args: Any) -> bool:
    """Try once to queue a task of `depot.operation.tasks`."""
    try:
        with app.connection_for_write(transport_options={"max_retries": 0, **TIMEOUTS}) as connection:
            app.send_task(f"depot.operation.tasks.{task}", args, connection=connection, retry=False)
    except (OperationalError, RedisError, OSError) as error:
        log.info("Redis did not take the task %s: %s", task, error)
        return False
    return True


def send_soon(task: str, key: int) -> None:
    """From another thread than the caller's, which then never waits for Redis."""
    if (task, key) not in _waiting:
        _waiting.add((task, key))
        _sender.submit(_send_at, time.monotonic() + GATHER_SECONDS, task, key)


def _send_at(moment: float, task: str, key: int) -> None:
    time.sleep(max(moment - time.monotonic(), 0))
    _waiting.discard((task, key))
    send(task, key)


def hasten(depot_id: int, **signal: Any) -> None:
    """Ask for a recompute ahead of the next sweep."""
    send_soon("replan", depot_id)
    send_soon("recompute", depot_id)


def hasten_delivery(webhook_id: int, **signal: Any) -> None:
    send_soon("deliver", webhook_id)


def as_task(work: Callable[[int], object], depot_id: int) -> None:
    send_soon(work.__name__, depot_id)


@cache
def _redis() -> Redis:
    return Redis.from_url(app.conf.broker_url, **TIMEOUTS)


def count_up(key: str, kept_seconds: int) -> int:
    """Raises ConnectionError. After one it does not try for a while, or every request would wait in vain."""
    global _away_until
    if time.monotonic() < _away_until:
        raise ConnectionError
    try:
        both = _redis().pipeline(transaction=False)
        both.incr(key)
        both.expire(key, kept_seconds)
        return both.execute()[0]
    except RedisError as error:
        _away_until = time.monotonic() + AWAY_SECONDS
        raise ConnectionError from error


def is_up() -> bool:
    try:
        return bool(_redis().ping())
    except RedisError:
        return False

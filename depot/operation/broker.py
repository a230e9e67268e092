"""Messages to the workers. None is essential, so none may hold up or fail its sender."""

import logging
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from depot.celery import app

log = logging.getLogger(__name__)

TIMEOUTS: dict[str, Any] = {"socket_connect_timeout": 1, "socket_timeout": 1}
# The writes of this long share one message.
GATHER_SECONDS = 0.05

_sender = ThreadPoolExecutor(max_workers=1, thread_name_prefix="hasten")
_waiting: set[int] = set()


def send(task: str, *args: Any) -> bool:
    """Try once to queue a task of `depot.operation.tasks`."""
    try:
        with app.connection_for_write(transport_options={"max_retries": 0, **TIMEOUTS}) as connection:
            app.send_task(f"depot.operation.tasks.{task}", args, connection=connection, retry=False)
    except (OperationalError, RedisError, OSError) as error:
        log.info("Redis did not take the task %s: %s", task, error)
        return False
    return True


def hasten(depot_id: int, **signal: Any) -> None:
    """Ask for a recompute ahead of the next sweep, from another thread than the writer's."""
    if depot_id not in _waiting:
        _waiting.add(depot_id)
        _sender.submit(_ask_for_recompute, depot_id)


def _ask_for_recompute(depot_id: int) -> None:
    time.sleep(GATHER_SECONDS)
    _waiting.discard(depot_id)
    send("replan", depot_id)
    send("recompute", depot_id)


def is_up() -> bool:
    try:
        with Redis.from_url(app.conf.broker_url, **TIMEOUTS) as redis:
            return bool(redis.ping())
    except RedisError:
        return False

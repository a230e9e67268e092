"""The application that `celery -A depot` finds."""

import logging
import os
import sys

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SWEEP_SECONDS = 3
# The sweep and quick runs stay in Celery's default queue.
QUEUES = {
    "slow": ("recompute", "fit_type", "join_run", "run_imports", "run_backtest"),
    "deliveries": ("deliver", "send_digests"),
}

if not settings.REDIS_URL:
    sys.exit("Celery needs REDIS_URL. Without Redis, `depot serve` recomputes by itself.")

app = Celery(
    "depot", broker=settings.REDIS_URL, backend=settings.REDIS_URL, include=["depot.operation.tasks"]
)
app.conf.update(
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # The sweep repeats whatever is lost, so no task needs a second delivery. Only a join counts results.
    task_ignore_result=True,
    result_expires=3600,
    # A worker takes from all in turn, unless `-Q` gives it one. So long work holds up no short task.
    task_queues={queue: {"exchange": queue, "routing_key": queue} for queue in ("celery", *QUEUES)},
    task_routes={
        f"depot.operation.tasks.{name}": {"queue": queue} for queue, names in QUEUES.items() for name in names
    },
    task_time_limit=1800,
    worker_prefetch_multiplier=1,
    worker_disable_prefetch=True,
    worker_cancel_long_running_tasks_on_connection_loss=True,
    worker_hijack_root_logger=False,
    # In memory: there is nothing to remember across a restart.
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={
        "sweep": {
            "task": "depot.operation.tasks.sweep",
            "schedule": SWEEP_SECONDS,
            "options": {"expires": 60},
        }
    },
)


def _without_stack(record: logging.LogRecord) -> bool:
    """While Redis is away, beat would log a hundred lines of traceback at every sweep."""
    if str(record.msg).startswith("Message Error") and isinstance(record.args, tuple):
        record.msg, record.args, record.exc_info = "%s", record.args[:1], None
    return True


logging.getLogger("celery.beat").addFilter(_without_stack)

"""Long work that a page asks for and does not wait for.

A request may be lost or repeated. So the work finds by itself what is left to do for its depot, and the page
that shows its progress asks again.
"""

from collections.abc import Callable
from threading import Thread

from django.db import connection, transaction

Work = Callable[[int], None]


def in_thread(work: Work, depot_id: int) -> None:
    def call() -> None:
        try:
            work(depot_id)
        finally:
            connection.close()

    Thread(target=call, name=work.__name__, daemon=True).start()


# With Redis this becomes the Celery task of the same name, and in the embedded server another process.
runner: Callable[[Work, int], object] = in_thread


def ask_for(work: Work, depot_id: int) -> None:
    transaction.on_commit(lambda: runner(work, depot_id))

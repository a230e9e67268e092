"""An upload's preview or load, which is done in the background.

An upload has a note `pending` from the request until the outcome is written, as the note `job`. If the
process dies between the two, the database takes the load back and frees the lock, and the work is done again.
"""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from django.db import connections
from django.utils import translation
from django.utils.translation import gettext as _

from fleet.background import ask_for
from fleet.errors import Refused
from fleet.importing.loading import load
from fleet.importing.options import Unsettled
from fleet.importing.web.memory import remember
from fleet.importing.web.outcome import describe
from fleet.importing.web.shelves import shelf
from fleet.importing.web.uploads import Upload
from fleet.locks import Job, job_lock
from fleet.models import Depot

log = logging.getLogger(__name__)

PENDING = "pending"
# Work that has shown no progress for this long is asked for again.
SILENT_SECONDS = 3
# It may be the file that kills the process.
MOST_ATTEMPTS = 2

Note = dict[str, Any]


def job_of(upload: Upload) -> Note | None:
    """Its `state` is running, previewed, loaded or failed."""
    pending = upload.read(PENDING)
    if pending and _is_silent(pending):
        ask_for(run_imports, upload.depot_id)
    return pending or upload.read("job")


def is_settled(upload: Upload) -> bool:
    """Whether the upload is being worked on, or loaded, so that its options must stay as they are."""
    return (job_of(upload) or {}).get("state") in ("running", "loaded")


def start(upload: Upload, who: str, *, store: bool, skip_bad: bool = False) -> None:
    """Does nothing if the upload is being worked on or was loaded, as after a double click."""
    wish = {"who": who, "storing": store, "skip_bad": skip_bad, "language": translation.get_language()}
    with job_lock(Job.IMPORT_REQUEST, upload.depot_id):
        if is_settled(upload):
            return
        upload.write(PENDING, wish | {"state": "running", "share": 0, "attempts": 0, "at": time.time()})
    ask_for(run_imports, upload.depot_id)


def depots_with_silent_imports() -> set[int]:
    return {upload.depot_id for upload, pending in _pending() if _is_silent(pending)}


def run_imports(depot_id: int) -> None:
    """Does the depot's pending previews and loads, unless another process is at them."""
    with job_lock(Job.IMPORT, depot_id, wait=False) as held:
        while held and (found := next((pair for pair in _pending() if pair[0].depot_id == depot_id), None)):
            upload, pending = found
            with translation.override(pending["language"]):
                upload.write("job", _attempt(upload, pending))
            shelf().remove(upload.token, PENDING)


def _pending() -> Iterator[tuple[Upload, Note]]:
    for token in shelf().tokens_with(PENDING):
        # In this order, since the options cannot change once the work is pending.
        if (pending := shelf().read(token, PENDING)) and (upload := Upload.stored(token)):
            yield upload, pending


def _is_silent(pending: Note) -> bool:
    return abs(time.time() - pending["at"]) > SILENT_SECONDS


def _attempt(upload: Upload, pending: Note) -> Note:
    if pending["attempts"] >= MOST_ATTEMPTS:
        cause = _(
            "The server stopped before the work was finished. No part of a file is ever left half loaded."
        )
        return {"state": "failed", "cause": cause}
    pending |= {"attempts": pending["attempts"] + 1, "share": 0, "at": time.time()}
    upload.write(PENDING, pending)
    with _reporting(upload, pending) as progress:
        return _outcome(upload, pending, progress)


@contextmanager
def _reporting(upload: Upload, pending: Note) -> Iterator[Callable[[float], object]]:
    """From another thread, whose connection is outside the load's transaction."""
    with ThreadPoolExecutor(max_workers=1) as aside:
        try:
            yield lambda share: aside.submit(
                upload.write, PENDING, pending | {"share": share, "at": time.time()}
            )
        finally:
            aside.submit(connections.close_all)


def _outcome(upload: Upload, wish: Note, progress: Callable[[float], object]) -> Note:
    try:
        depot, sources = Depot.objects.get(pk=upload.depot_id), upload.sources()
        how = {"skip_bad": wish["skip_bad"], "dry_run": not wish["storing"]}
        summary = load(depot, upload.kind, sources, wish["who"], progress=progress, **how)
        upload.write("rejected", summary.rejected)
        if summary.stored:
            remember(depot, upload.kind, sources, upload.options)
        return {"state": "loaded" if summary.stored else "previewed"} | describe(depot, summary)
    except Unsettled as problem:
        return {"state": "failed", "cause": problem.cause, "option": problem.option}
    except Refused as problem:
        return {"state": "failed", "cause": problem.reason}
    except Exception:
        log.exception("An import failed")
        cause = _("The server could not finish the work. Try again: no row is ever stored twice.")
        return {"state": "failed", "cause": cause}

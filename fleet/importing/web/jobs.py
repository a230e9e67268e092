"""Runs an upload's preview or load in a thread of the web process.

The thread holds a file lock. If its process dies, the database takes the load back and the system
frees the lock, which is how any other process tells a dead job from a slow one.
"""

import logging
from threading import Thread
from typing import Any

from django.db import connection
from django.utils import translation
from django.utils.translation import gettext as _
from filelock import BaseFileLock, FileLock, Timeout

from fleet.errors import Refused
from fleet.importing.loading import load
from fleet.importing.options import Unsettled
from fleet.importing.web.memory import remember
from fleet.importing.web.outcome import describe
from fleet.importing.web.uploads import Upload
from fleet.models import Depot

log = logging.getLogger(__name__)


def _lock(upload: Upload) -> BaseFileLock:
    return FileLock(upload.folder / "job.lock", thread_local=False)


def job_of(upload: Upload) -> dict[str, Any] | None:
    """Its `state` is running, previewed, loaded or failed."""
    job = upload.read("job")
    if not job or job["state"] != "running":
        return job
    try:
        with _lock(upload).acquire(blocking=False):
            job = upload.read("job")
    except Timeout:
        return job
    if not job or job["state"] != "running":
        return job
    cause = _("The server stopped before the work was finished. No part of a file is ever left half loaded.")
    return {"state": "failed", "cause": cause}


def is_settled(upload: Upload) -> bool:
    """Whether the upload is being worked on, or loaded, so that its options must stay as they are."""
    return (job_of(upload) or {}).get("state") in ("running", "loaded")


def start(upload: Upload, who: str, *, store: bool, skip_bad: bool = False) -> None:
    """Does nothing if the upload is being worked on or was loaded, as after a double click."""
    lock = _lock(upload)
    try:
        lock.acquire(timeout=0.2)
    except Timeout:
        return
    if (upload.read("job") or {}).get("state") == "loaded":
        lock.release()
        return
    upload.write("job", {"state": "running", "storing": store, "share": 0})
    language = translation.get_language()

    def work() -> None:
        try:
            with translation.override(language):
                upload.write("job", _outcome(upload, who, store, skip_bad))
        finally:
            connection.close()
            lock.release()

    Thread(target=work, name=f"import {upload.token}", daemon=True).start()


def _outcome(upload: Upload, who: str, store: bool, skip_bad: bool) -> dict[str, Any]:
    def progress(share: float) -> None:
        upload.write("job", {"state": "running", "storing": store, "share": share})

    try:
        depot, sources = Depot.objects.get(pk=upload.depot_id), upload.sources()
        summary = load(
            depot, upload.kind, sources, who, skip_bad=skip_bad, dry_run=not store, progress=progress
        )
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

"""Puts a backup in its place without destroying anything that it does not hold itself."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import IO

from django.db import connection
from django.utils.translation import gettext as _

from depot.operation.backup.archive import Archive, Damaged
from fleet.errors import Refused
from fleet.models import Change


@contextmanager
def backup_file(path: Path, replace: bool) -> Iterator[IO[bytes]]:
    """Takes its name only when it is on the disk and has been read back. Only its owner can read it."""
    try:
        if path.exists():
            _check_replaceable(path, replace)
        with _draft_of(path.resolve()) as file:
            yield file
    except OSError as error:
        raise Refused(error.strerror, str(path)) from None
    except Refused as problem:
        raise Refused(problem, str(path)) from None


def _check_replaceable(path: Path, replace: bool) -> None:
    if not path.is_file():
        raise Refused(_("This is not a file. Give the name of the file to write."))
    if connection.vendor == "sqlite" and path.samefile(connection.settings_dict["NAME"]):
        raise Refused(_("This is the database itself. Give the backup another name."))
    if not replace:
        raise Refused(_("The file exists. Pick another name, or add --replace to write over it."))
    with path.open("rb") as file, suppress(Damaged):
        if codes := _depots_not_continued(Archive(file)):
            message = _(
                "This backup holds changes of the depot “%(code)s” that this installation lacks, so it is "
                "left as it is. Check DEPOT_HOME and DATABASE_URL; if they are right, move the file away."
            )
            raise Refused(message % {"code": codes[0]})


def _depots_not_continued(archive: Archive) -> list[str]:
    """The real depots whose last change in the backup is not on this installation's change record."""
    codes = {row["id"]: row["code"] for row in archive.rows("fleet.depot") if not row["simulated"]}
    # Rows come in the order of their keys, so each depot's last one stays.
    last = {codes[row["depot_id"]]: row for row in archive.rows("fleet.change") if row["depot_id"] in codes}
    return [
        code
        for code, row in last.items()
        if not Change.objects.filter(
            depot__code=code, revision=row["revision"], at=datetime.fromisoformat(row["at"])
        ).exists()
    ]


@contextmanager
def _draft_of(path: Path) -> Iterator[IO[bytes]]:
    descriptor, draft = tempfile.mkstemp(".part", f"{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "w+b") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
            Archive(file)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)

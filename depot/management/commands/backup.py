import os
import sys
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from django.utils.translation import gettext as _

from depot.operation.backup import write_backup
from fleet.errors import Refused
from fleet.figures import fixed
from fleet.management.base import PlainCommand


class Command(PlainCommand):
    help = _("Write the whole installation to one file")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help=_("- is standard output"))
        parser.add_argument("--replace", action="store_true", help=_("write over FILE if it exists"))

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["file"]
        if name == "-" and sys.stdout.isatty():
            raise Refused(_("A backup is not text. Send standard output to a file, or name one."))
        target = nullcontext(sys.stdout.buffer) if name == "-" else _new_file(Path(name), options["replace"])
        with target as file:
            tables = write_backup(file)["tables"]
        counts = {
            "depots": tables["fleet.depot"]["rows"],
            "rows": fixed(sum(t["rows"] for t in tables.values())),
        }
        self.note(_("The backup is written. Depots: %(depots)s, rows: %(rows)s.") % counts)


@contextmanager
def _new_file(path: Path, replace: bool) -> Iterator[IO[bytes]]:
    """Takes its name only when it is complete and on the disk. Only its owner can read it."""
    if path.exists() and not path.is_file():
        raise Refused(_("This is not a file. Give the name of the file to write."), str(path))
    if path.exists() and not replace:
        raise Refused(_("The file exists. Pick another name, or add --replace to write over it."), str(path))
    try:
        descriptor, draft = tempfile.mkstemp(".part", f"{path.name}.", path.parent)
    except OSError as error:
        raise Refused(error.strerror, str(path)) from None
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)

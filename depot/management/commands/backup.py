import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.db import connection
from django.utils.translation import gettext as _

from depot.operation.backup import backup_file, holds_data, write_backup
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
        if not holds_data():
            message = _(
                "The database %(name)s holds no records and no logins, so no backup was made. "
                "Check DEPOT_HOME and DATABASE_URL."
            )
            raise Refused(message % {"name": connection.settings_dict["NAME"]})
        target = _standard_output() if name == "-" else backup_file(Path(name), options["replace"])
        with target as file:
            tables = write_backup(file)["tables"]
        counts = {
            "depots": tables["fleet.depot"]["rows"],
            "rows": fixed(sum(t["rows"] for t in tables.values())),
        }
        self.note(_("The backup is written. Depots: %(depots)s, rows: %(rows)s.") % counts)


@contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    if sys.stdout.isatty():
        raise Refused(_("A backup is not text. Send standard output to a file, or name one."))
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        raise Refused(_("The backup is not complete: %(cause)s") % {"cause": error.strerror}) from None

import shutil
import sys
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _

from depot.operation.backup import holds_data, restore
from fleet.errors import Refused
from fleet.management.base import PlainCommand
from fleet.models import Depot


class Command(PlainCommand):
    help = _("Load a backup, made on either database by this version or an earlier one")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help=_("- is standard input"))
        parser.add_argument(
            "--replace", action="store_true", help=_("discard the depots and logins that are here now")
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with _standard_input() if options["file"] == "-" else Path(options["file"]).open("rb") as file:
            if holds_data() and not options["replace"]:
                raise Refused(
                    _(
                        "This installation has records or logins of its own, which a restore would discard. "
                        "Add --replace to do that, or restore into an empty DEPOT_HOME or database."
                    )
                )
            archive = restore(file)
        facts = {
            "when": f"{archive.made_at:%Y-%m-%d %H:%M} UTC",
            "codes": ", ".join(Depot.objects.order_by("code").values_list("code", flat=True)),
        }
        self.stdout.write(_("Restored the backup of %(when)s. Depots: %(codes)s.") % facts)


@contextmanager
def _standard_input() -> Iterator[IO[bytes]]:
    """An archive is read from its end, which a pipe does not allow."""
    with tempfile.TemporaryFile(dir=settings.DEPOT_HOME) as file:
        shutil.copyfileobj(sys.stdin.buffer, file)
        yield file

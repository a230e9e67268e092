from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from fleet.importing.export import records_table
from fleet.management.base import DepotCommand
from fleet.records import KINDS
from fleet.tables import deliver


class Command(DepotCommand):
    help = _("Save records to a file that can be imported again")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", metavar="KIND", choices=KINDS, help=", ".join(KINDS))
        parser.add_argument("--format", choices=("csv", "xlsx", "json"))
        parser.add_argument("--output", metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        table = records_table(self.depot(options), KINDS[options["kind"]])
        deliver(table, options["format"], options["output"], self.stdout, default="csv")

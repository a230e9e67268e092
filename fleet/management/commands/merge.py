from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from fleet.management.base import DepotCommand
from fleet.models import Change
from fleet.records import changing
from fleet.records.merging import MERGEABLE, merge
from fleet.tables.writers import printable
from fleet.views.changes import change_summary


class Command(DepotCommand):
    help = _("Make two equipment types, or two vehicles, one")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", choices=MERGEABLE)
        parser.add_argument("source", metavar="FROM", help=_("the one that goes"))
        parser.add_argument("target", metavar="INTO", help=_("the one that stays, with both histories"))

    def handle(self, *args: Any, **options: Any) -> None:
        with changing(self.depot(options, writing=True), self.who, Change.Source.COMMAND) as batch:
            merge(batch, MERGEABLE[options["kind"]], options["source"], options["target"])
        self.stdout.write(printable(_("Merged: %(names)s.") % {"names": batch.change.label}))
        for line in change_summary(batch.change):
            self.stdout.write(line)
        self.note(_("It can be undone on the page “Change record”."))

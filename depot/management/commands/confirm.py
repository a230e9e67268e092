from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from depot.operation.recompute import current_run
from fleet.management.base import DepotCommand
from fleet.models import Change
from fleet.records import changing
from reliability.presence import confirm, inferences


class Command(DepotCommand):
    help = _("Store the dates in service and the absences that the report “presence” infers")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("what", choices=["presence"])

    def handle(self, *args: Any, **options: Any) -> None:
        depot = self.depot(options, writing=True)
        rows = [row for row in inferences(current_run(depot)) if not row["doubtful"]]
        with changing(depot, self.who, Change.Source.COMMAND, _("Inferred absences")) as batch:
            count = confirm(batch, rows)
        done = _("Confirmed: %(count)d. The change record can undo this.") % {"count": count}
        self.stdout.write(done if count else _("Nothing waits to be confirmed."))

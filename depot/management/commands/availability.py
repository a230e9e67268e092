import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from fleet.figures import figure
from fleet.installation import prepare_database
from fleet.management.base import DepotCommand
from fleet.tables import Table, deliver
from reliability.studies.blocks import MOST_BYTES, number_of, read_diagram
from reliability.studies.diagram import Diagram
from reliability.studies.facts import Facts
from reliability.studies.measures import flow_row
from reliability.studies.systems import BLOCK_COLUMNS, availability_text, block_name, diagram_headlines

SHOWN = ("block", "name", "availability", "stops_per_year", "importance", "hours_saved_if_halved")


class Command(DepotCommand):
    help = _("Evaluate a block diagram")
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", metavar="FILE", help=_("a diagram in JSON; - reads standard input"))
        parser.add_argument("--format", choices=("table", "json"), default="table")

    def handle(self, *args: Any, **options: Any) -> None:
        diagram = Diagram(read_diagram(_content(options["file"])), lambda: self._facts(options))
        if options["format"] == "json":
            self.stdout.write(json.dumps(_result(diagram), ensure_ascii=False, indent=2, allow_nan=False))
            return
        for label, value, note in diagram_headlines(diagram):
            self.stdout.write(f"{label}: {value} ({note})" if note else f"{label}: {value}")
        published = {"share": figure(diagram.published_down), "exact": figure(diagram.whole.down)}
        self.stdout.write(
            _("Unavailability: %(exact)s; as published, by adding: %(share)s") % published + "\n\n"
        )
        self.stdout.flush()
        rows = (
            each.row() | {"name": block_name(each.block), "availability": availability_text(each.flow)}
            for each in diagram.blocks
        )
        columns = [column for column in BLOCK_COLUMNS if column.key in SHOWN]
        deliver(Table("blocks", columns, rows), "table", None, self.stdout, default="table")

    def _facts(self, options: dict[str, Any]) -> Facts:
        # A diagram of typed figures should not wait for the whole analysis to be imported.
        from depot.operation.recompute import current_run

        prepare_database()
        depot = self.depot(options)
        return Facts(depot, current_run(depot))


def _content(name: str) -> bytes:
    """One byte past the limit is enough to refuse a file."""
    if name == "-":
        return sys.stdin.buffer.read(MOST_BYTES + 1)
    with Path(name).open("rb") as file:
        return file.read(MOST_BYTES + 1)


def _result(diagram: Diagram) -> dict[str, Any]:
    return flow_row(diagram.whole) | {
        "unavailability": diagram.whole.down,
        "unavailability_as_published": diagram.published_down,
        "most_worth_improving": number_of(diagram.ranked[0].path) if diagram.ranked else None,
        "blocks": [each.row() for each in diagram.blocks],
    }

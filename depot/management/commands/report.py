from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from depot.operation.recompute import current_run
from depot.reports import all_reports
from depot.workshop.reasons import plan_warning_text
from fleet.management.base import DepotCommand
from fleet.tables import FORMATS, deliver
from reliability.warnings import warning_text


class Command(DepotCommand):
    help = _("Print a report, recomputing first if the results are behind")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("name", metavar="NAME", choices=all_reports(), help=", ".join(all_reports()))
        parser.add_argument("--format", choices=FORMATS)
        parser.add_argument("--output", metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        run = current_run(self.depot(options))
        for warning in run.warnings:
            self.note(warning_text(warning))
        if options["name"] in ("intervals", "forecast", "schedule"):
            for warning in run.result("plan")["warnings"]:
                self.note(plan_warning_text(warning))
        table = all_reports()[options["name"]].table(run)
        deliver(table, options["format"], options["output"], self.stdout, default="table")

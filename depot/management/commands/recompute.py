from typing import Any

from django.utils.translation import gettext as _

from depot.operation.recompute import recompute
from depot.workshop.reasons import plan_warning_text
from fleet.management.base import DepotCommand
from reliability.warnings import warning_text


class Command(DepotCommand):
    help = _("Run the analysis and the plan now")

    def handle(self, *args: Any, **options: Any) -> None:
        run = recompute(self.depot(options))
        for warning in run.warnings:
            self.note(warning_text(warning))
        for warning in run.result("plan")["warnings"]:
            self.note(plan_warning_text(warning))
        message = _(
            "Recomputed as of %(as_of)s. Vehicles: %(vehicles)d, types: %(types)d, incidents: %(incidents)d."
        )
        self.stdout.write(message % {"as_of": run.as_of, **run.summary})

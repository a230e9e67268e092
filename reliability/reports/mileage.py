from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.reports import Report

REPORTS = [
    Report(
        "mileage",
        _("Mileage"),
        _("Each vehicle's lifetime distance at its last sound reading, and its recent daily run."),
        [
            Column("vehicle", _("Vehicle")),
            Column("km", _("Lifetime, km")),
            Column("km_per_day", _("Km a day")),
            Column("suspect_readings", _("Suspect readings")),
        ],
        lambda run: run.section("mileage").values(),
        kept_by_quick_runs=True,
    )
]

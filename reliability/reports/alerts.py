from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.alerts.stored import ranking_of
from reliability.alerts.words import VERDICTS
from reliability.reports import Report

COLUMNS = [
    Column("code", _("Code")),
    Column("equipment", _("Equipment")),
    Column("episodes", _("Episodes")),
    Column("ratio", _("Failure rate after it, times")),
    Column("ratio_lower", _("Lower bound")),
    Column("ratio_upper", _("Upper bound")),
    Column("lead_days", _("Lead time, days")),
    Column("foretells", _("Acted on")),
    Column("verdict", _("The records say")),
    Column("ruled", _("The planner says")),
    Column("window_days", _("Window, days")),
    Column("chance", _("Chance of a failure")),
    Column("failures", _("Failures")),
    Column("failures_foretold", _("Failures after the code")),
    Column("faults_found", _("Faults found after the code")),
]
REPORTS = [
    Report(
        "alerts",
        _("Fault codes"),
        _("Which of the vehicles' own codes foretell which failures, and how far ahead."),
        COLUMNS,
        lambda run: [{c.key: getattr(pair, c.key) for c in COLUMNS} for pair in ranking_of(run).pairs],
        words={"verdict": VERDICTS.__getitem__, "ruled": VERDICTS.__getitem__},
    )
]

from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.presence import SIGNS, inferences
from reliability.reports import Report

COLUMNS = [
    Column("vehicle", _("Vehicle")),
    Column("from", _("Away from")),
    Column("until", _("Away until")),
    Column("sign", _("Why")),
    Column("planned", _("Still planned for")),
]
REPORTS = [
    Report(
        "presence",
        _("Inferred absences"),
        _("When the records show that a vehicle was out of use, though nobody has said so."),
        COLUMNS,
        lambda run: [{column.key: row[column.key] for column in COLUMNS} for row in inferences(run)],
        words={"sign": SIGNS.__getitem__},
    )
]

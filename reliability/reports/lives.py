from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report

COLUMNS = [
    Column("equipment", _("Equipment")),
    Column("law", _("Law")),
    Column("parameters", _("Parameters")),
    Column("unit", _("Unit")),
    Column("ended", _("Lives ended")),
    Column("censored", _("Lives censored")),
    Column("restoration_factor", _("Restoration factor")),
]


def life_rows(run: Run) -> Iterator[dict[str, Any]]:
    for result in run.section("type").values():
        yield {"equipment": result["code"]} | {c.key: result["lives"][c.key] for c in COLUMNS[1:]}


REPORTS = [
    Report(
        "lives",
        _("Lives"),
        _("Each equipment type's life law, and how much a repair restores."),
        COLUMNS,
        life_rows,
    )
]

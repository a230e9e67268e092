"""Common regimes to start from. Their figures are only a start: each depot has its own."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from fleet.models import Depot
from fleet.records import Row


class Example(NamedTuple):
    title: str
    rows: list[Row]


def examples(depot: Depot) -> dict[str, Example]:
    """Distances are round in the depot's own unit."""
    unit = depot.km_per_unit
    first, second = pgettext("a package's code", "TO-1"), pgettext("a package's code", "TO-2")
    daily = _row(pgettext("a package's code", "DAILY"), _("Daily check"), 1, 15, needs_bay=False)
    test = _row(pgettext("a package's code", "TEST"), _("Yearly legal test"), 365, 240, safety_related=True)
    test["fixed_dates"] = True
    return {
        "to": Example(
            _("TO-1 and TO-2"),
            [
                daily,
                _row(first, _("First service"), 7, 120, every_km=3000 * unit, equipment="*"),
                _row(second, _("Second service"), 28, 480, every_km=12_000 * unit, includes=first, people=2),
                test,
            ],
        ),
        "abc": Example(
            _("A, B and C"),
            [
                _row("A", _("A service"), 60, 150, every_km=6000 * unit, equipment="*"),
                _row("B", _("B service"), 120, 300, every_km=12_000 * unit, includes="A"),
                _row("C", _("C service"), 480, 720, every_km=48_000 * unit, includes="B", people=2),
            ],
        ),
        "safety": Example(
            _("Six-weekly safety inspection and yearly test"),
            [
                _row(pgettext("a package's code", "SAFETY"), _("Safety inspection"), 42, 150)
                | {"equipment": "*", "safety_related": True},
                test,
            ],
        ),
    }


def _row(code: str, name: str, every_days: int, minutes: int, **more: Any) -> Row:
    return {"code": code, "name": name, "every_days": every_days, "minutes": minutes, **more}

"""The workshop's load on each day, against what it can take."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from math import inf
from typing import Any

from django.utils.translation import gettext as _

from depot.planning.shifts import Opening
from depot.workshop.setup import workshop_of
from depot.workshop.timetable import PROPOSED, Slot
from fleet import charts
from fleet.models import Depot

PROPOSED_COLOUR = "#9fc3da"


@dataclass(frozen=True)
class DayWork:
    openings: list[Opening]
    day: date
    slots: list[Slot]

    @cached_property
    def working(self) -> bool:
        return bool(self.openings)

    @cached_property
    def hours(self) -> float:
        return sum(slot.minutes for slot in self.slots) / 60

    @property
    def ordered_hours(self) -> float:
        return sum(slot.minutes for slot in self.slots if slot.status != PROPOSED) / 60

    @cached_property
    def vehicles(self) -> int:
        return len({slot.vehicle_id for slot in self.slots})

    @cached_property
    def counts(self) -> dict[str, int]:
        """Visits by status."""
        return dict(Counter(slot.status for slot in self.slots))

    @property
    def to_release(self) -> int:
        return self.counts.get(PROPOSED, 0) + self.counts.get("pinned", 0)

    @property
    def hours_limit(self) -> float | None:
        minutes = sum(opening.labour_minutes for opening in self.openings)
        return minutes / 60 if minutes < inf else None

    @property
    def overbooked(self) -> bool:
        over_hours = self.hours_limit is not None and self.hours > self.hours_limit + 0.01
        return over_hours or self.vehicles > sum(opening.intake for opening in self.openings)


def daily_loads(depot: Depot, slots: list[Slot], first: date, days: int) -> list[DayWork]:
    by_day = defaultdict(list)
    for slot in slots:
        by_day[slot.day].append(slot)
    workshop, dates = workshop_of(depot), (first + timedelta(n) for n in range(days))
    return [DayWork(workshop.openings(day), day, by_day[day]) for day in dates]


def load_chart(loads: list[DayWork]) -> charts.Figure:
    days = [load.day for load in loads]
    ordered = [load.ordered_hours for load in loads]
    proposed = [load.hours - hours for load, hours in zip(loads, ordered, strict=True)]
    bar: dict[str, Any] = {"type": "bar", "x": days, "hovertemplate": "%{y:.1f}"}
    data = [
        bar | {"y": ordered, "name": _("Work orders"), "marker": {"color": charts.ACCENT}},
        bar | {"y": proposed, "name": _("Proposed"), "marker": {"color": PROPOSED_COLOUR}},
    ]
    if any(load.hours_limit for load in loads):
        limit = charts.line(
            days, [load.hours_limit for load in loads], _("Capacity"), charts.BAD, shape="hvh", dash="dot"
        )
        data.append(limit | {"hovertemplate": "%{y:.1f}"})
    axes = {
        "xaxis": {"type": "date", "tickformat": "%-d %b", "hoverformat": "%a %-d %b"},
        "yaxis": {"rangemode": "tozero"},
    }
    return charts.chart(data, _("Day"), _("Labour hours"), barmode="stack", hovermode="x unified", **axes)

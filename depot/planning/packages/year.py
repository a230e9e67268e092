"""A vehicle's packages beyond the days planned, if each is done on the day that it falls due."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from depot.planning.packages.counting import next_fixed_date
from depot.planning.packages.stored import PackageDue
from reliability.history import to_date, to_day

# A larger package due this soon after a smaller one is done in its place.
SAME_WEEK_DAYS = 6


def packages_ahead(
    rows: Sequence[PackageDue], includes: Mapping[int, Sequence[int]], today: date, last: date
) -> list[tuple[date, int]]:
    """Each with its package's id: the plan's own jobs, and then the due dates that follow from them."""
    own = {row["package_id"]: row for row in rows}
    due = {pk: _day(row["due_on"]) for pk, row in own.items()}
    done: list[tuple[int, int]] = []

    def do(day: int, package: int) -> None:
        done.append((day, package))
        for pk in own.keys() & {package, *includes[package]}:
            due[pk] = _due_after(own[pk], day)

    for day, pk in sorted((_day(day), pk) for pk, row in own.items() for day in row["planned"]):
        do(day, pk)
    while due and (day := max(min(due.values()), to_day(today))) <= to_day(last):
        first = min(due, key=due.__getitem__)
        larger = [pk for pk in own if first in includes[pk] and due[pk] <= day + _reach(own[first], own[pk])]
        do(day, max(larger, key=lambda pk: len(includes[pk]), default=first))
    return [(to_date(day), pk) for day, pk in done if to_day(today) <= day <= to_day(last)]


def _day(text: str) -> int:
    return to_day(date.fromisoformat(text))


def _reach(smaller: PackageDue, larger: PackageDue) -> int:
    return min(SAME_WEEK_DAYS, smaller["interval_days"] - 1, (larger["interval_days"] - 1) // 2)


def _due_after(row: PackageDue, day: int) -> int:
    if not row["fixed_dates"]:
        return day + row["interval_days"]
    return int(next_fixed_date(np.array([_day(row["due_on"])]), np.array([day]), row["interval_days"])[0])

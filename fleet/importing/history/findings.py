"""Tells which faults a service found: those on its order, or of its day."""

from collections import defaultdict
from datetime import date, datetime

from fleet.names import fold
from fleet.records import SERVICES, Batch, Row

# Order numbers on paper start again each year, so one stands for the same order only this long.
LONGEST_ORDER_DAYS = 60


class Inspections:
    """The depot's inspections as they stand in the batch: of this load and of earlier ones."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        # Each inspection's equipment, with None for the whole vehicle.
        self._by_day: defaultdict[tuple[int, date], set[int | None]] = defaultdict(set)
        self._by_order: defaultdict[tuple[int, str], list[date]] = defaultdict(list)
        stored = SERVICES.records(batch.depot).filter(action="inspection")
        for vehicle, at, order, equipment in stored.values_list("vehicle", "at", "order", "equipment"):
            day = batch.lookup.local_day(at)
            self._by_day[vehicle, day].add(equipment)
            if order:
                self._by_order[vehicle, fold(order)].append(day)

    def found(self, fault: Row) -> bool:
        lookup, day = self._batch.lookup, fault.get("date")
        vehicle = lookup.ids("vehicles").get(fold(fault.get("vehicle") or ""))
        if vehicle is None or day is None:
            return False
        if isinstance(day, datetime):
            day = lookup.local_day(day) if day.tzinfo else day.date()
        ordered = self._by_order.get((vehicle, fold(fault.get("order") or "")), ())
        if any(abs(day - served).days <= LONGEST_ORDER_DAYS for served in ordered):
            return True
        # A look at the brakes finds no fault in the doors, but one at an assembly finds those of its parts.
        looked_at = self._by_day.get((vehicle, day), ())
        equipment = lookup.ids("equipment").get(fold(fault.get("equipment") or ""))
        while looked_at and equipment is not None and equipment not in looked_at:
            equipment = lookup.parents.get(equipment)
        return equipment in looked_at

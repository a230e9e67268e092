"""The little that a run takes from earlier ones: when each node was first planned for, and its due dates.

A learnt interval drifts, and would let an assumed or overdue date slip. So a run holds to the dates of the
newest run whose footing still stands. One that read a mistake is passed over once the mistake is put right.
"""

from functools import cached_property

import numpy as np

from depot.operation.footing import Inputs
from depot.planning.demand.due_dates import DueDates
from depot.planning.intervals.risks import planned_nodes
from depot.workshop.models import KeptDates
from fleet.models import Depot
from reliability.history import to_date, to_day
from reliability.methods.arrays import Floats, Ints
from reliability.storable import plain

# How far back an undo finds the dates from before the mistake: the newest sets, and the last of these days.
SETS_KEPT, DAYS_KEPT = 10, 7
# A jump of `as_of` this long is the end of a trial on an old log, or of a slip in the year. No time passed.
PINNED_REACH_DAYS = 360
DATES = ("last_service", "inspection", "renewal")
# The column of each node's id in the kinds whose first sight starts its assumed date.
SIGHTED = {"vehicles": "vehicle_id", "equipment": "equipment_id"}


class DateKeeper:
    """For one run, by the holder of the depot's run lock."""

    def __init__(self, depot: Depot, inputs: Inputs) -> None:
        self.depot, self.inputs, self.today = depot, inputs, to_date(inputs.history.end)
        self.stored = list(KeptDates.objects.filter(depot=depot).defer("nodes").order_by("pk"))

    def earlier(self) -> DueDates:
        columns = self._standing.nodes if self._standing else {}
        stored_keys = zip(*(columns.get(name, []) for name in self._keys), strict=True)
        known = {key: row for row, key in enumerate(stored_keys)}
        keys = zip(*(column.tolist() for column in self._keys.values()), strict=True)
        rows = [known.get(key, -1) for key in keys]
        dates = (np.array([*columns.get(name, []), None], float)[rows] for name in DATES)
        return DueDates(np.maximum(*(self._first_seen(kind) for kind in SIGHTED)), *dates)

    def to_keep(self, due: DueDates) -> KeptDates | None:
        """None where these dates are stored already."""
        known_ids: dict[str, int] = {}
        for kept in self.stored:
            known_ids |= {n: max(pk, known_ids.get(n, 0)) for n, pk in kept.footing["last_ids"].items()}
        footing = self.inputs.footing(known_ids)
        sighting = any(
            all(kept.footing["last_ids"][kind] < footing["last_ids"][kind] for kept in self._sightings)
            for kind in SIGHTED
        )
        nodes = plain(self._keys | {name: getattr(due, name) for name in DATES})
        if not sighting and self._is_newest(nodes):
            return None
        return KeptDates(
            depot=self.depot,
            as_of=self.today,
            pinned=self.depot.as_of is not None,
            sighting=sighting,
            footing=footing,
            nodes=nodes,
        )

    def keep(self, kept: KeptDates | None) -> None:
        """Within the transaction that publishes the run."""
        if kept is None:
            return
        kept.save()
        every = [*self.stored, kept]
        last_of_day = {each.as_of: each for each in every}
        wanted = [*every[-SETS_KEPT:], *(last_of_day[day] for day in sorted(last_of_day)[-DAYS_KEPT:])]
        old = KeptDates.objects.filter(depot=self.depot).exclude(pk__in=[each.pk for each in wanted])
        old.filter(sighting=False).delete()
        old.filter(nodes__isnull=False).update(nodes=None)

    def _is_newest(self, nodes: dict[str, list[float | None]]) -> bool:
        held = self._standing
        if held is None or held is not self._past[-1] or _is_undigested(held):
            return False
        return (held.as_of, held.nodes) == (self.today, nodes)

    @cached_property
    def _past(self) -> list[KeptDates]:
        """The sets that lead up to today. A look back at an earlier day, by `as_of`, is not among them."""
        past: list[KeptDates] = []
        for kept in self.stored:
            age = (self.today - kept.as_of).days
            in_reach = age >= 0 and not (kept.pinned and age >= PINNED_REACH_DAYS)
            if in_reach and not (past and kept.as_of < past[-1].as_of):
                past.append(kept)
        return past

    @property
    def _sightings(self) -> list[KeptDates]:
        return [kept for kept in self._past if kept.sighting]

    @cached_property
    def _standing(self) -> KeptDates | None:
        whole = KeptDates.objects.filter(depot=self.depot, nodes__isnull=False).values_list("pk", flat=True)
        for kept in reversed(self._past):
            if kept.pk not in whole:
                continue
            if _is_undigested(kept):
                return kept if kept is self._past[-1] else None
            if self.inputs.upholds(kept.footing, to_day(kept.as_of)):
                return kept
        return None

    def _first_seen(self, kind: str) -> Floats:
        """For each node, the day of the first run that knew its vehicle, or its type."""
        last_ids = np.maximum.accumulate([kept.footing["last_ids"][kind] for kept in self._sightings])
        days = np.array(
            [to_day(day) for day in (*(kept.as_of for kept in self._sightings), self.today)], float
        )
        return days[np.searchsorted(last_ids, self._keys[SIGHTED[kind]])]

    @cached_property
    def _keys(self) -> dict[str, Ints]:
        history = self.inputs.history
        nodes = history.nodes.take(planned_nodes(history, self.depot.horizon_days))
        type_ids = np.array([facts.id for facts in history.types], np.int64)
        return {
            "vehicle_id": history.vehicles.id[nodes.vehicle],
            "equipment_id": type_ids[nodes.type],
            "position": nodes.position,
        }


def _is_undigested(kept: KeptDates) -> bool:
    """Version 0.1 stored no digests, so its dates serve the first run after it and no other."""
    return "logs" not in kept.footing

"""A usual week of the workshop, as linear limits on the load that a choice of cycles brings.

The limits are the scheduler's own. Each vehicle is seen in one shift, on the weekdays that its cycle can use.
"""

from functools import cached_property
from itertools import product
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from depot.planning.intervals.cycles import VisitCycles
from depot.planning.intervals.risks import NodeRisks
from depot.planning.scheduling.limits import (
    BAYS,
    INTAKE,
    LABOUR,
    LINE,
    Effort,
    Limit,
    available,
    capacity,
    job_use,
    visit_use,
)
from depot.planning.shifts import Opening
from depot.planning.workshop import Workshop
from reliability.methods.arrays import Floats, Ints

# The scheduler's benchmark shows that it leaves nothing late in a workshop that is this full.
FULLNESS = 0.9
# The first two kinds of load. Those after them are minutes of inspection, by trade and need of a bay.
VISITS, PACKAGES = 0, 1


class Need(NamedTuple):
    """So many more people of a trade, bays, or vehicles spared from the line; or hours, with no shifts."""

    shift: str | None
    limit: str
    trade: str
    amount: int


class Constraints(NamedTuple):
    """`flows` · x ≤ `bounds` + `more` · what is added, where `carried` · x is the load that is taken on."""

    flows: Floats
    more: Floats
    bounds: Floats
    carried: Floats


class Room:
    """A load is a week's, by set of weekdays, shift and kind. Work that no shift can take is left out."""

    def __init__(self, risks: NodeRisks, workshop: Workshop, in_service: int, share: float = 1) -> None:
        self.risks, self.workshop, self.in_service, self.share = risks, workshop, in_service, share
        jobs = zip(risks.trade.tolist(), risks.needs_bay.tolist(), strict=True)
        kinds: dict[tuple[str, bool], int] = {}
        self.kind = np.array([kinds.setdefault(job, len(kinds)) for job in jobs], np.int64) + PACKAGES + 1
        efforts = [Effort(1, needs_bay=False), *(Effort(1, 1, *kind) for kind in kinds)]
        self.uses = [visit_use(workshop.visit_minutes), *map(job_use, efforts)]
        self.week = [o for o in workshop.usual_week() if self._takes(o, self.uses[VISITS])]
        self.shifts = list({opening.shift: opening for opening in self.week}.values())
        self.weekdays = list(dict.fromkeys(map(workshop.weekdays_of, (7, *range(1, 15)))))
        self.shape = (len(self.weekdays), len(self.shifts), len(self.uses))

    @property
    def limited(self) -> bool:
        return any(amount < inf for o in self.shifts for amount in capacity(o, self.in_service).values())

    @cached_property
    def routes(self) -> Floats:
        """For a vehicle that is seen in a shift, 1 at the shift and kind where its work of that kind goes.

        What its own shift cannot take at all goes to the first that can.
        """
        takes = np.array([[self._takes(opening, use) for use in self.uses] for opening in self.shifts])
        order = np.arange(len(takes))[:, None]
        routes = np.where(takes, order, takes.argmax(axis=0))[:, None] == order
        routes &= takes
        routes[..., VISITS] = routes[..., PACKAGES + 1 :].any(axis=2)
        return routes.astype(float)

    def weekdays_of(self, cycles: Floats) -> Ints:
        """For each mean gap between visits, an index into `weekdays`."""
        means, which = np.unique(cycles, return_inverse=True)
        workshop, index = self.workshop, []
        for mean in means.tolist():
            alike = (days for days in range(ceil(mean), ceil(mean) + 7) if workshop.mean_gap(days) == mean)
            index.append(self.weekdays.index(workshop.weekdays_of(next(alike, 7))))
        return np.array(index, np.int64)[which].reshape(cycles.shape)

    def loads(self, cycles: VisitCycles, route: Floats) -> Floats:
        """A row for each vehicle. Work that is too long for its shift takes more visits."""
        risks, count, overhead = self.risks, len(cycles.cycle), self.workshop.visit_minutes
        daily = np.zeros((count, len(self.uses)))
        own = risks.minutes * np.maximum(1 / cycles.spacing - 1 / risks.rounds.mandatory_days, 0)
        np.add.at(daily, (risks.owner, self.kind), own)
        daily[:, PACKAGES] = np.maximum(cycles.minutes - daily.sum(axis=1) - overhead / cycles.cycle, 0)
        daily[:, VISITS] = 1 / cycles.cycle
        routed, stay = daily[:, None] * route, [max(o.minutes - overhead, 1) for o in self.shifts]
        routed[..., VISITS] = np.maximum(routed[..., VISITS], routed[..., PACKAGES + 1 :].sum(axis=2) / stay)
        loads = np.zeros((count, *self.shape))
        loads[np.arange(count), self.weekdays_of(cycles.cycle)] = 7 * routed
        return loads.reshape(count, -1)

    @cached_property
    def remedies(self) -> list[Need]:
        """One more of each thing that a depot can add."""
        trades = sorted({trade for shift in self.workshop.shifts for trade in shift.crews})
        limits = (
            [*(Limit("trade", trade) for trade in trades), BAYS] if self.workshop.shifts else [LABOUR, INTAKE]
        )
        return [Need(opening.shift, *limit, 1) for opening in self.shifts for limit in (*limits, LINE)]

    @cached_property
    def constraints(self) -> Constraints:
        """Each x takes one load to one slot."""
        flows = [(load, slot) for load in np.ndindex(self.shape) for slot in self._slots(*load)]
        load, slot = (np.array(column) for column in zip(*flows, strict=True))
        rows = []
        for (index, opening), limit in product(enumerate(self.week), sorted(set().union(*self.uses))):
            if (most := available(opening, self.in_service, limit)) < inf:
                use = np.array([each.get(limit, 0) for each in self.uses])[load[:, 2]] * (slot == index)
                more = [_added(remedy, opening).get(limit, 0) for remedy in self.remedies]
                rows.append((use / (FULLNESS * self.share), more, most))
        carried = np.arange(np.prod(self.shape))[:, None] == np.ravel_multi_index(load.T, self.shape)
        uses, added, bounds = map(np.array, zip(*rows, strict=True))
        return Constraints(uses, added, bounds, carried.astype(float))

    def _slots(self, weekdays: int, shift: int, kind: int) -> list[int]:
        """A package keeps to dates of its own, in any shift."""
        if kind == PACKAGES:
            return list(range(len(self.week)))
        own = [slot for slot, opening in enumerate(self.week) if opening.shift == self.shifts[shift].shift]
        return [slot for slot in own if self.week[slot].day.weekday() in self.weekdays[weekdays]] or own

    def _takes(self, opening: Opening, use: dict[Limit, float]) -> bool:
        return all(available(opening, self.in_service, limit) > 0 for limit in use if use[limit])


def _added(remedy: Need, opening: Opening) -> dict[Limit, float]:
    limit = Limit(remedy.limit, remedy.trade)
    if remedy.shift != opening.shift:
        return {}
    if remedy.trade:
        return {limit: opening.minutes, LABOUR: opening.minutes}
    return {limit: {LABOUR: 60, BAYS: opening.minutes}.get(limit, 1)}

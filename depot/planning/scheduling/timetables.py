"""Every vehicle's visits, and the room that they leave."""

from functools import cached_property

import numpy as np

from depot.planning.scheduling.cost import Costs, Timetable
from depot.planning.scheduling.limits import TOLERANCE
from reliability.methods.arrays import Flags, Floats


class Schedule:
    def __init__(self, costs: Costs, timetables: dict[int, Timetable] | None = None) -> None:
        self.costs, self.problem = costs, costs.problem
        self.timetables: dict[int, Timetable] = {}
        self.left: Floats = self.problem.room.copy()
        self._priced: dict[int, tuple[float, float]] = {}
        for vehicle in self.vehicles:
            self.put(vehicle, (timetables or {}).get(vehicle, {}))

    @cached_property
    def vehicles(self) -> list[int]:
        """Those with tasks, the most often seen first: they have the least choice and the shortest visits."""
        tasks = self.problem.tasks
        return list(dict.fromkeys(tasks.vehicle[np.argsort(tasks.interval, kind="stable")].tolist()))

    @property
    def overbooked(self) -> Flags:
        """By slot and limit."""
        return self.left < -TOLERANCE

    def use(self, timetable: Timetable) -> Floats:
        problem, use = self.problem, np.zeros_like(self.left)
        slots = [slot for slot, tasks in timetable.items() for _ in tasks]
        np.add.at(use, slots, problem.job_use[[task for tasks in timetable.values() for task in tasks]])
        use[list(timetable)] += problem.visit_use
        return use

    def left_for(self, vehicle: int) -> Floats:
        """The room that the others leave."""
        return self.left + self.use(self.timetables[vehicle])

    def put(self, vehicle: int, timetable: Timetable) -> None:
        if timetable != (before := self.timetables.setdefault(vehicle, {})):
            self.left += self.use(before) - self.use(timetable)
            self.timetables[vehicle] = timetable
            self._priced.pop(vehicle, None)

    def cost_of(self, vehicle: int) -> float:
        return self._price(vehicle)[0]

    def lateness_of(self, vehicle: int) -> float:
        return self._price(vehicle)[1]

    @property
    def cost(self) -> float:
        return sum(map(self.cost_of, self.vehicles))

    def _price(self, vehicle: int) -> tuple[float, float]:
        if vehicle not in self._priced:
            self._priced[vehicle] = self.costs.of(vehicle, self.timetables[vehicle])
        return self._priced[vehicle]

    def holds(self, vehicle: int, slot: int, tasks: list[int]) -> bool:
        """Whether the slot could take those jobs, in place of the vehicle's visit there if it has one."""
        problem, now = self.problem, self.timetables[vehicle].get(slot)
        more = problem.job_use[tasks].sum(axis=0)
        more += -problem.job_use[now].sum(axis=0) if now else problem.visit_use
        return bool(
            problem.free[vehicle, slot]
            and problem.staffed[tasks, slot].all()
            and problem.job_stay[tasks].sum() <= problem.longest_stay[slot] + TOLERANCE
            and (more <= np.maximum(self.left[slot], 0) + TOLERANCE).all()
        )

    def join(self, task: int) -> None:
        """Add a job with no date to its vehicle's first visit with room for it, if there is one."""
        vehicle = int(self.problem.tasks.vehicle[task])
        for slot, own in sorted(self.timetables[vehicle].items()):
            if self.holds(vehicle, slot, [*own, task]):
                return self.put(vehicle, self.timetables[vehicle] | {slot: [*own, task]})

    def take_if_cheaper(self, timetables: dict[int, Timetable]) -> bool:
        priced = {vehicle: self.costs.of(vehicle, timetable) for vehicle, timetable in timetables.items()}
        if sum(cost - self.cost_of(vehicle) for vehicle, (cost, _) in priced.items()) > -1e-3:
            return False
        for vehicle, timetable in timetables.items():
            self.put(vehicle, timetable)
        self._priced |= priced
        return True

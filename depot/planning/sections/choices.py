"""The section "choices": what a full run settled for the whole fleet at once, for quick runs to keep to."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from depot.planning.demand.due_dates import DueDates
from depot.planning.intervals.choice import ChosenIntervals
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.intervals.risks import NodeRisks, planned_nodes
from depot.planning.plan import Plan
from depot.planning.workshop import Workshop
from reliability.history import History
from reliability.methods.arrays import Floats
from reliability.storable import plain, rows_by_subject, rows_restored


@dataclass(frozen=True)
class _NodeChoices(DueDates):
    interval: Floats
    spacing: Floats
    limit: Floats  # an index into the stored "limits"
    # Of the node's vehicle.
    cycle: Floats
    minutes: Floats


def choice_rows(plan: Plan) -> dict[int, Any]:
    """By vehicle; the subject 0 is the fleet."""
    choice, cycles, risks = plan.choice, plan.choice.cycles, plan.risks
    if not len(risks):
        return {}
    limits, limit = np.unique(choice.limited_by.astype(str), return_inverse=True)
    nodes = _NodeChoices(
        **{field.name: getattr(plan.due, field.name) for field in fields(DueDates)},
        interval=cycles.interval,
        spacing=cycles.spacing,
        limit=limit.astype(float),
        cycle=cycles.cycle[risks.owner],
        minutes=cycles.minutes[risks.owner],
    )
    fleet = {"policy": choice.policy, "price": choice.price, "limits": limits}
    fleet["in_service"] = plan.work.problem.in_service
    return {0: plain(fleet)} | rows_by_subject(nodes, plan.history.vehicles.id[risks.vehicle])


class StoredChoices:
    """Those of some vehicles. A LookupError means that the full run planned other nodes for them."""

    def __init__(self, part: History, workshop: Workshop, section: dict[int, Any]) -> None:
        ids = part.vehicles.id[part.nodes.vehicle[planned_nodes(part, workshop.horizon_days)]]
        self._fleet, self._nodes = section[0], rows_restored(_NodeChoices, section, ids)
        self.in_service = np.array(self._fleet["in_service"], np.int64)
        self.due = DueDates(*(getattr(self._nodes, field.name) for field in fields(DueDates)))

    def intervals(self, risks: NodeRisks) -> ChosenIntervals:
        nodes, fleet = self._nodes, self._fleet
        cycles = VisitCycles(
            nodes.interval, nodes.spacing, nodes.cycle[risks.firsts], nodes.minutes[risks.firsts]
        )
        limited_by = np.array(fleet["limits"], object)[nodes.limit.astype(int)]
        return ChosenIntervals(fleet["policy"], cycles, limited_by, fleet["price"])

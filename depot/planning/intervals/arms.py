"""Intervals in a trial: one arm shares out its own hours, and all other vehicles keep the regulation."""

from dataclasses import fields, replace

import numpy as np

from depot.planning.intervals.choice import ChosenIntervals, choose_intervals, regulation_cycles
from depot.planning.intervals.cycles import VisitCycles
from depot.planning.intervals.risks import NodeRisks
from depot.planning.workshop import Workshop
from reliability.methods.arrays import Flags


def as_controls(risks: NodeRisks) -> NodeRisks:
    """The regulation gives way to a safety norm: no vehicle is left less safe for the sake of a trial."""
    safety = risks.forced & (risks.group == 1)
    return replace(risks, regulation=np.where(safety, risks.longest, risks.regulation))


def choose_for_arms(risks: NodeRisks, workshop: Workshop, in_service: int, control: Flags) -> ChosenIntervals:
    """`control` is for each vehicle of the fleet. An arm's share is what it takes under the regulation."""
    nodes, vehicles = control[risks.vehicle], control[risks.vehicle[risks.firsts]]
    minutes = regulation_cycles(risks, workshop).minutes
    share, hours = float(minutes[~vehicles].sum() / minutes.sum()), workshop.inspection_hours_per_day
    own_hours = replace(workshop, inspection_hours_per_day=hours and hours * share)
    planned = choose_intervals(risks.take(~nodes), own_hours, "labour", in_service, share)
    others = risks.take(nodes)
    controls = as_controls(others)
    kept = choose_intervals(controls, workshop, "regulation", in_service, 1 - share)
    kept_by = np.where(controls.regulation < others.regulation, others.longest_by, kept.limited_by)

    def joined(of_plan: np.ndarray, of_controls: np.ndarray, which: Flags) -> np.ndarray:
        both = np.empty(len(which), np.result_type(of_plan, of_controls))
        both[~which], both[which] = of_plan, of_controls
        return both

    columns = (
        joined(getattr(planned.cycles, column.name), getattr(kept.cycles, column.name), which)
        for column, which in zip(fields(VisitCycles), (nodes, nodes, vehicles, vehicles), strict=True)
    )
    return replace(
        planned,
        cycles=VisitCycles(*columns),
        limited_by=joined(planned.limited_by.astype(object), kept_by, nodes),
        needs=planned.needs | {"set": planned.needs.get("set") or kept.needs.get("set", [])},
        budget_minutes=(planned.budget_minutes or 0) + float(kept.cycles.minutes.sum()),
    )

"""The sections that a run stores of trials."""

from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from depot.monthly.labour import planned_work
from depot.planning.intervals.arms import as_controls
from depot.planning.intervals.choice import choose_intervals, regulation_cycles
from depot.planning.intervals.gain import YearlyFailures
from depot.planning.plan import Plan
from depot.planning.sections.labels import iso
from depot.trial.comparing import Comparison
from depot.trial.design import candidates_of
from depot.trial.following import Intervals, following, intervals_of
from depot.trial.stored import CANDIDATES, RESULTS, Arm, Look, TrialResult
from reliability.methods.arrays import YEAR_DAYS, Floats
from reliability.storable import Sections, plain

MOST_LOOKS = 120


@dataclass(frozen=True)
class TrialFacts:
    id: int
    start: float
    stop: float  # inf while it runs
    members: dict[int, tuple[int, bool]]  # by vehicle key: its set, and whether it has the plan
    schedules: list[tuple[float, Intervals]]


def trial_sections(trials: list[TrialFacts], plan: Plan, repair_service_ids: list[int]) -> Sections:
    results = {trial.id: plain(_result(trial, plan, repair_service_ids)) for trial in trials}
    sections: Sections = {RESULTS: results}
    if plan.commitments.plan_arm is None:
        sections[CANDIDATES] = {0: plain(candidates_of(plan.history, expected_gain(plan)))}
    return sections


def expected_gain(plan: Plan) -> float | None:
    """The share of failures that a trial's plan would save, were the whole fleet on it."""
    risks, workshop, choice = plan.risks, replace(plan.workshop, policy="labour"), plan.choice
    if not risks.regulated.any():
        return None
    if choice.policy != "labour":
        choice = choose_intervals(risks, workshop, "labour", int(plan.history.in_service.sum()))
    yearly, controls = YearlyFailures(risks, plan.types), regulation_cycles(as_controls(risks), workshop)
    planned, regulated = (yearly.failures(cycles.spacing)[:, 0].sum() for cycles in (choice.cycles, controls))
    return float(1 - planned / regulated) if regulated > 0 and risks.judged.any() else 0


def _result(trial: TrialFacts, plan: Plan, repair_service_ids: list[int]) -> TrialResult:
    history = plan.history
    inside = np.isin(history.vehicles.id, list(trial.members))
    vehicle, end = np.flatnonzero(inside), min(trial.stop, history.end)
    members = [trial.members[pk] for pk in history.vehicles.id[vehicle].tolist()]
    sets, on_plan = np.array(members, np.int64).reshape(-1, 2).T
    comparison = Comparison(history, trial.start, trial.stop, vehicle, sets, on_plan.astype(bool))
    there = history.present(end)[:, 0]
    return {
        "started_on": iso(trial.start),
        "stopped_on": iso(trial.stop) if np.isfinite(trial.stop) else None,
        "arms": _arms(trial, plan, comparison, repair_service_ids),
        "looks": _looks(comparison),
        "left": int((inside & (history.vehicles.retired <= end)).sum()),
        "outside": int((there & ~inside).sum()),
    }


def _arms(trial: TrialFacts, plan: Plan, comparison: Comparison, repair_service_ids: list[int]) -> list[Arm]:
    history = plan.history
    (_, first), *later = trial.schedules or [(trial.start, intervals_of(plan))]
    followed = following(history, [(trial.start, first), *later], min(trial.stop, history.end))
    log = history.services
    during = replace(history, services=log.take((log.at >= trial.start) & (log.at < trial.stop)))
    services, minutes = planned_work(during, repair_service_ids)
    labour = np.bincount(services.vehicle, minutes / 60, len(history.vehicles))
    arms: list[Arm] = []
    for name, rows in (("plan", comparison.on_plan), ("regulation", ~comparison.on_plan)):
        own = comparison.vehicle[rows]
        arms.append(
            {
                "arm": name,
                "vehicles": history.vehicles.number[own].tolist(),
                "exposure_years": comparison.exposed_days[rows].sum() / YEAR_DAYS,
                "failures": int(comparison.failures[rows].sum()),
                "labour_hours": labour[own].sum() if labour.any() or not len(services) else None,
                "done_share": _share(followed.done_minutes[own], followed.scheduled_minutes[own]),
                "in_time_share": _share((followed.days - followed.overdue_days)[own], followed.days[own]),
            }
        )
    return arms


def _share(part: Floats, whole: Floats) -> float | None:
    return float(part.sum() / whole.sum()) if whole.any() else None


def _looks(comparison: Comparison) -> list[Look]:
    """Evenly spaced, and ending with the last day."""
    (value, lower, upper), days = comparison.ratios, comparison.days
    return [
        {"date": iso(days[at]), "ratio": value[at], "ratio_lower": lower[at], "ratio_upper": upper[at]}
        for at in reversed(range(len(days) - 1, -1, -ceil(len(days) / MOST_LOOKS)))
    ]

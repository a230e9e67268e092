"""What a planner must be told about a plan, the gravest first."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from depot.planning.intervals.risks import NodeRisks
from depot.planning.plan import Plan
from depot.planning.sections.labels import naming
from depot.planning.sections.setup import setup_warnings
from depot.planning.stored import Gain, PlanSummary
from reliability.methods.arrays import Ints

Warnings = Iterator[dict[str, Any]]


def plan_warnings(plan: Plan, summary: PlanSummary) -> list[dict[str, Any]]:
    if not (gain := summary["gain"]):
        return list(setup_warnings(plan))
    shortfalls = [*_room(plan, summary), *_catching_up(plan), *_shortfalls(plan, summary, gain)]
    return [*setup_warnings(plan), *shortfalls, *_policy(plan), *_limits(plan)]


def with_lateness(summary: PlanSummary) -> PlanSummary:
    """The one warning that a quick run can change. It follows its causes."""
    late = {"code": "late", "jobs": summary["late_jobs"], "hours": summary["hours_missing"]}
    others = [warning for warning in summary["warnings"] if warning["code"] != "late"]
    return {**summary, "warnings": [*others, late] if summary["hours_missing"] else others}


def _naming(plan: Plan, code: str, types: Ints, **values: Any) -> Warnings:
    return naming(code, (plan.types[type].name for type in dict.fromkeys(types.tolist())), **values)


def _shortfalls(plan: Plan, summary: PlanSummary, gain: Gain) -> Warnings:
    workshop, share = plan.workshop, gain["saved_share"]
    if share and gain["saved"] and share["value"] < -1e-6:
        yield {"code": "more_failures", "share": -share["value"], "failures": -gain["saved"]["value"]}
        if plan.choice.policy == "labour" and not workshop.inspection_hours_per_day:
            yield from _naming(plan, "norms_take_hours", _stricter_than_regulation(plan.risks))
    if summary["budget_hours"] and gain["hours"] > summary["budget_hours"] * (1 + 1e-6):
        yield {"code": "norms_over_budget", "needed": gain["hours"], "given": summary["budget_hours"]}


def _room(plan: Plan, summary: PlanSummary) -> Warnings:
    choice, risks = plan.choice, plan.risks
    needs = {aim: [need._asdict() for need in each] for aim, each in choice.needs.items()}
    if summary["hours_missing"] and needs.get("set"):
        yield {"code": "too_little_room", "needs": needs["set"]}
    if len(given_up := np.flatnonzero(choice.cycles.interval > risks.longest)) and needs.get("norms"):
        types = risks.type[given_up[np.argsort(risks.group[given_up], kind="stable")]]
        yield from _naming(plan, "norms_given_up", types, nodes=len(types), needs=needs["norms"])
    elif (choice.limited_by == "room").any() and needs.get("wanted"):
        yield {"code": "fitted_to_room", "needs": needs["wanted"]}


def _catching_up(plan: Plan) -> Warnings:
    tasks, turn = plan.work.problem.tasks, plan.schedule.costs.first_due
    if (waiting := (tasks.due < 0) & (turn > 0)).any():
        yield {"code": "catching_up", "days": int(turn[waiting].max()) + 1}


def _stricter_than_regulation(risks: NodeRisks) -> Ints:
    """The types whose norms add work to the regulation's, those that add most first."""
    risks = risks.take(risks.forced)
    added = np.bincount(risks.type, risks.minutes * (1 / risks.longest - 1 / risks.regulation))
    return np.argsort(-added, kind="stable")[: np.count_nonzero(added)]


def _policy(plan: Plan) -> Warnings:
    asked, policy, facts = plan.workshop.policy, plan.choice.policy, plan.history.types
    if plan.commitments.plan_arm is not None:
        yield {"code": "trial", "vehicles": int((plan.vehicles & ~plan.by_calendar).sum())}
    if asked not in ("", "norms") and policy == "norms":
        yield {"code": "no_regulation"}
    elif asked == "cost" != policy:
        yield {"code": "no_costs"}
    carried = np.unique(plan.risks.type)
    if policy in ("labour", "cost") and any(rule.failure_cost for rule in facts):
        judged = carried[plan.rules.judged[carried]]
        yield from _naming(
            plan, "costs_assumed", judged[[facts[type].failure_cost is None for type in judged]]
        )
    if policy == "regulation":
        yield from _naming(plan, "unregulated", plan.risks.type[~plan.risks.regulated])
    if policy == "regulation" or (policy == "labour" and not plan.workshop.inspection_hours_per_day):
        regulated = carried[np.isfinite(plan.rules.regulation[carried])]
        from_log = regulated[[facts[type].regulation_days is None for type in regulated]]
        yield from _naming(plan, "regulation_from_log", from_log)


def _limits(plan: Plan) -> Warnings:
    risks, interval, longest_break = plan.risks, plan.choice.cycles.interval, plan.workshop.longest_break_days
    beyond = interval > risks.likely_norm
    by_calendar = plan.by_calendar[risks.vehicle]
    beyond &= by_calendar | (interval <= risks.longest)
    running_in = risks.helps | ~risks.regulated | (interval > risks.regulation)
    causes = {
        "calendar_beyond_norm": beyond & by_calendar,
        "norm_not_held": beyond & ~by_calendar & running_in,
        "norm_beyond_inspection": beyond & ~by_calendar & ~running_in,
    }
    for code, which in causes.items():
        yield from _naming(plan, code, risks.type[which], nodes=int(which.sum()))
    yield from _naming(plan, "shorter_than_break", risks.type[interval < longest_break], days=longest_break)

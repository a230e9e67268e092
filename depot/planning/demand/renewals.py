"""Repairs that diagnostics call for, and replacements by age."""

from typing import Any

import numpy as np

from depot.planning.demand.inspections import node_columns
from depot.planning.demand.situation import Situation
from depot.planning.demand.table import Covers, Demand, Work
from depot.planning.intervals.replacement import DEFAULT_REPLACEMENT_MINUTES


def renewal_work(situation: Situation, listed: Demand) -> Work:
    """A renewal stands for its node's inspection, which then runs at the new part's interval."""
    history, renewals = situation.history, situation.renewals
    risk = np.flatnonzero(np.isfinite(situation.due.renewal))
    minutes = np.array([facts.replacement_minutes or DEFAULT_REPLACEMENT_MINUTES for facts in history.types])
    demand = Demand.of(
        **node_columns(situation, risk),
        action=np.where(renewals.for_condition[risk], "repair", "replacement"),
        minutes=minutes[situation.risks.type[risk]],
        due=situation.due.renewal[risk] - history.end,
        reason=[renewal_reason(situation, row) for row in risk.tolist()],
        interval=renewals.life_days[risk],
        later_action="replacement",
        later_reason=[_age_reason(situation, row) for row in risk.tolist()],
    )
    by = len(listed) + np.arange(len(risk))
    return Work(demand, Covers.of(by=by, task=risk, interval=renewals.interval[risk]))


def renewal_reason(situation: Situation, risk: int) -> dict[str, Any]:
    if not situation.renewals.for_condition[risk]:
        return _age_reason(situation, risk)
    outlook, node = situation.outlook, situation.risks.node[risk]
    return {
        "code": "past_limit" if outlook.past_limit[node] else "condition",
        "parameter": outlook.details.get(node, {}).get("condition", {}).get("parameter", ""),
    }


def _age_reason(situation: Situation, risk: int) -> dict[str, Any]:
    replacement = situation.replacements[situation.risks.type[risk]]
    return {"code": "age", "age": replacement["age"], "unit": replacement["unit"]}

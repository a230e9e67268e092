"""Each node's inspection, at the interval that the policy chose."""

from typing import Any

import numpy as np

from depot.planning.demand.situation import Situation
from depot.planning.demand.table import Demand, Work
from reliability.methods.arrays import Ints

# A node whose rate is this many times its type's, or that many times less, has it said in its reason.
NOTABLE_FACTOR = 1.5


def inspection_work(situation: Situation, _listed: Demand) -> Work:
    risks, due, today = situation.risks, situation.due, situation.history.end
    return Work(
        Demand.of(
            **node_columns(situation, np.arange(len(risks))),
            action="inspection",
            minutes=risks.minutes,
            due=due.inspection - today,
            reason=inspection_reasons(situation),
            interval=situation.choice.cycles.interval,
            last=due.last_service - today,
        )
    )


def node_columns(situation: Situation, risk: Ints) -> dict[str, Any]:
    """What any work on those rows of `NodeRisks` says of its node."""
    risks = situation.risks
    return {
        "vehicle": risks.vehicle[risk],
        "group": risks.group[risk],
        "type": risks.type[risk],
        "position": situation.history.nodes.position[risks.node[risk]],
        "risk": risk,
        "trade": risks.trade[risk],
        "needs_bay": risks.needs_bay[risk],
    }


def inspection_reasons(situation: Situation) -> list[dict[str, Any]]:
    risks, choice = situation.risks, situation.choice
    factors, interval = situation.outlook.factor[risks.node], choice.cycles.interval
    notable = np.maximum(factors, 1 / np.maximum(factors, 1e-9)) >= NOTABLE_FACTOR
    reasons = [
        {"code": "interval", "days": days, "limit": limit}
        for days, limit in zip(interval.astype(int).tolist(), choice.limited_by.tolist(), strict=True)
    ]
    for risk in np.flatnonzero(notable):
        reasons[risk]["factor"] = round(float(factors[risk]), 2)
    for risk in np.flatnonzero(interval < risks.floor):
        reasons[risk]["without_adjusting"] = True
    return reasons

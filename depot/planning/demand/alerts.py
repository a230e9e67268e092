"""Checks that open warnings call for."""

import numpy as np

from depot.planning.demand.inspections import node_columns
from depot.planning.demand.situation import Situation
from depot.planning.demand.table import Demand
from reliability.analysis.alerts.warnings import OpenWarning

# A failure is worth at least so many minutes of checks. This prices a minute where the policy does not, or
# where the norms leave no hours and its price is boundless.
FAILURE_MINUTES = 480


def with_checks(situation: Situation, demand: Demand) -> Demand:
    """A check is the node's next inspection, brought forward. So whatever covers the one covers the other.

    A node that is not inspected by itself gets a task for the check alone.
    """
    history, checks = situation.history, checks_called_for(situation)
    if not checks:
        return demand
    inspects = demand.action == "inspection"
    lacking = np.setdiff1d(list(checks), demand.risk[inspects])
    single = Demand.of(
        **node_columns(situation, lacking),
        action="inspection",
        minutes=situation.risks.minutes[lacking],
        due=np.inf,
        last=situation.due.last_service[lacking] - history.end,
    )
    demand = Demand.joined(demand, single)
    for task in np.flatnonzero((demand.action == "inspection") & np.isin(demand.risk, list(checks))):
        warning = checks[demand.risk[task]]
        days = warning.due - history.end
        demand.due[task] = min(demand.due[task], days)
        chance = 1 if warning.watch.ruled else warning.chance
        demand.urgency[task] = chance / history.quantities[warning.type, warning.vehicle]
        demand.later_reason[task], demand.reason[task] = demand.reason[task], warning.reason(history)
    return demand


def checks_called_for(situation: Situation) -> dict[int, OpenWarning]:
    """By row of `NodeRisks`: the warning that is due first, of those that earn the node a check."""
    risks, checks = situation.risks, dict[int, OpenWarning]()
    for warning in sorted(situation.outlook.warnings.open, key=lambda warning: warning.due):
        rows = np.flatnonzero((risks.vehicle == warning.vehicle) & (risks.type == warning.type)).tolist()
        if rows and (warning.watch.ruled or _is_worth_it(situation, warning, rows)):
            checks = dict.fromkeys(rows, warning) | checks
    return checks


def _is_worth_it(situation: Situation, warning: OpenWarning, rows: list[int]) -> bool:
    """The failures prevented against the minutes, at the plan's own price of a minute."""
    risks, price = situation.risks, situation.choice.price
    cost = situation.rules.failure_cost[warning.type]
    if situation.choice.policy != "cost":
        price = min(price or np.inf, cost / FAILURE_MINUTES)
    minutes = risks.minutes[rows].sum() + situation.workshop.visit_minutes
    return bool(warning.chance * cost >= minutes * (price or 0))

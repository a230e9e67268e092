"""A plan as the sections that a run stores. `depot.planning.shapes` declares them."""

from depot.planning.intervals.gain import Ledger
from depot.planning.plan import Plan
from depot.planning.sections.intervals import interval_rows
from depot.planning.sections.nodes import fleet_rows, node_rows
from depot.planning.sections.risk import Risk
from depot.planning.sections.summary import plan_summary
from depot.planning.sections.visits import visit_rows
from reliability.storable import Sections


def sections_of(plan: Plan, closed_today: dict[int, float]) -> Sections:
    ledger, risk = Ledger(plan.needs, plan.types, plan.history.confidence), Risk(plan)
    nodes, visits = node_rows(plan, risk), visit_rows(plan, risk.renewed)
    return {
        "nodes": nodes,
        "visits": visits,
        "fleet": {0: fleet_rows(plan, risk, nodes, visits)},
        "intervals": interval_rows(plan, ledger),
        "plan": {0: plan_summary(plan, ledger, visits, closed_today)},
    }

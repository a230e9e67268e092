"""A plan as the sections that a run stores. `depot.planning.stored` declares them."""

from depot.planning.intervals.gain import YearlyFailures
from depot.planning.plan import Plan
from depot.planning.sections.forecast import PlannedFailures
from depot.planning.sections.intervals import interval_rows
from depot.planning.sections.nodes import fleet_rows, node_rows
from depot.planning.sections.packages import package_sections
from depot.planning.sections.summary import plan_summary
from depot.planning.sections.visits import visit_rows
from reliability.storable import Sections


def sections_of(plan: Plan) -> Sections:
    yearly, forecast = YearlyFailures(plan.risks, plan.types, plan.history.confidence), PlannedFailures(plan)
    nodes, visits = node_rows(plan, forecast), visit_rows(plan, forecast.renewed)
    return {
        "nodes": nodes,
        "visits": visits,
        "fleet": {0: fleet_rows(plan, forecast, nodes, visits)},
        "intervals": interval_rows(plan, yearly),
        "plan": {0: plan_summary(plan, yearly, visits)},
        **package_sections(plan, yearly),
    }

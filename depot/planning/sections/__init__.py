"""A plan as the sections that a run stores. `depot.planning.stored` declares them."""

from depot.planning.intervals.gain import YearlyFailures
from depot.planning.plan import Plan
from depot.planning.sections.choices import choice_rows
from depot.planning.sections.forecast import PlannedFailures
from depot.planning.sections.intervals import interval_rows
from depot.planning.sections.loads import load_rows
from depot.planning.sections.nodes import fleet_rows, node_rows
from depot.planning.sections.packages import due_rows, regime_rows
from depot.planning.sections.summary import plan_summary
from depot.planning.sections.visits import visit_rows
from reliability.storable import Sections


def sections_of(plan: Plan) -> Sections:
    yearly, sections = YearlyFailures(plan.risks, plan.types, plan.history.confidence), vehicle_sections(plan)
    return sections | {
        "choices": choice_rows(plan),
        "intervals": interval_rows(plan, yearly),
        "plan": {0: plan_summary(plan, yearly, sections["loads"])},
        "regime": regime_rows(plan, yearly),
    }


def vehicle_sections(plan: Plan) -> Sections:
    """Those in which nothing about one vehicle depends on another."""
    forecast = PlannedFailures(plan)
    nodes, visits = node_rows(plan, forecast), visit_rows(plan, forecast.renewed)
    return {
        "nodes": nodes,
        "visits": visits,
        "loads": load_rows(plan, visits),
        "packages": due_rows(plan),
        "fleet": {0: fleet_rows(plan, forecast, nodes, visits)},
    }

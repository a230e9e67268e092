from depot.operation.keeping import keep, load_kept
from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.shapes import Commitments
from depot.planning.workshop import Workshop
from fleet.models import Depot
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.results import Sections


def plan_sections(
    depot: Depot, history: History, types: list[TypeResult], outlook: Outlook, commitments: Commitments
) -> Sections:
    """Plan, and keep the due dates for the next run. For the holder of the depot's run lock."""
    plan = make_plan(history, types, outlook, Workshop.of(depot), commitments, load_kept(depot, history))
    keep(depot, history, plan.kept)
    return sections_of(plan, commitments.closed_today)

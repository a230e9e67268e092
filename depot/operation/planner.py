from depot.planning.demand.due_dates import DueDates
from depot.planning.plan import Plan, make_plan
from depot.planning.sections import sections_of
from depot.planning.stored import Commitments
from depot.workshop.setup import workshop_of
from fleet.models import Depot
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.storable import Sections


def plan_sections(
    depot: Depot,
    history: History,
    types: list[TypeResult],
    outlook: Outlook,
    commitments: Commitments,
    earlier: DueDates | None = None,
) -> tuple[Sections, Plan]:
    plan = make_plan(history, types, outlook, workshop_of(depot), commitments, earlier)
    return sections_of(plan), plan

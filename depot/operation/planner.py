from dataclasses import fields

from depot.planning.demand.due_dates import DueDates
from depot.planning.plan import make_plan
from depot.planning.sections import sections_of
from depot.planning.stored import Commitments
from depot.planning.workshop import Workshop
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
) -> tuple[Sections, DueDates]:
    plan = make_plan(history, types, outlook, workshop_of(depot), commitments, earlier)
    return sections_of(plan), plan.due


def workshop_of(depot: Depot) -> Workshop:
    settings = (field.name for field in fields(Workshop) if field.name != "shifts")
    return Workshop(**{name: getattr(depot, name) for name in settings})

from depot.planning.shapes import Commitments
from fleet.models import Depot
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.models import Run
from reliability.results import Sections


def plan_sections(
    depot: Depot,
    history: History,
    types: list[TypeResult],
    outlook: Outlook,
    commitments: Commitments,
    previous: Run | None,
) -> Sections:
    return {}

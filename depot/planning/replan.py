"""A few vehicles planned again. They keep their intervals, and take the room that the others leave."""

from dataclasses import replace

from depot.planning.demand.sources import work_due
from depot.planning.orders import Stay
from depot.planning.plan import plan_of, situation_of
from depot.planning.scheduling import Problem, solve
from depot.planning.scheduling.limits import TOLERANCE, available
from depot.planning.sections import vehicle_sections
from depot.planning.sections.choices import StoredChoices
from depot.planning.sections.loads import load_summary, stays_in
from depot.planning.sections.warnings import with_lateness
from depot.planning.stored import Commitments, VehicleLoad
from depot.planning.workload import load_of, stays_by_slot, workload_of
from depot.planning.workshop import Workshop
from reliability.analysis.outlook import Outlook
from reliability.analysis.recount import Stored
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.storable import Sections, plain


class CrowdedOut(LookupError):
    """The orders of these vehicles need room that other vehicles had: those must be planned again too."""

    def __init__(self, vehicles: set[int]) -> None:
        self.vehicles = vehicles


def replanned(
    part: History,
    types: list[TypeResult],
    outlook: Outlook,
    workshop: Workshop,
    commitments: Commitments,
    stored: Stored,
) -> Sections:
    """The sections that change. A LookupError calls for a full run."""
    ids = set(part.vehicles.id.tolist())
    kept = StoredChoices(part, workshop, stored("choices", [0, *ids]))
    situation = situation_of(part, types, outlook, workshop, commitments, kept.due, kept.intervals)
    others = {pk: load for pk, load in stored("loads", None).items() if pk not in ids}
    work = workload_of(situation, work_due(situation))
    work = replace(
        work, problem=_among(others, work.stays, replace(work.problem, in_service=kept.in_service))
    )
    plan = plan_of(situation, work, solve(work.problem))
    sections = vehicle_sections(plan)
    redone = {row["id"]: row for row in sections["fleet"][0]}
    summary = stored("plan", None)[0] | plain(load_summary(plan, others | sections.pop("loads")))
    return sections | {
        "fleet": {0: [redone.get(row["id"], row) for row in stored("fleet", None)[0]]},
        "plan": {0: with_lateness(summary)},
    }


def _among(others: dict[int, VehicleLoad], own: list[Stay], problem: Problem) -> Problem:
    """The other vehicles' visits stand like work orders."""
    by_slot = stays_by_slot(own + stays_in(others), problem.openings, problem.day)
    crowded = set[int]()
    for slot in problem.ordered:
        # The least urgent proposals, which come last, give way first.
        stays = sorted(by_slot[slot], key=lambda stay: stay.proposed_group)
        while stays[-1].proposed_group and any(
            used > available(problem.openings[slot], problem.in_service[slot], limit) + TOLERANCE
            for limit, used in load_of(stays, problem.visit_minutes).items()
        ):
            crowded.add(stays.pop().vehicle_id)
    if crowded:
        raise CrowdedOut(crowded)
    return replace(
        problem, ordered={slot: load_of(each, problem.visit_minutes) for slot, each in by_slot.items()}
    )

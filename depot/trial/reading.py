"""A depot's trials as a run reads them, and the intervals that it leaves on record for them."""

import numpy as np

from depot.planning.plan import Plan
from depot.trial.following import intervals_of
from depot.trial.results import TrialFacts
from depot.trial.running import begun_trials
from depot.workshop.models import TrialSchedule
from fleet.models import Depot
from reliability.history import to_date, to_day

SCHEDULE_DAYS = 14


def read_trials(depot: Depot) -> list[TrialFacts]:
    """To be called in the snapshot in which the history is read."""
    return [
        TrialFacts(
            id=trial.pk,
            start=to_day(trial.started_on),
            stop=to_day(trial.stopped_on) if trial.stopped_on and trial.stopped_on <= depot.today else np.inf,
            members={
                pk: (matched_set, on_plan)
                for pk, matched_set, on_plan in trial.members.values_list("vehicle", "matched_set", "on_plan")
            },
            schedules=[(to_day(each.day), each.intervals) for each in trial.schedules.order_by("day")],
        )
        for trial in begun_trials(depot)
    ]


def keep_schedule(trials: list[TrialFacts], plan: Plan) -> None:
    """Within the transaction that publishes the run. A day's last run counts, so a mistake can be mended."""
    today = plan.history.end
    for trial in (trial for trial in trials if np.isinf(trial.stop)):
        newest = max((day for day, _ in trial.schedules), default=-np.inf)
        if today == newest or today >= newest + SCHEDULE_DAYS:
            TrialSchedule.objects.update_or_create(
                trial_id=trial.id, day=to_date(today), defaults={"intervals": intervals_of(plan)}
            )

"""The kept scores of past forecasts. Each date is scored once, until the records before it change."""

from datetime import date

from fleet.locks import Job, job_lock
from fleet.models import Depot
from reliability.analysis.forecast.backtest import Scored, score_origin
from reliability.analysis.forecast.origins import origin_stamps
from reliability.history import to_day
from reliability.history.loading import load_history
from reliability.models import Run, ScoredOrigin
from reliability.results import latest_run

# For each date, a digest of the records that it is scored on.
Stamps = dict[str, str]


def stamps_of(run: Run | None) -> Stamps:
    learnt = run.result("forecast") if run else None
    return learnt["origins"] if learnt else {}


def kept_scores(depot: Depot, stamps: Stamps) -> dict[str, Scored]:
    kept = ScoredOrigin.objects.filter(depot=depot).order_by("day")
    return {str(origin.day): origin.data for origin in kept if stamps.get(str(origin.day)) == origin.stamp}


def run_backtest(depot_id: int) -> None:
    """Scores the dates that lack a score, unless another process is at them."""
    with job_lock(Job.BACKTEST, depot_id, wait=False) as held:
        depot = Depot.objects.filter(pk=depot_id).first() if held else None
        if depot is None or not _unscored(depot, stamps_of(latest_run(depot))):
            return
        history = load_history(depot)
        stamps = origin_stamps(history)
        ScoredOrigin.objects.filter(depot=depot).exclude(day__in=stamps).delete()
        for day in _unscored(depot, stamps):
            found = {"stamp": stamps[day], "data": score_origin(history, to_day(date.fromisoformat(day)))}
            ScoredOrigin.objects.update_or_create(found, depot=depot, day=day)


def _unscored(depot: Depot, stamps: Stamps) -> list[str]:
    return sorted(stamps.keys() - kept_scores(depot, stamps).keys())

"""A full run: records to arrays, arrays to results and a plan, published in one step."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from django.db import Error

from depot.monthly.counting import month_sections
from depot.monthly.reading import DepotFacts, read_depot_facts
from depot.operation.alerts.announcing import announce_warnings
from depot.operation.alerts.reading import AlertsRead, read_alerts, shown_warnings
from depot.operation.alerts.waking import lacks_alerts
from depot.operation.deliveries.events import announce_run
from depot.operation.footing import Inputs, read_catalogue
from depot.operation.planner import plan_sections
from depot.operation.previous_dates import DateKeeper
from depot.operation.run_lock import run_lock
from depot.planning.stored import Commitments
from depot.trial.reading import keep_schedule, read_trials
from depot.trial.results import TrialFacts, trial_sections
from depot.workshop.commitments import load_commitments
from fleet.models import Depot
from fleet.snapshot import snapshot
from reliability.alerts.stored import WARNINGS, open_warnings
from reliability.analysis.outlook import node_outlook
from reliability.analysis.quality import mileage_rows, quality_sections, record_warnings
from reliability.analysis.recount import fleet_sections
from reliability.analysis.studies import study_sections
from reliability.analysis.types import TypeResult, analyse_types
from reliability.history import History, to_date
from reliability.history.loading import load_history
from reliability.models import Run
from reliability.results import close_abandoned_runs, fail, latest_run, publish, published_runs, start_run
from reliability.storable import Sections, plain

Analyse = Callable[[History], list[TypeResult]]


def recompute(depot: Depot) -> Run:
    """Waits for any run of the depot that is under way."""
    with run_lock(depot.pk):
        return run_locked(depot)


def current_run(depot: Depot) -> Run:
    """The published run, recomputed first if it is behind."""
    if run := _fresh_run(depot):
        return run
    with run_lock(depot.pk):
        return _fresh_run(depot) or run_locked(depot)


def _fresh_run(depot: Depot) -> Run | None:
    depot.refresh_from_db()
    run = latest_run(depot)
    return None if run is None or not run.is_final or lacks_alerts(run) else run


def run_locked(depot: Depot, analyse: Analyse = analyse_types, remember: bool = False) -> Run:
    close_abandoned_runs(depot)
    return complete(start_run(depot), analyse, remember)


def complete(run: Run, analyse: Analyse, remember: bool) -> Run:
    """For the holder of the depot's run lock. A failure is put on the run, and raised again."""
    depot = run.depot
    try:
        with snapshot():
            history = load_history(depot, remember)
            commitments, alerts = load_commitments(depot), read_alerts(depot, history)
            keeper = DateKeeper(depot, Inputs(depot, read_catalogue(depot), history))
            facts, trials = read_depot_facts(depot), read_trials(depot)
        run.revision, run.as_of = depot.revision, to_date(history.end)
        finish(run, history, analyse(history), commitments, alerts, keeper, facts, trials)
    except Exception as error:
        # With the database away, the next run will find this one abandoned.
        with suppress(Error):
            fail(run, f"{type(error).__name__}: {error}\n\n{traceback.format_exc()}")
        raise
    return run


def finish(
    run: Run,
    history: History,
    types: list[TypeResult],
    commitments: Commitments,
    alerts: AlertsRead,
    keeper: DateKeeper,
    facts: DepotFacts,
    trials: list[TrialFacts],
) -> None:
    """Everything that needs all the types at once."""
    depot = run.depot
    outlook = node_outlook(history, types, depot.horizon_days)
    outlook.warnings = alerts.warnings
    sections: Sections = {"type": {result.id: plain(result._replace(sections={})) for result in types}}
    for result in types:
        for name, data in result.sections.items():
            sections.setdefault(name, {})[result.id] = data
    sections |= quality_sections(history) | {"mileage": mileage_rows(history)} | outlook.sections
    sections |= study_sections(history) | fleet_sections(history) | month_sections(history, facts)
    planned, plan = plan_sections(depot, history, types, outlook, commitments, keeper.earlier())
    sections |= planned | trial_sections(trials, plan, facts.repair_service_ids)
    warnings = shown_warnings(history, alerts, planned["visits"])
    sections |= alerts.sections | {WARNINGS: {0: plain(warnings)}}
    run.warnings = record_warnings(history)
    run.summary = _summary(history) | {"alerts": alerts.mark._asdict()}
    kept = partial(keeper.keep, keeper.to_keep(plan.due)), partial(keep_schedule, trials, plan)
    publish(run, sections, *kept, partial(announce, run))


def announce(run: Run) -> None:
    """Within the transaction that publishes it. A run that a quick one has overtaken is no news."""
    shown, before = [*published_runs(run.depot)[:2], None][:2]
    if shown == run:
        announce_run(run)
        announce_warnings(run.depot, open_warnings(before), open_warnings(run))


def _summary(history: History) -> dict[str, object]:
    counted = history.counted_incidents
    return {
        "records_from": to_date(history.start).isoformat(),
        "confidence": history.confidence,
        "vehicles": int(history.in_service.sum()),
        "types": len(history.types),
        "incidents": len(counted),
        "failures": int(counted.failure.sum()),
        "services": len(history.services),
        "odometer": len(history.odometer),
        "readings": len(history.readings),
    }

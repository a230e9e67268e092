"""One run: records to arrays, arrays to results and a plan, published in one step."""

from depot.planning.commitments import load_commitments
from depot.planning.planner import plan_sections
from fleet.models import Depot
from reliability.analysis.outlook import node_outlook
from reliability.analysis.quality import quality_sections, record_warnings
from reliability.analysis.types import TypeResult, analyse_types
from reliability.history import History, to_date
from reliability.history.loading import load_history
from reliability.models import Run
from reliability.results import Sections, latest_run, publish, start_run


def recompute(depot: Depot) -> Run:
    history = load_history(depot)
    run = start_run(depot)
    finish(run, history, analyse_types(history))
    return run


def current_run(depot: Depot) -> Run:
    """The published run, recomputed first if it is behind."""
    depot.refresh_from_db()
    run = latest_run(depot)
    return recompute(depot) if run is None or run.is_behind else run


def finish(run: Run, history: History, types: list[TypeResult]) -> None:
    """Everything that needs all the types at once."""
    depot = run.depot
    outlook = node_outlook(history, types, depot.horizon_days)
    sections: Sections = {"type": {result["id"]: result for result in types}}
    for result in types:
        for name, data in result.pop("sections", {}).items():
            sections.setdefault(name, {})[result["id"]] = data
    sections |= quality_sections(history) | outlook.sections
    sections |= plan_sections(depot, history, types, outlook, load_commitments(depot), latest_run(depot))
    run.as_of = to_date(history.end)
    run.warnings = record_warnings(history)
    run.summary = _summary(history)
    publish(run, sections)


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

"""The time and memory of a recompute, in a process of its own so that the simulator's do not count."""

from depot.benchmarks.tools import in_child, peak_megabytes, seconds
from depot.operation.recompute import recompute
from fleet.models import Depot


def recompute_figures(database_url: str) -> dict[str, float]:
    return in_child(database_url, _own_run)


def _own_run() -> dict[str, float | None]:
    depot = Depot.objects.get(simulated=True)
    summary = recompute(depot).summary
    # The second run also reads the dates that the first one kept, as every run in use does.
    return summary | {"seconds": seconds(lambda: recompute(depot)), "peak_mb": peak_megabytes()}

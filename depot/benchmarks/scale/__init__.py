"""A whole recompute and every page, for the usual depot and one ten times its size."""

from collections.abc import Iterator

import numpy as np

from depot.benchmarks.scale.busy import busy_milliseconds
from depot.benchmarks.scale.pages import Cost, admin_client, find_pages, page_cost
from depot.benchmarks.scale.recompute import recompute_figures
from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    USUAL_VEHICLES,
    Measurement,
    scratch_database,
    simulated_depot,
)

COUNTS = ("vehicles", "incidents", "services", "odometer", "readings")
SLOWEST_LISTED = 5


def run(quick: bool) -> Iterator[Measurement]:
    with scratch_database() as url:
        depot, requests = simulated_depot(4 if quick else USUAL_VEHICLES), 2 if quick else 20
        usual_run, client = recompute_figures(url), admin_client(depot)
        pages = find_pages(client)
        usual = {name: page_cost(client, page, requests) for name, page in pages.items()}
        yield from _run_rows("Usual", usual_run, "10 s", "1 GB")
        yield from _page_rows("Usual", {name: cost.milliseconds for name, cost in usual.items()})
        yield Measurement("Usual: most queries on a page", str(max(cost.queries for cost in usual.values())))
        yield from _page_rows("During a recompute", busy_milliseconds(depot, url, client, pages, requests))
    with scratch_database() as url:
        depot = simulated_depot(12 if quick else LARGE_VEHICLES)
        large_run, client = recompute_figures(url), admin_client(depot)
        large = {name: page_cost(client, page, 3) for name, page in find_pages(client).items()}
    yield from _run_rows("Large", large_run, "", "2 GB")
    yield Measurement(
        "Large against usual: recompute", f"{large_run['seconds'] / usual_run['seconds']:.1f}×", "12×"
    )
    yield from _growth(usual, large)


def _page_rows(when: str, milliseconds: dict[str, float]) -> Iterator[Measurement]:
    middle = np.median(list(milliseconds.values()))
    yield Measurement(f"{when}: the middle one of {len(milliseconds)} pages", f"{middle:.0f} ms", "200 ms")
    for name in sorted(milliseconds, key=lambda name: -milliseconds[name])[:SLOWEST_LISTED]:
        yield Measurement(f"{when}: page {name}", f"{milliseconds[name]:.0f} ms", "200 ms")


def _run_rows(size: str, figures: dict[str, float], time_aim: str, memory_aim: str) -> Iterator[Measurement]:
    yield Measurement(f"{size} depot", ", ".join(f"{figures[key]:,.0f} {key}" for key in COUNTS))
    yield Measurement(f"{size}: recompute and plan", f"{figures['seconds']:.1f} s", time_aim)
    yield Measurement(f"{size}: its peak memory", f"{figures['peak_mb']:,.0f} MB", memory_aim)


def _growth(usual: dict[str, Cost], large: dict[str, Cost]) -> Iterator[Measurement]:
    names = sorted(usual.keys() & large.keys())
    slowest = max(names, key=lambda name: large[name].milliseconds)
    yield Measurement(f"Large: the slowest page, {slowest}", f"{large[slowest].milliseconds:,.0f} ms")
    growth, name = max((large[name].milliseconds / usual[name].milliseconds, name) for name in names)
    yield Measurement(f"Large against usual: the page that grows most, {name}", f"{growth:.1f}×", "12×")
    grown = [
        f"{n} {usual[n].queries} to {large[n].queries}" for n in names if large[n].queries > usual[n].queries
    ]
    yield Measurement("Pages with more queries in the large depot", ", ".join(grown) or "none", "none")

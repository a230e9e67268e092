"""One vehicle's diagnostics, fitted on the spot against the published run's fleet figures.

So a reading is judged as soon as it is entered, and a run need not store every vehicle's charts.
"""

from typing import Any, NamedTuple

from fleet.models import Depot, Vehicle
from reliability.analysis.diagnostics.conditions import Condition, conditions
from reliability.analysis.diagnostics.remaining import Wear, wear_of
from reliability.analysis.diagnostics.tracks import Norms, Track, tracks_of
from reliability.history import History
from reliability.history.loading import load_vehicles_history
from reliability.models import Run
from reliability.risk import retake_text


class Measured(NamedTuple):
    history: History
    tracks: list[Track]
    wear: Wear
    conditions: dict[int, Condition]

    def retakes(self) -> list[dict[str, Any]]:
        return [
            retake | {"text": retake_text(retake), "place": self.place(node)}
            for node, condition in sorted(self.conditions.items())
            for retake in condition["retakes"]
        ]

    def place(self, node: int) -> str:
        """The node's equipment, with its position where the vehicle carries several."""
        nodes = self.history.nodes
        facts, several = (
            self.history.types[nodes.type[node]],
            self.history.quantities[nodes.type[node], 0] > 1,
        )
        return f"{facts.name or facts.code} {nodes.position[node] if several else ''}".strip()


def bench_results(run: Run | None) -> dict[str, Any]:
    return (run.result("bench") if run else None) or {"norms": {}, "retakes": []}


def measure(depot: Depot, vehicle: Vehicle, run: Run | None) -> Measured:
    history = load_vehicles_history(depot, [vehicle.pk])
    norms = {int(id): Norms.stored(data) for id, data in bench_results(run)["norms"].items()}
    tracks = tracks_of(history, norms)
    wear = wear_of(history, tracks)
    return Measured(history, tracks, wear, conditions(history, tracks, wear))

"""Each node's own forecast: the input of the plan."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reliability.analysis.alerts.warnings import Warnings
from reliability.analysis.diagnostics.conditions import Condition, conditions, first_past_limit
from reliability.analysis.diagnostics.remaining import Sudden, Wear, due_days, sudden_risk, wear_of
from reliability.analysis.diagnostics.selftest import self_test
from reliability.analysis.diagnostics.tracks import Track, tracks_of
from reliability.analysis.forecast import signs
from reliability.analysis.forecast.origins import origin_stamps
from reliability.analysis.forecast.own_rates import SPAN_DAYS, OwnRates, own_rates
from reliability.analysis.types import TypeResult, curves_of
from reliability.history import History, to_date
from reliability.methods.arrays import YEAR_DAYS, Flags, Floats, Ints
from reliability.methods.diagnostics.drift import days_until
from reliability.methods.forecast.credibility import NodeRates
from reliability.storable import Sections, plain, rows_by_subject


@dataclass
class Outlook:
    """One value for each of `History.nodes`."""

    # Defects a day over the coming weeks, and the upper bound that a norm is held to. 0 with no exposure.
    defects_per_day: Floats
    defects_per_day_upper: Floats
    # The node's rate as a multiple of its type's.
    factor: Floats
    # The day on which diagnostics call for the node's renewal; inf where they do not.
    condition_due: Floats
    # The median time to the nearest diagnostic limit; NaN where unknown.
    remaining_days: Floats
    past_limit: Flags
    # The rate of a new part in the node's place, as a share of the present one.
    new_part_share: Floats
    # The rate over each of `SPAN_DAYS` (rows) as a multiple of that over the coming weeks; and a new part's.
    ageing: Floats | None = None
    new_part_ageing: Floats | None = None
    wear: Wear | None = None
    # From fault codes. They pass within days, so they raise the forecast but leave the intervals alone.
    warnings: Warnings = field(default_factory=Warnings)
    # Plain JSON by node index, stored with the node under "outlook".
    details: dict[int, dict[str, Any]] = field(default_factory=dict)
    # Further results to publish with the run.
    sections: Sections = field(default_factory=dict)

    def ageing_of(self, nodes: Ints) -> Floats:
        return np.ones((len(SPAN_DAYS), len(nodes))) if self.ageing is None else self.ageing[:, nodes]

    def ageing_over(self, nodes: Ints, days: Floats) -> Floats:
        """Each node's rate over its own span of days, as a multiple of that over the coming weeks."""
        return self.ageing_of(nodes)[np.searchsorted(SPAN_DAYS[:-1], days), np.arange(len(nodes))]

    def limit_days_p(self, days: Any) -> Floats:
        """R_p: each node's probability of staying inside all its limits for so many days."""
        chance = np.ones(len(self.factor))
        if self.wear:
            chance[self.wear.nodes] = self.wear.inside(np.broadcast_to(days, chance.shape)[self.wear.nodes])
        return chance


def node_outlook(
    history: History, types: list[TypeResult], horizon_days: int = 28, detail: bool = True
) -> Outlook:
    """Without `detail`, the details and sections that only pages need are left empty."""
    if not len(history.nodes):
        none = np.zeros(0)
        return Outlook(none, none, none, none, none, none > 0, none)
    (rates, learnt), tracks = own_rates(history, types, horizon_days), tracks_of(history)
    outlook, measured = outlook_at(history, types, rates, tracks, detail)
    if detail:
        outlook.sections = plain(_sections(history, types, learnt, tracks, measured))
        outlook.sections["own_rates"] = rows_by_subject(rates, history.vehicles.id[history.nodes.vehicle])
    return outlook


def outlook_at(
    history: History, types: list[TypeResult], rates: OwnRates, tracks: list[Track], detail: bool = True
) -> tuple[Outlook, dict[int, Condition]]:
    """With each measured node's condition. Nothing here compares one vehicle with another."""
    count, measured = len(history.nodes), {}
    wear, past_since = wear_of(history, tracks), first_past_limit(history, tracks)
    sudden = sudden_risk(history, types, wear.nodes, rates.per_day)
    due, remaining = np.full(count, np.inf), np.full(count, np.nan)
    if len(wear.nodes):
        due[wear.nodes] = history.end + np.floor(due_days(wear, sudden, curves_of(types)))
        remaining[wear.nodes] = days_until(wear.inside, 0.5, len(wear.nodes))
    outlook = Outlook(
        defects_per_day=rates.per_day,
        defects_per_day_upper=_upper(history, types, rates.per_day),
        factor=np.divide(rates.per_day, rates.type_per_day, out=np.ones(count), where=rates.type_per_day > 0),
        condition_due=np.minimum(due, past_since),
        remaining_days=np.where(np.isinf(remaining), np.nan, remaining),
        past_limit=np.isfinite(past_since),
        new_part_share=rates.new_part_share,
        ageing=rates.ageing.T,
        new_part_ageing=rates.new_part_ageing.T,
        wear=wear,
    )
    if detail:
        measured = conditions(history, tracks, wear)
        for node, *figures in zip(wear.nodes.tolist(), *sudden, strict=True):
            day = outlook.condition_due[node]
            measured[node] |= plain(
                {"sudden": Sudden(*figures), "due_on": to_date(day) if np.isfinite(day) else None}
            )
        outlook.details = _details(history, rates, measured)
    return outlook, measured


def _upper(history: History, types: list[TypeResult], per_day: Floats) -> Floats:
    """The type's own margin of doubt, about the node's rate."""
    bounds = np.array([result.rates.per_year or (0, 0, 0) for result in types], float)
    value, _lower, upper = bounds[history.nodes.type].T
    return np.maximum(np.divide(per_day * upper, value, out=upper / YEAR_DAYS, where=value > 0), per_day)


def _details(history: History, rates: OwnRates, measured: dict[int, Condition]) -> dict[int, dict[str, Any]]:
    """`reliability.risk` puts these into words."""
    counts, days = signs.counts_since(history, history.end - signs.RECORD_DAYS)
    columns = {
        "incidents": counts.astype(int),
        "usual": (rates.usual[:, signs.LAST_YEAR] * days).round(3),
        "days": np.ceil(days).astype(int),
        "vehicle_factor": rates.vehicle_factor.round(2),
        "model_factor": rates.model_factor.round(2),
        "age_factor": rates.age_factor.round(2),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    details = {node: dict(zip(columns, row, strict=True)) for node, row in enumerate(rows)}
    found = {
        "repeat": signs.repeat_failures(history, rates.usual),
        "jump": signs.jumped_rates(history, rates.usual),
        "condition": {node: _brief(condition) for node, condition in measured.items()},
    }
    for name, by_node in found.items():
        for node, sign in by_node.items():
            details[node][name] = sign
    return details


def _brief(condition: Condition) -> Condition:
    return {key: value for key, value in condition.items() if key != "parameters"}


def _sections(
    history: History,
    types: list[TypeResult],
    rates: NodeRates,
    tracks: list[Track],
    measured: dict[int, Condition],
) -> Sections:
    """ "forecast" and "bench" for the depot, and "diagnostics" for each type that has readings."""
    nodes, vehicles = history.nodes, history.vehicles
    by_type: dict[int, list[Condition]] = {track.facts.type: [] for track in tracks}
    retakes = []
    for node, condition in sorted(measured.items()):
        vehicle, type = nodes.vehicle[node], nodes.type[node]
        if history.in_service[vehicle]:
            position = nodes.position[node] if history.quantities[type, vehicle] > 1 else None
            place = {
                "vehicle_id": vehicles.id[vehicle],
                "vehicle": vehicles.number[vehicle],
                "position": position,
            }
            by_type[type].append(place | _brief(condition))
            retakes += [place | retake for retake in condition["retakes"]]
    learnt = {"differences": rates.differences, "state_weight": rates.state_weight, "trend": rates.trend}
    return {
        "forecast": {0: learnt | {"origins": origin_stamps(history)}},
        "bench": {0: {"norms": {str(track.facts.id): track.norms for track in tracks}, "retakes": retakes}},
        "diagnostics": {
            history.types[type].id: {
                "nodes": found,
                "self_test": self_test(history, types[type], [t for t in tracks if t.facts.type == type]),
            }
            for type, found in by_type.items()
        },
    }

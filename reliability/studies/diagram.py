"""Evaluates a checked diagram, taking from the records the figures of the blocks that follow them."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models.shifts import vehicles_at_peak
from reliability.methods.availability.diagrams import Element, Group, evaluate
from reliability.methods.availability.measures import YEAR_HOURS, Flow, Measures
from reliability.methods.availability.voting import fleet_vote
from reliability.studies.blocks import (
    MEASURE_KEYS,
    Block,
    Path,
    at_block,
    kind_of,
    needed_of,
    number_of,
    parts_of,
    walk,
)
from reliability.studies.facts import ENTER_DOWNTIME, ENTER_FAILURES, Facts, mean_life_hours
from reliability.studies.measures import flow_row


class Evaluated(NamedTuple):
    path: Path
    block: Block
    bare: Flow
    flow: Flow
    importance: float
    hours_saved: float  # a year, by the whole, if this block's downtime were halved

    def row(self) -> dict[str, Any]:
        return {
            "block": number_of(self.path),
            "name": self.block.get("name") or None,
            "kind": kind_of(self.block),
            "assumed": self.block.get("assumed", False),
            **flow_row(self.flow),
            "importance": self.importance,
            "hours_saved_if_halved": self.hours_saved,
        }


class Diagram:
    """`facts` is called only if a block follows the records."""

    def __init__(self, diagram: Block, facts: Callable[[], Facts]) -> None:
        self._load_facts = facts
        self._followed: dict[tuple[str, Any], Flow] = {}
        result = evaluate(self._build(diagram, ()))
        columns = result.bare, result.flows, result.importance.tolist(), (result.gain * YEAR_HOURS).tolist()
        self.blocks = [
            Evaluated._make((*place, *rest)) for place, *rest in zip(walk(diagram), *columns, strict=True)
        ]
        self.whole, self.published_down = result.flows[0], result.published_down
        for each in self.blocks:
            if each.bare.stops_per_hour is None and measures_of(each.block).taken:
                reason = _("A measure needs to know how long stops last: give rates or a mean repair time.")
                raise at_block(each.path, each.block, Refused(reason))

    @cached_property
    def ranked(self) -> list[Evaluated]:
        """The single blocks whose improvement would help, the most helpful first."""
        single = [each for each in self.blocks if not parts_of(each.block) and each.hours_saved > 0]
        return sorted(single, key=lambda each: -float(f"{each.hours_saved:.9g}"))

    @cached_property
    def _facts(self) -> Facts:
        return self._load_facts()

    def _build(self, block: Block, path: Path) -> Element | Group:
        if parts := parts_of(block):
            built = tuple(self._build(part, (*path, index)) for index, part in enumerate(parts))
            return Group(needed_of(block), built, int(block.get("n", 1)), measures_of(block))
        try:
            return Element(self._flow(block), measures_of(block))
        except Refused as problem:
            raise at_block(path, block, problem) from None

    def _flow(self, block: Block) -> Flow:
        if "availability" in block:
            return Flow.of_availability(float(block["availability"]), block.get("mean_repair_hours"))
        if "failure_rate" in block:
            return Flow.of_rates(block["failure_rate"], block["repair_rate"])
        key = next(key for key in _FOLLOWERS if key in block)
        if (key, block[key]) not in self._followed:
            self._followed[key, block[key]] = _FOLLOWERS[key](self._facts, block[key])
        return self._followed[key, block[key]]


def measures_of(block: Block) -> Measures:
    return Measures(**{key: block[key] for key in MEASURE_KEYS if key in block})


def _equipment_flow(facts: Facts, code: str) -> Flow:
    """One node of the type, stopped by its failures."""
    subject = facts.equipment(code)
    life, repair = mean_life_hours(subject), subject["downtime_hours"]
    if not (life and repair):
        raise Refused(ENTER_DOWNTIME if life else ENTER_FAILURES)
    return Flow.of_rates(1 / life, 1 / repair)


def _vehicle_flow(facts: Facts, model: str | None) -> Flow:
    if flow := facts.vehicle_flow(facts.model(model or "")):
        return flow
    raise Refused(ENTER_DOWNTIME)


def _fleet_flow(facts: Facts, needed: int | None) -> Flow:
    """Up while enough of the vehicles in service are ready."""
    needed, size = int(needed or vehicles_at_peak(facts.depot) or 0), facts.digest["fleet"]["vehicles"]
    if not needed:
        raise Refused(_("Enter the vehicles needed at the peak in the settings."))
    if needed > size:
        raise Refused(
            _("It cannot need %(k)d vehicles when the fleet has only %(n)d.") % {"k": needed, "n": size}
        )
    models = [model for model in facts.digest["models"] if model["vehicles"]]
    counts = np.array([model["vehicles"] for model in models])
    up, _down, stops = np.array(
        [facts.vehicle_flow(m) or _vehicle_flow(facts, None) for m in models], float
    ).T
    vote = fleet_vote(needed, counts, up)
    return Flow(vote.up, vote.down, float(counts * stops @ vote.decisive))


_FOLLOWERS: dict[str, Callable[[Facts, Any], Flow]] = {
    "equipment": _equipment_flow,
    "vehicle_model": _vehicle_flow,
    "fleet_needs": _fleet_flow,
}

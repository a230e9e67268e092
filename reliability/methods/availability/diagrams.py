"""Block diagrams of independent blocks: availability, stops, and what each block contributes."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Floats
from reliability.methods.availability.measures import Flow, Measures
from reliability.methods.availability.voting import alike, alike_down, unlike


@dataclass(frozen=True)
class Element:
    flow: Flow
    measures: Measures = field(default_factory=Measures)


@dataclass(frozen=True)
class Group:
    """Up while `k` parts are. With `copies`, it holds that many of its one part."""

    k: int
    parts: tuple["Element | Group", ...]
    copies: int = 1
    measures: Measures = field(default_factory=Measures)


class Evaluation(NamedTuple):
    """Each list runs through the diagram depth first, starting with the whole."""

    bare: list[Flow]  # before the block's own measures
    flows: list[Flow]
    # Birnbaum's: the chance that the whole is up if the block is, and down if it is not.
    importance: Floats
    # The fall in the whole's unavailability if the block's, in all its copies, were halved.
    gain: Floats
    # The unavailability by Shishkin et al. (2024), eqs. 42 and 70, which add those of a series.
    published_down: float


def evaluate(block: Element | Group) -> Evaluation:
    if isinstance(block, Element):
        bare, inner = block.flow, Evaluation([], [], np.empty(0), np.empty(0), block.flow.down)
    else:
        bare, inner = _combine(block, [evaluate(part) for part in block.parts])
    flow = block.measures.apply(bare)
    # A group's measures are taken to pass on the same share of its downtime, whichever part improves.
    passed = flow.down / bare.down if bare.down else 1.0
    return Evaluation(
        [bare, *inner.bare],
        [flow, *inner.flows],
        np.append(1.0, inner.importance * min(passed, 1.0)),
        np.append(flow.down / 2, inner.gain * passed),
        inner.published_down * block.measures.published_factor(bare),
    )


def _combine(group: Group, parts: list[Evaluation]) -> tuple[Flow, Evaluation]:
    flows = [part.flows[0] for part in parts]
    if group.copies > 1:
        vote = alike(group.k, group.copies, flows[0].up, flows[0].down)
        improved = np.maximum(flows[0].down - parts[0].gain, 0)
        gains = [np.maximum(vote.down - alike_down(group.k, group.copies, improved), 0)]
    else:
        vote = unlike(group.k, np.array([f.up for f in flows]), np.array([f.down for f in flows]))
        gains = [part.gain * decisive for part, decisive in zip(parts, vote.decisive, strict=True)]
    # The group stops when a part stops while all depends on it.
    stops = np.array([f.stops_per_hour for f in flows], float) @ vote.decisive * group.copies
    in_series = group.k == len(parts) * group.copies
    return Flow(vote.up, vote.down, None if np.isnan(stops) else float(stops)), Evaluation(
        [flow for part in parts for flow in part.bare],
        [flow for part in parts for flow in part.flows],
        np.concatenate([part.importance * d for part, d in zip(parts, vote.decisive, strict=True)]),
        np.concatenate(gains),
        group.copies * sum(part.published_down for part in parts) if in_series else vote.down,
    )

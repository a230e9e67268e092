"""Time in each state and moves between states, from overlapping spells; and a Markov chain's steady state."""

from dataclasses import dataclass

import numpy as np

from reliability.methods.arrays import Floats, Ints, Rows

_DAY_SECONDS = 86_400
_OWNER_SPAN = 2**36  # more seconds than any two dates lie apart


@dataclass(frozen=True)
class Spells(Rows):
    """`since` and `until` are in days."""

    owner: Ints
    state: Ints
    since: Floats
    until: Floats

    @property
    def hours(self) -> Floats:
        return (self.until - self.since) * 24


def timeline(spells: Spells) -> Spells:
    """Spells that do not overlap, by owner and time. Where several hold at once, the highest state does."""
    spells = spells.take(spells.until > spells.since)
    if not len(spells):
        return spells
    origin = np.floor(spells.since.min())
    # Whole seconds, so that rounding leaves no sliver between two spells that meet.
    seconds = np.rint((np.r_[spells.since, spells.until] - origin) * _DAY_SECONDS).astype(np.int64)
    edges = np.tile(spells.owner, 2) * _OWNER_SPAN + seconds
    order = np.argsort(edges)
    edges, states = edges[order], np.tile(spells.state.astype(np.int8), 2)[order]
    steps = np.where(order < len(spells), 1, -1).astype(np.int8)
    highest = np.full(len(edges), -1)
    for state in range(states.max() + 1):
        highest[np.cumsum(steps * (states == state), dtype=np.int32) > 0] = state
    settled = np.diff(edges, append=-1) != 0
    edges, highest = edges[settled], highest[settled]
    changed = np.diff(highest, prepend=-1) != 0
    owner, at = np.divmod(edges[changed], _OWNER_SPAN)
    days = origin + at / _DAY_SECONDS
    result = Spells(owner[:-1], highest[changed][:-1], days[:-1], days[1:])
    return result.take(result.state >= 0)


def hours_by_state(line: Spells, owners: int, states: int) -> Floats:
    cells = np.bincount(line.owner * states + line.state, line.hours, owners * states)
    return cells.astype(float).reshape(owners, states)


def moves_by_state(line: Spells, owners: int, states: int) -> Ints:
    """How often each owner went from one state (row) to another (column)."""
    cell = (line.owner[1:] * states + line.state[:-1]) * states + line.state[1:]
    adjoining = (np.diff(line.owner) == 0) & (line.since[1:] == line.until[:-1])
    counts = np.bincount(cell[adjoining], minlength=owners * states**2)
    return counts.reshape(owners, states, states)


def steady_state(rates: Floats) -> Floats | None:
    """The long-run shares under these transition rates, with 0 for a state that no rate touches.

    None unless every other state can be reached from every other: the start would then matter.
    """
    used = np.flatnonzero(rates.any(axis=0) | rates.any(axis=1))
    chain = rates[np.ix_(used, used)]
    if not len(used) or not np.linalg.matrix_power((chain > 0) + np.eye(len(used)), len(used)).all():
        return None
    # Grassmann, Taksar and Heyman's elimination never subtracts, so rare states keep their precision.
    for last in range(len(used) - 1, 0, -1):
        chain[:last, last] /= chain[last, :last].sum()
        chain[:last, :last] += np.outer(chain[:last, last], chain[last, :last])
    weights = np.ones(len(used))
    for state in range(1, len(used)):
        weights[state] = weights[:state] @ chain[:state, state]
    shares = np.zeros(len(rates))
    shares[used] = weights / weights.sum()
    return shares

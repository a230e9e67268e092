"""Vehicles whose rate moves between levels: a hidden Markov chain, fitted by expectation–maximisation.

A fading average follows a sudden change only slowly. The chain sees within weeks that a vehicle has been
laid up or retired without notice, and that a number logged once was probably mistyped.
"""

from typing import NamedTuple

import numpy as np

from reliability.methods.arrays import Flags, Floats

LEVELS, ROUNDS = 5, 15
# Where the fit starts: from almost idle to several times the fleet's rate, and slow to change.
_FIRST_LEVELS, _FIRST_STAYING = np.geomspace(0.04, 4, LEVELS), 0.95
_TINY = 1e-12


class States(NamedTuple):
    """Multiples of the usual rate, for each vehicle (row) and period (column)."""

    # With hindsight, during the period.
    past: Floats
    # Over the periods that follow it, from the counts up to its end.
    ahead: Floats


def vehicle_states(counts: Floats, expected: Floats, recency: Floats, periods_ahead: int) -> States:
    """`recency` weighs each period's newcomers in judging what the next newcomer will be like."""
    counts, expected = counts.T, expected.T
    entered = np.cumsum(expected, axis=0) > 0
    newcomers = np.diff(entered, axis=0, prepend=False) * recency[:, None]
    levels, first = _FIRST_LEVELS, np.full(LEVELS, 1 / LEVELS)
    moves = _FIRST_STAYING * np.eye(LEVELS) + (1 - _FIRST_STAYING) / LEVELS
    for _ in range(ROUNDS):
        evidence = counts[..., None] * np.log(levels) - expected[..., None] * levels
        known = _forward(np.exp(evidence - evidence.max(axis=2, keepdims=True)), entered, first, moves)
        hindsight, moved = _backward(known, entered, moves)
        # Small imagined counts keep every move and every level possible.
        moves = _shares(moved + np.eye(LEVELS) + 0.02)
        first = _shares(np.tensordot(newcomers, hindsight, 2) + 0.2)
        levels = (np.tensordot(counts, hindsight, 2) + 0.1) / (np.tensordot(expected, hindsight, 2) + 0.1)
        past = hindsight @ levels
        expected = expected * (counts.sum(axis=1) / ((expected * past).sum(axis=1) + _TINY))[:, None]
    steps = [np.linalg.matrix_power(moves, step + 1) @ levels for step in range(periods_ahead)]
    return States(past.T, (known @ np.mean(steps, axis=0)).T)


def _shares(weights: Floats) -> Floats:
    return weights / (weights @ np.ones(LEVELS))[..., None]


def _forward(likelihood: Floats, entered: Flags, first: Floats, moves: Floats) -> Floats:
    """The chance of each level in each period, from the counts up to then."""
    known, before = np.empty_like(likelihood), first
    for period, seen in enumerate(likelihood):
        known[period] = _shares(before * seen)
        before = np.where(entered[period, :, None], known[period] @ moves, first)
    return known


def _backward(known: Floats, entered: Flags, moves: Floats) -> tuple[Floats, Floats]:
    """The same from all the counts, and how often each move was made."""
    hindsight, moved = known.copy(), np.zeros_like(moves)
    for period in range(len(known) - 2, -1, -1):
        surprise = hindsight[period + 1] / (known[period] @ moves)
        hindsight[period] *= surprise @ moves.T
        moved += (known[period] * entered[period, :, None]).T @ surprise
    return hindsight, moved * moves

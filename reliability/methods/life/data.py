"""Lives as the fitters take them, and the two ways in which a fit is refused."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from reliability.methods.arrays import Flags, Floats, Rows


class BadLives(ValueError):
    """A value that cannot be a life. `row` counts from 1."""

    RULES = {
        "life": "a life must be a finite number, 0 or more",
        "failed": "it must be 1 for a failure or 0 for a censored life",
        "entry": "the age at entry must lie between 0 and the life",
        "count": "a count must be a whole number, 0 or more",
    }

    def __init__(self, field: str, row: int, value: float) -> None:
        super().__init__(f"Row {row}, {field} = {value:g}: {self.RULES[field]}.")
        self.field, self.row, self.value = field, row, value


class NoEstimate(ValueError):
    """The likelihood has no finite maximum."""

    REASONS = {
        "no_failures": "no life has ended",
        "no_exposure": "no life was watched for any time",
        "no_spread": "the lives ended at one age, and none is known to have outlasted it",
        "unbounded": "the likelihood keeps rising as the parameters run off",
    }

    def __init__(self, code: str) -> None:
        super().__init__(f"No finite estimate: {self.REASONS[code]}.")
        self.code = code


@dataclass(frozen=True)
class Lives(Rows):
    """Each was watched from the age `entry`, and ended after `lower` and by `upper`.

    The two are equal where the end is known exactly, and `upper` is inf for a censored life.
    """

    entry: Floats
    lower: Floats
    upper: Floats
    count: Floats

    @cached_property
    def ended(self) -> Flags:
        return self.upper < np.inf

    @cached_property
    def exact(self) -> Flags:
        return self.upper == self.lower

    @cached_property
    def between(self) -> Flags:
        return self.ended & ~self.exact

    @cached_property
    def middle(self) -> Floats:
        """The middle of the span in which a life ended, or its age when censored."""
        return np.where(self.ended, self.lower / 2 + self.upper / 2, self.lower)

    @cached_property
    def ended_count(self) -> float:
        return float(self.count @ self.ended)

    def without_zeros(self) -> Self:
        """A life that ended at 0 was too short to measure: it ended within half the shortest other one."""
        zero, positive = self.upper == 0, self.middle[self.middle > 0]
        if not zero.any() or not len(positive):
            return self
        return replace(self, upper=np.where(zero, positive.min() / 2, self.upper))


@dataclass
class Sample:
    """Lives that are exact or right-censored, checked but not copied."""

    life: Floats
    failed: Flags
    entry: Floats | None
    count: Floats | None
    shortest: float
    longest: float

    def lives(self) -> Lives:
        entry = np.zeros(len(self.life)) if self.entry is None else self.entry
        count = np.ones(len(self.life)) if self.count is None else self.count
        lives = Lives(entry, self.life, np.where(self.failed, self.life, np.inf), count)
        return lives.take(count > 0).without_zeros()


def checked(life: Any, failed: Any = None, entry: Any = None, count: Any = None) -> Sample:
    """Raises `BadLives` at the first bad value."""
    life = np.asarray(life, float)
    if life.ndim != 1:
        raise ValueError("life must be a flat sequence of numbers.")
    shortest, longest = (float(life.min()), float(life.max())) if len(life) else (0.0, 0.0)
    if not (shortest >= 0 and longest < np.inf):
        _require("life", life, (life >= 0) & (life < np.inf))
    failed = _column("failed", True if failed is None else failed, life, None)
    if failed.dtype != bool:
        marks = failed if failed.dtype.kind in "iuf" else failed.astype(float)
        failed = marks == 1
        if np.count_nonzero(failed) != np.count_nonzero(marks):
            _require("failed", marks, failed | (marks == 0))
    if entry is not None:
        entry = _column("entry", entry, life, float)
        _require("entry", entry, (entry >= 0) & (entry <= life))
    if count is not None:
        count = _column("count", count, life, float)
        _require("count", count, (count >= 0) & (count < 2**53) & (count == np.floor(count)))
    return Sample(life, failed, entry, count, shortest, longest)


def _column(name: str, values: Any, life: Floats, dtype: Any) -> Any:
    values = np.asarray(values, dtype)
    if values.ndim == 0:
        return np.full(len(life), values)
    if values.shape != life.shape:
        raise ValueError(f"{name} has {values.size} values, and life has {len(life)}.")
    return values


def _require(field: str, values: Any, sound: Flags) -> None:
    if not sound.all():
        index = int(sound.argmin())
        raise BadLives(field, index + 1, float(values[index]))

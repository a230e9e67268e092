"""The months that a history covers, and sums by month."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.history import History
from reliability.history.calendar import month_starts
from reliability.methods.arrays import Floats, Ints


@dataclass(frozen=True)
class Months:
    """`edges` are the first day of each, and the day after the last; both ends are cut to the records."""

    edges: Floats

    @classmethod
    def of(cls, history: History) -> "Months":
        # Unless the day of the analysis is pinned, its own records count at once.
        end = history.end + (not history.end_stated)
        return cls(np.clip(month_starts(history.start, end), history.start, end))

    def __len__(self) -> int:
        return len(self.edges) - 1

    def index(self, at: Floats) -> Ints:
        """-1 before the first month, and the number of months after the last."""
        return np.searchsorted(self.edges, at, side="right") - 1

    def sums(self, at: Floats, owner: Ints, owners: int, amounts: Any = 1.0) -> Floats:
        """By month (row) and owner."""
        rows = np.flatnonzero(np.broadcast_to(amounts, at.shape))
        month, owner, amounts = self.index(at[rows]), owner[rows], np.broadcast_to(amounts, at.shape)[rows]
        inside = (month >= 0) & (month < len(self))
        cells = np.bincount((month * owners + owner)[inside], amounts[inside], len(self) * owners)
        return cells.astype(float).reshape(len(self), owners)

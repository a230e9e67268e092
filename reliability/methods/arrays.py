from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

YEAR_DAYS = 365.25
# More days than any two dates lie apart, so that one sorted key can hold a series' number and a time.
_SERIES_SPAN = 2.0**18


def series_key(series: Any, day: Any) -> Floats:
    """Sorts by series, then by time: one `searchsorted` then serves every vehicle or node at once."""
    return np.asarray(series) * _SERIES_SPAN + day


@dataclass(frozen=True)
class Rows:
    """A table held as one array for each column."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, which: Any) -> Self:
        """The rows that a mask, a slice or an array of indices picks."""
        return replace(self, **{field.name: getattr(self, field.name)[which] for field in fields(self)})

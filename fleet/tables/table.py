from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Column:
    key: str
    label: Any


@dataclass(frozen=True)
class Table:
    """Cells are None, text, numbers, booleans, dates, times or dicts of numbers. `rows` is read once."""

    name: str
    columns: Sequence[Column]
    rows: Iterable[dict[str, Any]]

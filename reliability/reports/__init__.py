"""A report is defined once, and appears on a page, as a file, in the API and on the command line.

Each module of this package lists its own in `REPORTS`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fleet.tables import Column, Table
from reliability.models import Run


@dataclass(frozen=True)
class Report:
    """Rows hold km, `date` objects and None for the unknown. Their keys are a public interface."""

    name: str
    title: Any
    description: Any
    columns: Sequence[Column]
    rows: Callable[[Run], Iterable[dict[str, Any]]]
    # For the page: how to put a column's codes into words. Files and the API keep the codes.
    words: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    # Otherwise it stays behind the records until the next full run.
    kept_by_quick_runs: bool = False

    def table(self, run: Run) -> Table:
        return Table(self.name, self.columns, self.rows(run))

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

Cells = Sequence[Any]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid of cells: text, numbers, booleans, dates, times or durations. An empty cell is ""."""

    name: str
    # Every row from the first, anew at each call.
    rows: Callable[[], Iterator[Cells]]
    # For a text file, the number of lines.
    height: int
    format: str
    separator: str = ""
    encoding: str = ""
    hidden: bool = False
    # Whether the workbook holds errors such as #DIV/0!, which its reader gives as empty cells.
    has_errors: bool = False
    # Whether its day numbers do, as in Excel for the Mac until 2011.
    counts_from_1904: bool = False
    # The number that the user would give the first row.
    first_row: int = 1


def cell_text(cell: Any) -> str:
    """A cell as its user saw it: 4512, not 4512.0."""
    if type(cell) is str:
        return cell.strip()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)

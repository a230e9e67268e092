"""What the two processes tell each other."""

from typing import NamedTuple


class Allowance(NamedTuple):
    memory_bytes: int
    processor_seconds: int
    unpacked_bytes: int
    # Of the cells as they are handed over. One long text may be shared by any number of cells.
    content_bytes: int
    cells: int
    rows: int
    columns: int


class Grid(NamedTuple):
    name: str
    hidden: bool
    height: int
    # Each is a pickled list of rows. A row ends at its last filled cell.
    blocks: list[bytes]


class Book(NamedTuple):
    grids: list[Grid]
    # Whether a cell holds an error such as #DIV/0!, which the parser gives as an empty one.
    has_errors: bool
    counts_from_1904: bool


class Failure(Exception):
    """The `cause` is a field of `Allowance`, or password, duration or damaged."""

    def __init__(self, cause: str, sheet: str = "", row: int = 0) -> None:
        super().__init__(cause, sheet, row)
        self.cause = cause
        self.sheet = sheet
        self.row = row

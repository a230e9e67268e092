"""What a row from a file carries besides its fields, and what is decided on that ground."""

from enum import Enum, auto
from typing import NamedTuple

from fleet.errors import Refused

# The key under which a row holds its `FileRow`.
FROM_FILE = "from file"


class FileRow(NamedTuple):
    # Each of these three is only compared with another row's: the file, the sheet's headers, and
    # the row's cells, including those that no field reads.
    file: int
    headers: int
    cells: int
    # Why each doubtful optional cell was left empty.
    doubts: tuple[Refused, ...] = ()


class Decision(Enum):
    """How a row was taken where it might have been taken otherwise."""

    KEPT_APART = auto()  # Added, although only its other columns tell it from an earlier row.
    NOTE_EDITED = auto()  # It is a stored record with another note.
    OTHER_NOTE = auto()  # Added, although only its note tells it from a stored record.
    FOLDED_BEFORE = auto()  # An earlier version of the product loaded it as a repeat of another row.
    NUMBER_PASSED = auto()  # Added, as another vehicle than the stored one with its number.

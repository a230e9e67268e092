"""How records name one another, and which equipment a vehicle carries. This needs no database."""

from collections.abc import Mapping
from unicodedata import normalize

# The type that takes the incidents of a log which names no equipment.
WHOLE_VEHICLE = "vehicle"
# The type of the incidents whose words have not told their equipment.
UNSORTED = "unsorted"
# Every vehicle carries these, whatever its fitments. They teach the sorter nothing.
CATCH_ALLS = (WHOLE_VEHICLE, UNSORTED)


def fold(name: str) -> str:
    """The form in which codes, numbers and words are compared."""
    return normalize("NFC", " ".join(name.split())).casefold()


def quantity_carried(fitments: Mapping[int, int], parents: Mapping[int, int | None], equipment: int) -> int:
    """How many of a type a model carries. A part that is not listed comes with each of its assemblies."""
    if not fitments:
        return 1
    current: int | None = equipment
    while current is not None and current not in fitments:
        current = parents.get(current)
    return 0 if current is None else fitments[current]

"""Spreads over the fleet the first dates of work that has no service on record."""

import re
from zlib import crc32

import numpy as np

from reliability.history.tables import Texts
from reliability.methods.arrays import Floats

# No job is put further off than this, so that every date is one that a calendar can hold.
FARTHEST_DAYS = 36_500


def places(numbers: Texts) -> tuple[Floats, Floats]:
    """For each vehicle, two shares from 0 to 1: of its first cycle, and of the cycles in an interval."""
    serial = np.array([_serial(str(number)) for number in numbers], np.int64)
    # Multiples of an irrational number spread evenly, however many vehicles there are.
    return serial * (np.sqrt(5) - 1) / 2 % 1, serial * np.sqrt(2) % 1


def _serial(number: str) -> int:
    """Consecutive for consecutive fleet numbers, and the same whichever other vehicles there are."""
    parts = re.fullmatch(r"(.*?)([0-9]{1,6})([^0-9]*)", number, re.DOTALL)
    digits, rest = (int(parts[2]), parts[1] + parts[3]) if parts else (0, number)
    return digits + crc32(rest.encode()) % 1_000_000

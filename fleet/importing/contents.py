"""Corrects what a sheet's headers suggest by what its columns hold."""

import re
from collections.abc import Iterator
from datetime import time, timedelta
from statistics import mean
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import vocabulary
from fleet.importing.dates import looks_like_date, parse_time
from fleet.importing.layout import Layout
from fleet.importing.matching import Matcher, header_scale, plain_words, spaced
from fleet.importing.options import Options
from fleet.importing.sheet import cell_text

DAY_MINUTES = 1440
# Times of day average twelve hours, and follow the start closely. Durations do neither.
LONG_MINUTES, SOON_MINUTES = 240, 480


def find_date_column(layout: Layout, options: Options) -> None:
    """The one column of dates whose header has “date” in it, such as “BscStartDate”."""
    if "date" not in layout.missing or "date" in options.columns:
        return
    found = [
        index
        for index, header in enumerate(layout.headers)
        if (words := set(plain_words(spaced(header)))) & vocabulary.DATE_WORDS
        and not words & vocabulary.OTHER_DATE_WORDS
        and index not in layout.columns.values()
        and layout.mostly(index, looks_like_date)
    ]
    if len(found) == 1:
        layout.columns["date"] = found[0]
        layout.missing.remove("date")
        layout.required.append(found[0])


def tell_clocks_from_downtime(layout: Layout, matcher: Matcher, options: Options) -> Iterator[str]:
    """11:45 is seldom 705 minutes of downtime. Yields what the user should know."""
    columns, fields = layout.columns, {field.name: field for field in matcher.fields}
    index = columns.get("downtime_minutes")
    if index is None or "ended" not in fields or layout.exact:
        return
    header = layout.headers[index]
    if header_scale(layout.header_with_unit(index), fields["downtime_minutes"])[1]:
        return
    if not layout.mostly(index, lambda cell: _minute_of_day(cell) is not None):
        return
    if "ended" in columns:
        # “Down time” beside “Up time”.
        if "time" in columns or "time" in options.values or spaced(header).lower().split()[0] != "down":
            return
        meant = "time"
    elif any(name == "ended" for _rank, name in matcher.matches(header)) or _follows_start(layout, index):
        meant = "ended"
    else:
        return
    columns[meant] = columns.pop("downtime_minutes")
    message = _(
        "“%(column)s” holds times of day, and was read as “%(field)s”. If they are durations, add "
        "“(hours)” to the header."
    )
    yield message % {"column": header, "field": fields[meant].label}


def _follows_start(layout: Layout, index: int) -> bool:
    start_at = layout.columns.get("time", layout.columns.get("date"))
    if start_at is None:
        return False
    pairs = [(_start_minute(row[start_at]), _minute_of_day(row[index])) for row in layout.sample]
    known = [(start, end) for start, end in pairs if start and end is not None]
    soon = sum((end - start) % DAY_MINUTES <= SOON_MINUTES for start, end in known)
    return bool(known) and soon >= 0.8 * len(known) and mean(end for _start, end in known) >= LONG_MINUTES


def _minute_of_day(cell: Any) -> int | None:
    is_clock = isinstance(cell, time | timedelta) or re.match(r"\d\d?:\d\d", cell_text(cell))
    return _start_minute(cell) if is_clock else None


def _start_minute(cell: Any) -> int | None:
    try:
        clock = parse_time(cell)
    except Refused:
        return None
    return clock.hour * 60 + clock.minute

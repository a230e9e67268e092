"""Numbers and dates as people read them: local marks, and no more digits than they deserve."""

import math
from datetime import date, datetime, time
from typing import Any

from django.utils import timezone
from django.utils.formats import date_format, get_format
from django.utils.translation import gettext as _

from fleet.models import Depot

UNKNOWN = "—"


def _unknown(value: Any) -> bool:
    return value is None or value == "" or not math.isfinite(value)


def fixed(value: float | None, decimals: int = 0) -> str:
    if value is None or _unknown(value):
        return UNKNOWN
    marks = {ord(","): get_format("THOUSAND_SEPARATOR"), ord("."): get_format("DECIMAL_SEPARATOR")}
    return f"{round(value, decimals) + 0:,.{decimals}f}".translate(marks)


def figure(value: float | None, digits: int = 3) -> str:
    """To so many significant digits, never cutting whole ones: 0.00531, 3.24, 27,719."""
    if value is None or _unknown(value):
        return UNKNOWN
    if value == round(value):
        return fixed(value)
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    if decimals > 8:
        return f"{value:.{digits - 1}e}".replace(".", get_format("DECIMAL_SEPARATOR"))
    return fixed(value, max(decimals, 0))


def as_entered(value: float | None) -> str:
    """A reading or a limit is no estimate, so it is neither rounded nor padded."""
    digits = f"{value or 0:.10g}".partition("e")[0].replace(".", "").lstrip("-0")
    return figure(value, max(len(digits), 1))


def bounds(estimate: Any, digits: int = 3) -> str:
    """The range of an estimate: a record, or its stored form."""
    if hasattr(estimate, "_asdict"):
        estimate = estimate._asdict()
    return f"{figure(estimate['lower'], digits)}–{figure(estimate['upper'], digits)}" if estimate else ""


def percent(share: float | None, decimals: int = 0) -> str:
    """Never rounds a chance to 0% or 100%, which would read as certainty."""
    if share is None or _unknown(share):
        return UNKNOWN
    step = 10.0**-decimals
    if 0 < share * 100 <= step / 2:
        return f"<{fixed(step, decimals)}%"
    if 100 - step / 2 <= share * 100 < 100:
        return f">{fixed(100 - step, decimals)}%"
    return f"{fixed(share * 100, decimals)}%"


def unit_label(depot: Depot) -> str:
    return str(Depot.Unit(depot.distance_unit).label)


def distance(km: float | None, depot: Depot) -> str:
    if km is None or _unknown(km):
        return UNKNOWN
    return f"{fixed(km / depot.km_per_unit)}\N{NO-BREAK SPACE}{unit_label(depot)}"


def day(value: date | str | None) -> str:
    """A date, or its ISO text as results store it."""
    if not value:
        return UNKNOWN
    if isinstance(value, datetime):
        value = timezone.localtime(value).date()
    return date_format(date.fromisoformat(value[:10]) if isinstance(value, str) else value)


def moment(value: datetime | None) -> str:
    """Midnight stands for a day with no known time."""
    if not value:
        return UNKNOWN
    local = timezone.localtime(value)
    return date_format(local, "DATE_FORMAT" if local.time() == time() else "DATETIME_FORMAT")


def readable(value: Any) -> str:
    """Any cell of a report."""
    if value is None:
        return UNKNOWN
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return figure(value)
    if isinstance(value, datetime):
        return moment(value)
    if isinstance(value, date):
        return day(value)
    if isinstance(value, time):
        # Only the second of a repeated hour carries an offset.
        return value.isoformat("minutes")
    if isinstance(value, dict):
        return "; ".join(f"{key} {readable(item)}" for key, item in value.items())
    return str(value)

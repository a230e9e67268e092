"""The workshop's limits, in the reader's language."""

from datetime import date

from django.utils.translation import gettext as _

from depot.planning.scheduling.limits import Breach
from depot.planning.shifts import Opening
from fleet.figures import day as day_text
from fleet.figures import figure, fixed


def place_text(day: date, shift: str | None) -> str:
    return f"{day_text(day)} ({shift})" if shift else day_text(day)


def limit_name(code: str, trade: str) -> str:
    names = {"labour": _("All labour"), "bays": _("Bays"), "intake": _("Bays"), "line": _("Spare vehicles")}
    return trade or names[code]


def breach_text(breach: Breach, opening: Opening, in_service: int) -> str:
    limit, needed, available = breach
    texts = {
        "labour": _("Work orders on %(day)s would take %(hours)s h, and the workshop has %(limit)s h."),
        "trade": _(
            "Work for the trade “%(trade)s” on %(day)s would take %(hours)s h, and its crew has %(limit)s h."
        ),
        "bays": _("Work orders on %(day)s would take the bays for %(hours)s h, and they have %(limit)s h."),
        "intake": _("Vehicles with work orders on %(day)s: %(vehicles)s, and the bays take %(bays)s."),
        "line": _("Vehicles left for the line on %(day)s: %(left)s, and the peak needs %(peak)s."),
        "stay": _("A visit on %(day)s would last %(hours)s h, and the shift lasts %(limit)s h."),
        "people": _("People that a job on %(day)s needs at once: %(needed)s, and its crew has %(people)s."),
    }
    text = texts[limit.code]
    if limit.trade and not available:
        text = _("There is no crew of the trade “%(trade)s” on %(day)s.")
    return text % {
        "day": place_text(opening.day, opening.shift),
        "trade": limit.trade,
        "hours": fixed(needed / 60, 1),
        "limit": fixed(available / 60, 1),
        "vehicles": fixed(needed),
        "bays": fixed(available),
        "left": fixed(in_service - needed),
        "peak": fixed(opening.vehicles_needed),
        "needed": figure(needed),
        "people": figure(available),
    }

"""Whether failures have changed: two sentences and a chart."""

from datetime import date

from django.utils.translation import gettext as _

from depot.monthly.results import YEAR_MONTHS, Change, between_failures, is_measured, month_change, trend
from depot.pages.month.choosing import ChosenMonth
from fleet import charts
from fleet.figures import percent, unit_label


def month_sentence(chosen: ChosenMonth) -> str:
    change = month_change(chosen.so_far, chosen.depot.confidence)
    if change is None:
        return _("There are too few records to tell whether failures have changed.")
    texts = {
        "fell": _(
            "Vehicles failed %(size)s less often than in the months before: more than chance explains."
        ),
        "rose": _(
            "Vehicles failed %(size)s more often than in the months before: more than chance explains."
        ),
        "unclear": _("Failures were within chance of the months before."),
    }
    if change.verdict == "rose" and change.ratio.value is None:
        return _("Vehicles failed, where in the months before they did not.")
    return texts[change.verdict] % {"size": _size(change)}


def trend_sentence(chosen: ChosenMonth) -> str:
    change = trend(chosen.so_far, chosen.depot.confidence)
    if change is None or change.ratio.value is None:
        return ""
    texts = {
        "fell": _("The last %(later)d months against the %(earlier)d before: failures were %(size)s rarer."),
        "rose": _(
            "The last %(later)d months against the %(earlier)d before: failures were %(size)s more frequent."
        ),
        "unclear": _("The last %(later)d months against the %(earlier)d before: no change beyond chance."),
    }
    facts = {"later": change.later_months, "earlier": change.earlier_months, "size": _size(change)}
    seasonal = change.verdict != "unclear" and min(change.later_months, change.earlier_months) < YEAR_MONTHS
    return texts[change.verdict] % facts + (" " + _("The season may be the cause.") if seasonal else "")


def _size(change: Change) -> str:
    return percent(abs((change.ratio.value or 0) - 1))


def trend_chart(chosen: ChosenMonth) -> charts.Figure | None:
    """A month with no failure has no point, only a mark at its lower bound."""
    depot, by_distance = chosen.depot, is_measured(chosen.month)
    unit, points, bounds = depot.km_per_unit if by_distance else 1, [], []
    for month in chosen.so_far[-2 * YEAR_MONTHS :]:
        found = between_failures(month, by_distance, depot.confidence)
        day = date.fromisoformat(month.first_day).replace(day=1)
        if found and found.value and found.upper:
            points.append((day, found.value / unit, found.lower / unit, found.upper / unit))
        elif found:
            bounds.append((day, found.lower / unit))
    if not points:
        return None
    days, value, lower, upper = zip(*points, strict=True)
    errors = {
        "array": [high - each for high, each in zip(upper, value, strict=True)],
        "arrayminus": [each - low for low, each in zip(lower, value, strict=True)],
        "color": charts.MUTED,
        "thickness": 1,
        "width": 3,
    }
    hover = {"mode": "markers", "hovertemplate": "%{y:,.0f}"}
    name = _("With bounds at %(confidence)s confidence") % {"confidence": percent(depot.confidence)}
    dots = {"color": charts.ACCENT, "size": 8}
    data = [hover | {"x": days, "y": value, "name": name, "error_y": errors, "marker": dots}]
    if bounds:
        days, least = zip(*bounds, strict=True)
        arrows = dots | {"symbol": "triangle-up-open"}
        data.append(hover | {"x": days, "y": least, "name": _("No failure: at least"), "marker": arrows})
    # The upper bound after one failure is twenty times the value, and would flatten the rest.
    top = min(max(upper), 2 * max(value))
    return charts.chart(
        data,
        None,
        unit_label(depot) if by_distance else _("Vehicle-days"),
        showlegend=True,
        margin={"t": 10, "r": 16, "b": 24, "l": 52},
        xaxis={"type": "date", "tickformat": "%b %Y", "hoverformat": "%b %Y"},
        yaxis={"range": [0, 1.05 * max([top, *(least for _day, least in bounds)])]},
    )

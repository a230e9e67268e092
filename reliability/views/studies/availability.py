"""What the availability studies' pages show besides their rows."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fleet import charts
from fleet.figures import UNKNOWN, figure
from reliability.methods.availability.measures import coefficient
from reliability.studies.measures import MEASURES, MeasuresStudy
from reliability.studies.peak import PeakStudy
from reliability.studies.states import STATES, StatesStudy
from reliability.views.studies.marks import point, ranking
from reliability.views.studies.state_drawing import draw_states

CURVE_POINTS = 40


def peak(study: PeakStudy) -> dict[str, Any]:
    sizes = _fleet_sizes(study)
    data = []
    if study.bounds is not None:
        lower, upper = ([study.chance_with(size, edge) for size in sizes] for edge in study.bounds)
        data += charts.band(sizes, lower, upper, _("Bounds"))
    data += [
        charts.line(sizes, [study.chance_with(size) for size in sizes], _("Chance")),
        charts.line([sizes[0], sizes[-1]], [study.target] * 2, _("Target"), charts.MUTED, dash="dot"),
        point(study.size, study.chance, _("This fleet")),
    ]
    if study.smallest:
        enough = study.chance_with(study.smallest)
        data.append(point(study.smallest, enough, _("Smallest fleet"), "diamond", charts.GOOD))
    axes = {
        "xaxis": {"dtick": 1} if sizes[-1] - sizes[0] < 12 else {},
        "yaxis": {"tickformat": ".0%", "hoverformat": ".2%", "range": [0, 1.03]},
    }
    return {
        "curve": charts.chart(data, _("Vehicles in the fleet"), _("Chance of meeting the peak"), **axes),
        "models": list(zip(study.models, study.rows(), strict=True)),
        "counts": study.facts.digest["fleet"],
        "lacking": (study.smallest or 0) - study.size,
    }


def _fleet_sizes(study: PeakStudy) -> list[int]:
    """Closest together where the curve rises."""
    enough = study.smallest or study.size
    first, reach = max(min(study.needed - 1, study.size), 1), int(3 * np.sqrt(enough)) + 1
    rising = np.linspace(max(enough - reach, first), enough + reach // 3 + 1, CURVE_POINTS // 2)
    whole = np.linspace(first, max(study.size, enough, study.needed) + 1, CURVE_POINTS // 2)
    return np.unique(np.r_[rising, whole, study.size, enough].astype(int)).tolist()


def states(study: StatesStudy) -> dict[str, Any]:
    labels = list(STATES.values())
    rates = [[figure(rate) if rate else UNKNOWN for rate in row] for row in study.rates.tolist()]
    return {
        "shares": ranking(
            labels, study.shares.tolist(), _("Share of time"), tickformat=".0%", hoverformat=".2%"
        ),
        "drawing": draw_states(study),
        "states": list(zip(labels, study.rows(), rates, strict=True)),
        "counts": study.counts,
    }


def measures(study: MeasuresStudy) -> dict[str, Any]:
    meanings = {
        "standby_hours": _("Published: K_c = F(s). Exact: the share of downtime left, E[min(θ, s)] / E[θ]."),
        "buffer_hours": _(
            "Published: K_pr = 1 − F(δ), the share of stops left. Exact: the share of downtime left, "
            "E[(θ − δ)⁺] / E[θ]."
        ),
        "renewal_hours": _(
            "Published: K_rpm = G(T). Exact: the share of failures left. Renewal gains nothing unless the "
            "shape is above 1."
        ),
        "restart_hours": _(
            "K_otm = G(ν): the share of restarts that never happen, because the next failure comes first. "
            "The delay lengthens every stop."
        ),
        "standby_run_hours": _(
            "K_cont = G(θ₀): the chance that the standby fails before the repair is over."
        ),
    }
    best = min(("standby_hours", "buffer_hours", "renewal_hours"), key=lambda key: study.flows[key].down)
    return {
        "labelled": [(study.words["measure"][row["measure"]], row) for row in study.rows()],
        "curves": [(MEASURES[key].name, _measure_curve(study, key), text) for key, text in meanings.items()],
        "best": MEASURES[best].name,
        "best_cut": 1 - study.flows[best].down / study.bare.down,
    }


def _measure_curve(study: MeasuresStudy, key: str) -> charts.Figure:
    chosen, by_repair = study.times[key], key in ("standby_hours", "buffer_hours")
    longest = max(3 * study.repair_hours if by_repair else 2 * study.life_hours, 1.2 * chosen)
    hours = (longest * np.linspace(0.01, 1, CURVE_POINTS) ** 2).tolist()
    published, exact = zip(*(coefficient(key, x, study.repair, study.life) for x in hours), strict=True)
    data = [
        charts.line(hours, exact, _("Exact")),
        charts.line(hours, published, _("As published"), charts.SERIES[1], dash="dash"),
        point(chosen, coefficient(key, chosen, study.repair, study.life).exact, _("Chosen"))
        | {"showlegend": False},
    ]
    return charts.chart(data, MEASURES[key].label, _("Factor"), yaxis={"rangemode": "tozero"})

"""The charts of a life law."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fleet.charts import ACCENT, INK, MUTED, SERIES, Figure, band, chart, line
from fleet.figures import figure
from reliability.lifedata.words import law_label
from reliability.methods.arrays import Floats
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.laws import law_of
from reliability.methods.life.regression import Logistic, paper
from reliability.views.life.axis import Axis

Study = dict[str, Any]
POINTS = 120
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_PAPER_PERCENTS = (0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9)


def ages_for(fit: LifeFit, study: Study) -> Floats:
    """Up to where few lives are left, but not far beyond those seen."""
    last = fit.distribution.gamma_life(0.01)
    if study["empirical"]:
        last = min(last, 1.5 * study["empirical"]["x"][-1]) or last
    return np.linspace(0, last, POINTS)


def p_chart(traces: list[dict[str, Any]], axis: Axis, last: float, title: str = "", **layout: Any) -> Figure:
    return chart(
        traces,
        axis.title,
        title or _("P(L), the chance of lasting"),
        xaxis={"range": [0, axis.shown(last)]},
        yaxis={"range": [0, 1.02], "tickformat": ".0%"},
        hovermode="x unified",
        **layout,
    )


def steps(curve: dict[str, Any], axis: Axis, name: str, colour: str = INK, **style: Any) -> dict[str, Any]:
    return line(axis.shown(curve["x"]), curve["p"], name, colour, shape="hv", **style)


def reliability(fit: LifeFit, study: Study, axis: Axis) -> Figure:
    x = ages_for(fit, study)
    p, lower, upper = fit.p(x)
    traces = [*band(axis.shown(x), lower, upper, _("Its bounds")), line(axis.shown(x), p, law_label(fit.law))]
    traces[2]["legendrank"] = 1
    if seen := study["empirical"]:
        traces.append(steps(seen, axis, _("Observed"), width=1.5))
        for side in ("lower", "upper"):
            edge = steps(seen | {"p": seen[side]}, axis, _("Observed, bounds"), MUTED, width=1, dash="dot")
            traces.append(edge | {"showlegend": side == "lower"})
    if failures := study.get("failures_alone"):
        traces.append(steps(failures, axis, _("Observed, failures alone"), SERIES[1], dash="dash"))
    return p_chart(traces, axis, x[-1], height=430)


def unreliability(fit: LifeFit, study: Study, axis: Axis) -> Figure:
    x = ages_for(fit, study)
    p, lower, upper = fit.p(x)
    traces = [
        *band(axis.shown(x), 1 - upper, 1 - lower, _("Its bounds")),
        line(axis.shown(x), 1 - p, law_label(fit.law)),
    ]
    return p_chart(traces, axis, x[-1], _("Q(L), the share ended"))


def density(fit: LifeFit, study: Study, axis: Axis) -> Figure:
    x = ages_for(fit, study)[1:]
    return _per_unit(x, fit.distribution.density(x), "f(L)", axis)


def hazard(fit: LifeFit, study: Study, axis: Axis) -> Figure:
    x = ages_for(fit, study)[1:]
    return _per_unit(x, fit.distribution.hazard(x), "λ(L)", axis)


def _per_unit(x: Floats, y: Floats, symbol: str, axis: Axis) -> Figure:
    """Per a round stretch of life, so that the axis is not all zeros."""
    stretch = 10.0 ** max(int(np.log10(axis.shown(x[-1]))) - 1, 0)
    title = _("%(symbol)s per %(stretch)s") % {"symbol": symbol, "stretch": axis.amount(stretch * axis.size)}
    traces = [line(axis.shown(x), y * axis.size * stretch, symbol)]
    return chart(traces, axis.title, title, yaxis={"rangemode": "tozero"})


def histogram(study: Study, axis: Axis) -> Figure:
    edges = axis.shown(study["histogram"]["edges"])
    bars = {
        "type": "bar",
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": study["histogram"]["counts"],
        "marker": {"color": ACCENT},
    }
    return chart([bars], axis.title, _("Lives ended"), bargap=0.04)


def probability_plot(fit: LifeFit, study: Study, axis: Axis) -> Figure | None:
    """On the law's own paper, where lives that follow it lie along a straight line."""
    age, q = (np.array(study["ranks"][key], float) for key in ("age", "q"))
    if len(age) < 2:
        return None
    logarithmic = fit.law not in ("normal", "uniform")
    x = (np.geomspace if logarithmic else np.linspace)(age[0], age[-1], 40)

    def up(share: Any) -> Floats:
        return paper(fit.law, 1.0, np.clip(share, 1e-12, 1 - 1e-12))[1]

    points = {"x": axis.shown(age), "y": up(q), "customdata": q, "mode": "markers", "name": _("Observed")}
    points |= {
        "marker": {"color": INK, "size": 5},
        "hovertemplate": "%{x:,.3r}: %{customdata:.1%}<extra></extra>",
    }
    lines = [line(axis.shown(x), up(fit.distribution.q(x)), _("Maximum likelihood"))]
    if regression := study["laws"][fit.law]["regression"]:
        by_ranks = law_of(fit.law, regression["parameters"])
        lines.append(line(axis.shown(x), up(by_ranks.q(x)), _("Median ranks"), SERIES[1], dash="dash"))
    percents = np.array(_PAPER_PERCENTS if fit.law != "uniform" else (0, 25, 50, 75, 100))
    margin = 0.15 * np.ptp(up(q))
    yaxis = {
        "tickvals": up(percents / 100),
        "ticktext": [f"{figure(value, 1 if value < 1 else 3)}%" for value in percents],
        "range": [up(q).min() - margin, up(q).max() + margin],
    }
    xaxis = {"type": "log", "dtick": 1 if age[-1] > 100 * age[0] else "D2"} if logarithmic else {}
    if logarithmic and age[-1] < 8 * age[0]:
        del xaxis["dtick"]
    traces = [points, *(trace | {"hoverinfo": "skip"} for trace in lines)]
    return chart(traces, axis.title, _("Q(L), the share ended"), xaxis=xaxis, yaxis=yaxis)


def all_laws(fit: LifeFit, study: Study, smoothing: Logistic | None, axis: Axis) -> Figure:
    x = ages_for(fit, study)
    traces = [steps(study["empirical"], axis, _("Observed"), width=3)]
    fits = [LifeFit(**law["fit"]) for law in study["laws"].values() if law["fit"]]
    for other, colour, dash in zip(fits, SERIES, DASHES, strict=False):
        traces.append(
            line(axis.shown(x), other.distribution.p(x), law_label(other.law), colour, dash=dash, width=1.5)
        )
    if smoothing:
        traces.append(line(axis.shown(x), smoothing.p(x), _("Smoothing curve ψ"), MUTED, width=1))
    return p_chart(traces, axis, x[-1])

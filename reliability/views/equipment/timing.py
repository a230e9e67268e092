"""The picture that shows whether inspection works: failures against the days since a service."""

import numpy as np
from django.utils.translation import gettext as _

from fleet.charts import INK, MUTED, Figure, band, chart, line
from reliability.methods.timing import Picture


def timing_chart(picture: Picture) -> Figure:
    value, lower, upper = np.reshape(picture.observed, (-1, 3)).T
    days = picture.fitted_days
    observed = {
        "x": picture.days,
        "y": value,
        "customdata": picture.failures,
        "error_y": {"array": upper - value, "arrayminus": value - lower, "thickness": 1.2, "width": 4},
        "name": _("Observed"),
        "mode": "markers",
        "marker": {"color": INK, "size": 8},
        "hovertemplate": "%{y:.2f} (%{customdata:.0f})",
    }
    return chart(
        [
            *band(days, picture.fitted_lower, picture.fitted_upper, _("Bounds")),
            line([0, days[-1]], [1, 1], _("If inspection did nothing"), MUTED, dash="dot", width=1),
            line(days, picture.fitted, _("Fitted")),
            observed,
        ],
        _("Days since the last service"),
        _("Failures, against the vehicle's mean"),
        xaxis={"range": [0, days[-1]]},
        # A point that rests on a single failure must not flatten the rest.
        yaxis={"range": [0, 1.1 * max(min(upper.max(initial=0), 4), value.max(initial=0), 1.5)]},
    )

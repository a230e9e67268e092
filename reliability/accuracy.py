"""A backtest's result in the reader's language, for the Accuracy page and `depot backtest`."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.figures import fixed, percent
from fleet.tables import Column, Table

METHOD_NAMES = {
    "forecast": gettext_lazy("Own forecast"),
    "baseline": gettext_lazy("Plain 90-day average"),
    "one_rate": gettext_lazy("One rate for all"),
}
FEWEST_FAILURES = 30
# A smaller share of the deviance is too little to plan by.
USEFUL_SHARE = 0.02
TOO_SHORT = gettext_lazy(
    "There is nothing to score yet. A backtest needs the first of a month with four weeks of incident "
    "records before it and four weeks after it."
)


def verdict_text(result: dict[str, Any]) -> str:
    own = result["forecast"]
    counts = {"predicted": fixed(own["predicted"]), "observed": fixed(own["observed"])}
    total = _("Failures expected: %(predicted)s. Failures that came: %(observed)s.") % counts
    if own["observed"] < FEWEST_FAILURES or own["deviance_removed"] is None:
        verdict = _("There have been too few failures to judge the forecast.")
    elif own["deviance_removed"] >= USEFUL_SHARE:
        verdict = _(
            "The forecast tells vehicles apart: its riskiest tenth had %(share)s of the failures."
        ) % {"share": percent(own["lift"] / 10)}
    elif own["deviance_removed"] > -USEFUL_SHARE:
        verdict = _("The forecast did about as well as one rate for all, so its ranking adds little.")
    else:
        verdict = _("The forecast did worse than one rate for all. Do not rely on its ranking of vehicles.")
    return f"{verdict} {total}"


def method_rows(scores: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for method, name in METHOD_NAMES.items():
        yield scores[method] | {"method": method, "name": str(name)}


def score_table(result: dict[str, Any]) -> Table:
    columns = [
        Column("method", _("Method")),
        Column("predicted", _("Predicted")),
        Column("observed", _("Observed")),
        Column("predicted_over_observed", _("Predicted ÷ observed")),
        Column("deviance_removed", _("Deviance removed")),
        Column("lift", _("Lift")),
    ]
    rows = (
        {key: round(value, 3) if isinstance(value, float) else value for key, value in row.items()}
        for row in method_rows(result)
    )
    return Table("backtest", columns, rows)

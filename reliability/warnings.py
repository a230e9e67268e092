"""A run's warnings about the records, in the reader's language."""

from typing import Any

from django.utils.translation import gettext as _

from fleet.figures import day, fixed


def warning_text(warning: dict[str, Any]) -> str:
    if warning["code"] == "quiet":
        return _(
            "The newest record is from %(newest)s, over a month before %(as_of)s. The quiet months count as "
            "exposure and lower every rate. Load the missing records, or set as_of to the end of the log."
        ) % {"newest": day(warning["newest"]), "as_of": day(warning["as_of"])}
    texts = {
        "from_log": _(
            "Vehicles known only from a log: %(count)s. Those that never failed may be missing, which "
            "inflates the rates. Load the full list of vehicles."
        ),
        "uncounted": _(
            "Incidents left out of the rates: %(count)s. They are dated before the records are complete, or "
            "outside their vehicle's time in service."
        ),
        "unplaced": _(
            "Incidents with no position, on vehicles that carry several of the type: %(count)s. They are "
            "shared among the positions, which blurs the lives. Give the position to tell the nodes apart."
        ),
        "suspect": _("Odometer readings left out because they do not fit their vehicle's others: %(count)s."),
    }
    return texts[warning["code"]] % {"count": fixed(warning["count"])}

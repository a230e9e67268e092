"""A run's warnings about the records, in the reader's language."""

from typing import Any

from django.utils.translation import gettext as _

from fleet.figures import day, fixed

# Those that the plan's page shows before the plan itself.
GRAVE_WARNINGS = ("quiet", "ended", "silence", "stray", "gone", "from_log", "unread")


def warning_text(warning: dict[str, Any]) -> str:
    texts = {
        "quiet": _(
            "The newest record is from %(newest)s, over a month before %(as_of)s. The quiet months count as "
            "trouble-free and lower every failure rate. Load the missing records, or in Settings move the "
            "day of the analysis to the end of the log."
        ),
        "ended": _(
            "The newest record is from %(newest)s, over a month before %(as_of)s. The months since are left "
            "out of the failure rates. Load the missing records, or in Settings move the day of the analysis "
            "to the end of the log."
        ),
        "hole": _(
            "The incident log is empty from %(from)s to %(until)s, far longer than usual. Such time is left "
            "out of the failure rates; see Data quality."
        ),
        "silence": _(
            "The incident log is empty from %(from)s to %(until)s, far longer than usual. That time counts "
            "as trouble-free and lowers every failure rate. Check the dates around it, and load any missing "
            "records."
        ),
        "stray": _(
            "Entries dated far from all the others: %(count)s. They are left out of the failure rates. Check "
            "their dates in Data quality."
        ),
        "gone": _(
            "Vehicles that seem to be out of use: %(count)s. They have long had no record, or have not "
            "moved, so they get no work and that time is not counted. Confirm this in Data quality."
        ),
        "inferred": _(
            "Vehicles whose records show that they were in use for only part of the time: %(count)s. The "
            "rest is not counted. Confirm their dates in Data quality."
        ),
        "from_log": _(
            "Vehicles known only from a log: %(count)s. Those that never failed may be missing, which "
            "inflates the failure rates; a mistyped number lowers them. Load the full list of vehicles."
        ),
        "uncounted": _(
            "Incidents left out of the failure rates: %(count)s. They are dated before the records are "
            "complete, or outside their vehicle's time in service."
        ),
        "unplaced": _(
            "Incidents with no position, on vehicles that carry several of the type: %(count)s. They are "
            "shared among the positions. Give the position to tell which one wears out."
        ),
        "unread": _(
            "Vehicles with no meter reading for a package that is due by distance or running hours: "
            "%(count)s. It goes by its days, or else by the usual daily running. Enter an odometer reading."
        ),
        "suspect": _("Odometer readings left out because they do not fit their vehicle's others: %(count)s."),
    }
    shown = {
        key: (fixed if key == "count" else day)(value) for key, value in warning.items() if key != "code"
    }
    return texts[warning["code"]] % shown

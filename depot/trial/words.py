"""A trial in the reader's language."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from depot.trial.design import Design
from depot.trial.stored import Arm, Look
from fleet.figures import percent

ARMS = {"plan": gettext_lazy("On the plan"), "regulation": gettext_lazy("On the regulation")}
OTHER_GAINS = (0.1, 0.2, 0.3)
# A smaller gain is the rounding of intervals to whole days.
LEAST_GAIN = 0.005
# Bounds on the ratio that reach beyond this are not worth a reader's time.
WIDEST_RATIO = 5
# An arm has not followed its schedule with less of its time in order, or work that is off by more.
LEAST_IN_TIME, MOST_WORK_OFF = 0.8, 0.25


def outlook_sentence(design: Design) -> str:
    gain = design.candidates["gain"]
    if gain is None:
        return _(
            "No regulation is known, so both groups would get the same work. First give each equipment type "
            "its present interval."
        )
    if gain < LEAST_GAIN:
        return _("The plan expects no gain over the regulation yet, so a trial is unlikely to show one.")
    if not (months := design.months(gain)):
        return _(
            "The plan expects %(gain)s fewer failures. With this fleet, even ten years of a trial may well "
            "fail to show that."
        ) % {"gain": percent(gain)}
    return ngettext(
        "The plan expects %(gain)s fewer failures. A trial needs about %(months)d month to show that.",
        "The plan expects %(gain)s fewer failures. A trial needs about %(months)d months to show that.",
        months,
    ) % {"gain": percent(gain), "months": months}


def durations(design: Design) -> list[tuple[str, str]]:
    """Other gains, and the time that each needs."""
    return [(percent(gain), duration(design.months(gain))) for gain in OTHER_GAINS]


def duration(months: int | None) -> str:
    if months is None:
        return _("over ten years")
    return ngettext("%(months)d month", "%(months)d months", months) % {"months": months}


def result_sentence(look: Look) -> str:
    ratio, lower, upper = look["ratio"], look["ratio_lower"], look["ratio_upper"]
    if lower is not None and lower > 1:
        return _(
            "Vehicles on the plan had more failures on the line than those on the regulation: at least "
            "%(least)s more."
        ) % {"least": percent(lower - 1)}
    if ratio is None or lower is None or upper is None or upper > WIDEST_RATIO:
        return _("There are too few failures so far to compare the plan with the regulation.")
    if upper < 1:
        return _(
            "Vehicles on the plan had %(gain)s fewer failures on the line than those on the regulation "
            "(%(least)s to %(most)s fewer)."
        ) % {"gain": percent(1 - ratio), "least": percent(1 - upper), "most": percent(1 - lower)}
    return _(
        "The trial cannot tell the plan from the regulation so far: the truth lies between %(fewer)s fewer "
        "failures on the line and %(more)s more."
    ) % {"fewer": percent(1 - lower), "more": percent(upper - 1)}


def has_strayed(arm: Arm) -> bool:
    done, in_time = arm["done_share"], arm["in_time_share"]
    if done is None or in_time is None:
        return False
    return in_time < LEAST_IN_TIME or abs(done - 1) > MOST_WORK_OFF

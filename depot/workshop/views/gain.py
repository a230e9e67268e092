"""What the templates workshop/plan/warnings.html and workshop/plan/gain.html show of a plan."""

from typing import Any

from django.utils.translation import gettext as _

from depot.planning.shapes import Gain, PlanSummary
from depot.workshop.reasons import NOTES, plan_warning_text
from fleet.figures import figure, percent
from fleet.models import Depot

# Differences smaller than this share are the rounding of intervals to whole days.
SAME = 0.005


def gain_context(plan: PlanSummary | None) -> dict[str, Any]:
    if plan is None:
        return {}
    gain = plan["gain"]
    return {
        "plan_warnings": [plan_warning_text(w) for w in plan["warnings"] if w["code"] not in NOTES],
        "plan_notes": [plan_warning_text(w) for w in plan["warnings"] if w["code"] in NOTES],
        "gain": gain,
        "gain_headline": gain and _headline(gain, plan["policy"]),
        "gain_policy": Depot.Policy(plan["policy"]).label,
        "gain_has_curve": len(plan["what_if"]) > 1,
    }


def _headline(gain: Gain, policy: str) -> str:
    if policy == "regulation":
        return _("The plan follows the present calendar, so it neither gains nor loses against it.")
    if not gain["types_judged"]:
        return _(
            "No gain is claimed: the records do not show what inspection achieves. Log the faults that "
            "inspections find, and either the services or each type's regulation interval."
        )
    if not gain["saved_share"] or not gain["regulation_hours"]:
        return _("There is no regulation to compare with. Give each equipment type its present interval.")
    hours = _hours_sentence(gain["hours"], gain["regulation_hours"])
    return f"{_failures_sentence(gain['saved_share'])} {hours}"


def _failures_sentence(saved: Any) -> str:
    if abs(saved["value"]) < SAME:
        return _("Expect about as many failures as under the regulation.")
    if saved["lower"] < 0 < saved["upper"]:
        return _(
            "The records cannot yet tell this plan from the regulation: expect between %(fewer)s fewer "
            "failures and %(more)s more."
        ) % {"fewer": percent(saved["upper"], 1), "more": percent(-saved["lower"], 1)}
    lower, value, upper = sorted(abs(saved[key]) for key in ("lower", "value", "upper"))
    values = {"share": percent(value, 1), "lower": percent(lower, 1), "upper": percent(upper, 1)}
    if saved["value"] > 0:
        return (
            _("Expect %(share)s fewer failures than under the regulation (%(lower)s to %(upper)s).") % values
        )
    return _("Expect %(share)s more failures than under the regulation (%(lower)s to %(upper)s).") % values


def _hours_sentence(hours: float, regulation_hours: float) -> str:
    change = hours / regulation_hours - 1
    if abs(change) < SAME:
        return _("It takes the same hours.")
    values = {"hours": figure(abs(hours - regulation_hours), 2), "share": percent(abs(change))}
    if change < 0:
        return _("It takes %(share)s less labour, or %(hours)s h less each working day.") % values
    return _("It takes %(share)s more labour, or %(hours)s h more each working day.") % values

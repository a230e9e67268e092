"""What the templates workshop/plan/warnings.html and workshop/plan/gain.html show of a plan."""

from typing import Any

from django.utils.translation import gettext as _

from depot.planning.stored import Bounded, Gain, PlanSummary
from depot.workshop.reasons import NOTES, plan_warning_text
from fleet.figures import figure, fixed, percent
from fleet.models import Depot
from reliability.evidence import VERDICTS

# Savings smaller than this share are the rounding of intervals to whole days.
SAME = 0.005
_ROUNDING = 1e-6


def gain_context(plan: PlanSummary | None) -> dict[str, Any]:
    if plan is None:
        return {}
    gain = plan["gain"]
    counts = gain["evidence"] if gain else {}
    return {
        "plan_warnings": [plan_warning_text(w) for w in plan["warnings"] if w["code"] not in NOTES],
        "plan_notes": [plan_warning_text(w) for w in plan["warnings"] if w["code"] in NOTES],
        "gain": gain,
        "gain_headline": gain and headline(gain, plan["policy"]),
        "gain_evidence": [(label, counts[code]) for code, label in VERDICTS.items() if code in counts],
        "gain_policy": Depot.Policy(plan["policy"]).label,
        "gain_has_curve": len(plan["what_if"]) > 1,
    }


def headline(gain: Gain, policy: str) -> str:
    if policy == "regulation":
        return _("The plan follows the regulation, so it neither gains nor loses against it.")
    if not gain["regulation_hours"]:
        return _(
            "No gain is claimed: there is no regulation to compare with. Give each type its present interval."
        )
    if gain["keeps_calendar"]:
        return _("The plan keeps the regulation: the records show no better use of its hours.")
    if saved := gain["saved_share"]:
        sentences = [_failures_sentence(saved)]
    else:
        sentences = [_("No gain is claimed: the records do not show what inspection achieves.")]
    if "assumed" in gain["evidence"]:
        sentences.append(_("That is assumed, not shown: the settings take it that inspection works."))
    return " ".join([*sentences, *_effort_sentences(gain)])


def _failures_sentence(saved: Bounded) -> str:
    if max(-saved["lower"], saved["upper"]) < SAME:
        return _("Expect about as many failures as under the regulation.")
    if saved["lower"] <= 0 <= saved["upper"]:
        return _(
            "The records cannot yet tell this plan from the regulation: expect between %(fewer)s fewer "
            "failures and %(more)s more."
        ) % {"fewer": percent(saved["upper"], 1), "more": percent(abs(saved["lower"]), 1)}
    lower, value, upper = sorted(map(abs, (saved["lower"], saved["value"], saved["upper"])))
    values = {"share": percent(value, 1), "lower": percent(lower, 1), "upper": percent(upper, 1)}
    if saved["value"] > 0:
        return (
            _("Expect %(share)s fewer failures than under the regulation (%(lower)s to %(upper)s).") % values
        )
    return _("Expect %(share)s more failures than under the regulation (%(lower)s to %(upper)s).") % values


def _effort_sentences(gain: Gain) -> list[str]:
    """Hours are called the same only if the plan takes no more of them, nor of visits or vehicle-days."""
    hours, visits, days = (
        0 if present is None else planned - present
        for planned, present in (
            (gain["hours"], gain["regulation_hours"]),
            (gain["visits"], gain["regulation_visits"]),
            (gain["vehicle_days"], gain["regulation_vehicle_days"]),
        )
    )
    change, more = hours / (gain["regulation_hours"] or 1), []
    if visits > _ROUNDING:
        more.append(
            _("Vehicles come in %(share)s more often.")
            % {"share": percent(visits / (gain["regulation_visits"] or 1))}
        )
    if days > _ROUNDING:
        more.append(
            _("Vehicle-days that this takes from the line in a year: %(days)s more.")
            % {"days": fixed(max(days, 1))}
        )
    values = {"hours": figure(abs(hours), 2), "share": percent(abs(change))}
    if change > _ROUNDING:
        return [_("It takes %(share)s more labour, or %(hours)s h more each working day.") % values, *more]
    if change < -SAME:
        return [_("It takes %(share)s less labour, or %(hours)s h less each working day.") % values, *more]
    return [_("It takes no more labour."), *more] if more else [_("It takes the same hours.")]

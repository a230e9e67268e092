"""A plan's stored codes, in the reader's language."""

from typing import Any

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from depot.planning.stored import Replacement
from fleet.figures import distance, figure, fixed, percent
from fleet.models import Depot
from reliability.alerts.words import alert_reason_text

LIMITS = {
    "labour": _("the best use of the inspection hours"),
    "cost": _("the least cost"),
    "optimum": _("the optimal interval"),
    "norm": _("the service group's limit"),
    "floor": _("the running-in time after an adjustment"),
    "max_days": _("the legal or maker's limit"),
    "full_cycle": _("the longest interval allowed"),
    "regulation": _("the regulation"),
    "room": _("the room in the workshop"),
    "package": _("a mandatory package"),
    "diagnostics": _("diagnostic readings"),
    "alert": _("a fault code"),
    "replacement_age": _("the replacement age"),
}
WARNINGS = {
    "peak_above_fleet": _(
        "The peak needs %(peak)s of the %(vehicles)s vehicles in service, so none can be spared for the "
        "workshop and no work is planned. Lower the peak in the settings."
    ),
    "shifts_overlap": _(
        "These shifts overlap, so their bays and vehicles are counted twice: %(names)s. Correct their times."
    ),
    "shift_above_fleet": _(
        "These shifts need more vehicles on the line than the %(vehicles)s in service, so no work is "
        "planned in them: %(names)s."
    ),
    "no_spare_vehicle": _(
        "Every shift needs all %(vehicles)s vehicles on the line, so no work is planned. Add a shift in "
        "which fewer are needed, such as the night."
    ),
    "trade_without_crew": _(
        "No shift has a crew of these trades, so their jobs cannot be planned: %(names)s. Add a crew, or "
        "clear the trade of those jobs."
    ),
    "fits_no_shift": _(
        "No shift has the people and the bay that these jobs need at once, so they cannot be planned: "
        "%(names)s."
    ),
    "no_working_day": _(
        "No working day falls within the days planned. Check the working days and holidays, or plan further "
        "ahead."
    ),
    "job_too_long": _(
        "These jobs, with the overhead of a visit, take longer than the workshop's hours for a whole day, "
        "and can never be planned: %(names)s."
    ),
    "more_failures": _(
        "This plan is expected to give more failures than the regulation: %(share)s more, or %(failures)s a "
        "year."
    ),
    "norms_take_hours": _(
        "The regulation probably inspects these types too seldom for their service group, so they come in "
        "more often, which takes hours from the rest: %(names)s."
    ),
    "late": _("Late jobs: %(jobs)s. Hours of work that found no room in the workshop in time: %(hours)s."),
    "norms_over_budget": _(
        "The service groups need %(needed)s inspection hours a day, more than the %(given)s allowed. The "
        "plan gives them what they need."
    ),
    "too_little_room": _(
        "The workshop cannot carry these intervals, so work will keep falling behind. It would take: "
        "%(needs)s."
    ),
    "norms_given_up": _(
        "The workshop has too little room, so some equipment is inspected less often than its service group "
        "asks: %(names)s (%(nodes)s in all). It would take: %(needs)s."
    ),
    "fitted_to_room": _(
        "The intervals are fitted to the room in the workshop. The best ones would take: %(needs)s."
    ),
    "catching_up": _(
        "Overdue routine work is spread out, so that it does not empty the line. Days that it takes: "
        "%(days)s. To set the pace yourself, enter how many vehicles the peak needs."
    ),
    "trial": _(
        "A trial is running. Vehicles on the plan, with their share of the hours: %(vehicles)s. All others "
        "keep the regulation."
    ),
    "no_regulation": _(
        "No equipment type has a regulation interval, so the plan goes by the service groups."
    ),
    "no_costs": _(
        "The least-cost policy needs the cost of a labour hour and of a failure. Until both are given, the "
        "plan seeks the fewest failures for the hours."
    ),
    "costs_assumed": _("No failure cost is given for these types, so a middling one is assumed: %(names)s."),
    "unregulated": _("These types have no regulation interval, and go by their service group: %(names)s."),
    "regulation_from_log": _(
        "These types have no regulation interval, so the usual gap in the service log stands for it, and "
        "will shift as you follow the plan: %(names)s."
    ),
    "norm_not_held": _(
        "Some equipment needs time to settle after an adjustment, so it is inspected less often than its "
        "service group asks: %(names)s (%(nodes)s in all)."
    ),
    "norm_beyond_inspection": _(
        "Some equipment fails more often than its service group allows, with no sign that inspecting sooner "
        "would help: %(names)s (%(nodes)s in all)."
    ),
    "calendar_beyond_norm": _(
        "The regulation inspects some equipment less often than its service group asks: %(names)s (%(nodes)s "
        "in all)."
    ),
    "shorter_than_break": _(
        "Up to %(days)s days pass between working days, which is longer than some intervals of these types: "
        "%(names)s. Those jobs will be late after each break."
    ),
}
# These tell of an assumption or a lesser limit; the rest belong at the top of the plan.
NOTES = {
    "fitted_to_room",
    "costs_assumed",
    "unregulated",
    "regulation_from_log",
    "norm_not_held",
    "norm_beyond_inspection",
    "calendar_beyond_norm",
}


def limit_text(code: str) -> str:
    """What set an interval or a due date, as a phrase."""
    return str(LIMITS[code])


def reason_text(reason: dict[str, Any], depot: Depot | None = None) -> str:
    """Why a job is due. With the depot, a distance is in its unit; otherwise in km."""
    if "parts" in reason:
        whole = {key: value for key, value in reason.items() if key != "parts"}
        return gettext("Part %(part)d of %(parts)d.") % reason + " " + reason_text(whole, depot)
    if reason["code"] == "interval":
        return " ".join(_interval_sentences(reason))
    if reason["code"] == "package":
        return " ".join(_package_sentences(reason, depot or Depot()))
    if reason["code"] == "age":
        return gettext("It wears out: replacing it at an age of %(age)s costs least.") % {
            "age": _age(reason["age"], reason["unit"], depot)
        }
    if reason["code"] == "alert":
        return alert_reason_text(reason)
    if reason["code"] == "past_limit":
        return gettext("A reading is past its limit: %(parameter)s.") % reason
    if reason["code"] == "condition":
        return gettext("A reading is drifting toward its limit: %(parameter)s.") % reason
    if reason["code"] == "deferred":
        return _with_note(gettext("A deferred defect."), reason)
    if reason["code"] == "held":
        return _with_note(gettext("The vehicle is held for this."), reason)
    if reason["code"] == "added":
        return _with_note(gettext("Added by %(who)s.") % reason, reason)
    return gettext("It is part of a work order.")


def _with_note(text: str, reason: dict[str, Any]) -> str:
    return f"{text} {reason['note']}".strip()


def _interval_sentences(reason: dict[str, Any]) -> list[str]:
    days, factor = reason["days"], reason.get("factor")
    every = ngettext(
        "Due every %(days)d day, set by %(limit)s.", "Due every %(days)d days, set by %(limit)s.", days
    )
    sentences = [every % {"days": days, "limit": limit_text(reason["limit"])}]
    if factor:
        sentences.append(
            gettext("It has defects %(factor)s times as often as the fleet's average.")
            % {"factor": figure(factor, 2)}
        )
    if reason.get("assumed"):
        sentences.append(gettext("No service is on record, so the first date is assumed."))
    if reason.get("without_adjusting"):
        sentences.append(gettext("Inspect without adjusting."))
    return sentences


def _package_sentences(reason: dict[str, Any], depot: Depot) -> list[str]:
    every = limit_amount(reason["limit"], reason["amount"], depot)
    sentences = [gettext("The regime asks for it at an interval of %(every)s.") % {"every": every}]
    if reason.get("assumed"):
        sentences.append(gettext("A service or a meter reading is missing, so the date is assumed."))
    return sentences


def limit_amount(limit: str, amount: float, depot: Depot) -> str:
    """So many days, km or running hours, in words."""
    if limit == "hours":
        return ngettext("%(hours)s running hour", "%(hours)s running hours", round(amount)) % {
            "hours": fixed(amount)
        }
    return _age(amount, limit, depot)


def _age(age: float, unit: str, depot: Depot | None) -> str:
    if unit == "km":
        return distance(age, depot or Depot())
    return ngettext("%(days)s day", "%(days)s days", round(age)) % {"days": fixed(age)}


def replacement_text(replacement: Replacement, depot: Depot | None = None) -> str:
    if replacement["age"]:
        return gettext(
            "Replace at an age of %(age)s: that costs %(saving)s less than waiting for an incident."
        ) % {
            "age": _age(replacement["age"], replacement["unit"], depot),
            "saving": percent(replacement["saving"]),
        }
    if replacement["verdict"] == "no_costs":
        return gettext(
            "It wears out. Give its failure and replacement costs to see whether replacing early pays."
        )
    if replacement["verdict"] == "not_wearing":
        return gettext("Replacing early does not pay: the records show no wear.")
    return gettext("Replacing early does not pay at these costs.")


def plan_warning_text(warning: dict[str, Any]) -> str:
    values = {key: figure(value) for key, value in warning.items() if isinstance(value, int | float)}
    if "share" in warning:
        values["share"] = percent(warning["share"])
    if "needs" in warning:
        values["needs"] = "; ".join(map(_need_text, warning["needs"]))
    if "names" in warning:
        values["names"] = ", ".join(warning["names"])
        if more := warning["count"] - len(warning["names"]):
            values["names"] = gettext("%(names)s and %(count)d more") % {
                "names": values["names"],
                "count": more,
            }
    return str(WARNINGS[warning["code"]]) % values


def _need_text(need: dict[str, Any]) -> str:
    count = need["amount"]
    bays = ngettext("%(amount)d more bay", "%(amount)d more bays", count)
    more = {
        "trade": ngettext("%(amount)d more person (%(trade)s)", "%(amount)d more people (%(trade)s)", count),
        "labour": ngettext(
            "%(amount)d more hour of work a day", "%(amount)d more hours of work a day", count
        ),
        "line": ngettext(
            "%(amount)d more vehicle spared from the line",
            "%(amount)d more vehicles spared from the line",
            count,
        ),
    }.get(need["limit"], bays) % need
    return gettext("%(more)s in the shift “%(shift)s”") % (need | {"more": more}) if need["shift"] else more

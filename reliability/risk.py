"""Why a node is at risk, in the reader's language. A node is one of a run's stored "nodes"."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.figures import as_entered, day, figure, fixed
from reliability.alerts.words import alert_reason_text
from reliability.analysis.forecast.signs import RECENT_DAYS

Stored = Mapping[str, Any]

# A rate within this multiple of the usual one is called ordinary.
NOTABLE = 1.25
NOTABLE_LIMIT_RISK = 0.05


def risk_text(node: Stored) -> str:
    """The main reason for the node's risk."""
    details = node["outlook"]
    condition = details.get("condition")
    if condition and (condition["state"] == "past_limit" or condition["limit_risk"] >= NOTABLE_LIMIT_RISK):
        return condition_text(condition)
    if node.get("reason", {}).get("code") == "alert":
        return alert_reason_text(node["reason"])
    if not details.get("days"):
        return _("It has no record yet, so it starts from the figures of its model.")
    return f"{_comparison(node['factor'])} {_evidence(node['factor'], details)}"


def flag_texts(node: Stored) -> list[str]:
    """What needs a person's attention, whatever the risk."""
    details, texts = node["outlook"], []
    if repeat := details.get("repeat"):
        texts.append(_repeat_text(repeat))
    if jump := details.get("jump"):
        message = ngettext(
            "Its rate has jumped: %(count)d incident in %(days)d days, against its usual %(usual)s.",
            "Its rate has jumped: %(count)d incidents in %(days)d days, against its usual %(usual)s.",
            jump["incidents"],
        )
        texts.append(
            message % {"count": jump["incidents"], "days": RECENT_DAYS, "usual": figure(jump["usual"], 2)}
        )
    return texts + [retake_text(retake) for retake in details.get("condition", {}).get("retakes", [])]


def _quantity(value: float | None, unit: str) -> str:
    return f"{as_entered(value)}\N{NO-BREAK SPACE}{unit}".strip()


def limits_text(parameter: Any) -> str:
    """Of a parameter's record, or of its facts in a `History`."""
    lower, upper = parameter.lower_limit, parameter.upper_limit
    texts = {
        (True, True): _("Nominal %(nominal)s; limits %(lower)s and %(upper)s."),
        (True, False): _("Nominal %(nominal)s; at least %(lower)s."),
        (False, True): _("Nominal %(nominal)s; at most %(upper)s."),
        (False, False): _("Nominal %(nominal)s; no limit."),
    }
    values = {"nominal": parameter.nominal, "lower": lower, "upper": upper}
    return texts[lower is not None, upper is not None] % {
        name: as_entered(value) for name, value in values.items()
    }


def condition_text(condition: Stored) -> str:
    """What the readings of a node, or of one of its parameters, say; or why they give no remaining life."""
    facts = {
        "parameter": condition["parameter"],
        "value": _quantity(condition["value"], condition["unit"]),
        "day": day(condition["read_on"]),
    }
    if condition["state"] == "drifting" and condition["remaining_days"]:
        return _drift_text(round(condition["remaining_days"][0]), facts)
    texts = {
        "past_limit": _("%(parameter)s is past its limit: %(value)s on %(day)s. Work is due now."),
        "few": _(
            "%(parameter)s has too few sound readings to show a drift. Measure it again on another day."
        ),
        "flat": _("%(parameter)s shows no clear drift toward a limit, so it has no remaining life to give."),
        "improving": _("%(parameter)s is moving away from its limit, so it has no remaining life to give."),
        "idle": _(
            "%(parameter)s drifts with distance, but the vehicle is standing, so no date can be given."
        ),
        "no_limit": _("%(parameter)s has no limit. Give it one to get a remaining life."),
    }
    return texts.get(condition["state"], texts["flat"]) % facts


def _drift_text(days: int, facts: dict[str, str]) -> str:
    if not days:
        return (
            _("%(parameter)s should be at its limit by now. It read %(value)s on %(day)s: measure it again.")
            % facts
        )
    return ngettext(
        "%(parameter)s reaches its limit in about %(count)s day. It read %(value)s on %(day)s.",
        "%(parameter)s reaches its limit in about %(count)s days. It read %(value)s on %(day)s.",
        days,
    ) % (facts | {"count": fixed(days)})


def retake_text(retake: Stored) -> str:
    texts = {
        "unit": _(
            "%(parameter)s: %(value)s on %(day)s seems to be in another unit. Correct it or confirm it."
        ),
        "jump": _(
            "%(parameter)s: %(value)s on %(day)s does not fit the others. Take it again or confirm it."
        ),
        "limit": _("%(parameter)s: %(value)s on %(day)s is past its limit. Take it again or confirm it."),
    }
    value = _quantity(retake["value"], retake["unit"])
    return texts[retake["cause"]] % {
        "parameter": retake["parameter"],
        "value": value,
        "day": day(retake["on"]),
    }


def _comparison(factor: float) -> str:
    if factor >= NOTABLE:
        return _("Defects are expected at %(times)s times the fleet's rate.") % {"times": fixed(factor, 1)}
    if factor <= 1 / NOTABLE:
        return _("Fewer defects are expected than across the fleet.")
    return _("Defects are expected at about the fleet's rate.")


def _evidence(factor: float, details: Stored) -> str:
    causes = {name: details[f"{name}_factor"] for name in ("vehicle", "model", "age")}
    cause = max(causes, key=causes.__getitem__)
    if (
        factor >= NOTABLE
        and causes[cause] >= NOTABLE
        and details["incidents"] < NOTABLE * details["usual"] + 1
    ):
        return {
            "vehicle": _("The vehicle as a whole has had more incidents than others."),
            "model": _("Vehicles of this model have had more incidents than others."),
            "age": _("It is at an age at which this equipment fails more often."),
        }[cause]
    if factor >= NOTABLE and details["incidents"] <= details["usual"]:
        return _("That rests on its own and its vehicle's longer record.")
    message = ngettext(
        "Incidents in the last %(days)d day: %(count)d, against the fleet's average of %(usual)s.",
        "Incidents in the last %(days)d days: %(count)d, against the fleet's average of %(usual)s.",
        details["days"],
    )
    return message % {
        "days": details["days"],
        "count": details["incidents"],
        "usual": figure(details["usual"], 2),
    }


def _repeat_text(repeat: Stored) -> str:
    if not repeat["after_days"]:
        return _("Repeat failure on %(day)s, the day of its repair.") % {"day": day(repeat["on"])}
    return ngettext(
        "Repeat failure on %(day)s, %(count)d day after a repair.",
        "Repeat failure on %(day)s, %(count)d days after a repair.",
        repeat["after_days"],
    ) % {"day": day(repeat["on"]), "count": repeat["after_days"]}

"""Why a node is at risk, in the reader's language. A node is one of a run's stored "nodes"."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.figures import day, figure, fixed
from reliability.analysis.signs import RECENT_DAYS

Stored = Mapping[str, Any]

# A rate within this multiple of the usual one is called ordinary.
NOTABLE = 1.25


def risk_text(node: Stored) -> str:
    """The main reason for the node's risk."""
    details = node["outlook"]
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
    return texts


def _comparison(factor: float) -> str:
    if factor >= NOTABLE:
        return _("Defects are expected at %(times)s times the fleet's rate.") % {"times": fixed(factor, 1)}
    if factor <= 1 / NOTABLE:
        return _("Fewer defects are expected than across the fleet.")
    return _("Defects are expected at about the fleet's rate.")


def _evidence(factor: float, details: Stored) -> str:
    own = factor / max(details["vehicle_factor"] * details["model_factor"], 0.01)
    if factor >= NOTABLE and details["incidents"] <= details["usual"]:
        if details["vehicle_factor"] > max(own, details["model_factor"]):
            return _("The vehicle as a whole has had more incidents than others.")
        if details["model_factor"] > own:
            return _("Vehicles of this model have had more incidents than others.")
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

"""Warnings and verdicts in a depot's words."""

from typing import Any

from django.utils.translation import gettext, gettext_lazy, ngettext

from reliability.alerts.stored import ShownWarning

VERDICTS = {
    "foretells": gettext_lazy("Foretells a failure"),
    "companion": gettext_lazy("Only comes with a stronger code"),
    "unclear": gettext_lazy("Cannot tell yet"),
    "noise": gettext_lazy("Noise"),
    "check": gettext_lazy("Always calls for a check"),
    "": "",
}


def alert_reason_text(reason: dict[str, Any]) -> str:
    if reason["ruled"] == "check":
        return gettext("Code %(alert)s always calls for a check, by the planner's rule.") % reason
    if "failures" not in reason:
        return gettext("Code %(alert)s foretells a failure of “%(name)s”, by the planner's rule.") % reason
    sentences = []
    if reason["foretold"]:
        text = gettext(
            "Code %(alert)s came before %(foretold)d of %(failures)d failures of “%(name)s”, %(lead)s."
        )
        sentences.append(text % (reason | {"lead": lead_text(reason["lead_days"])}))
    if reason["found"]:
        text = ngettext(
            "Checks after code %(alert)s have found %(found)d fault.",
            "Checks after code %(alert)s have found %(found)d faults.",
            reason["found"],
        )
        sentences.append(text % reason)
    return " ".join(sentences)


def lead_text(days: float) -> str:
    if days < 0.75:
        hours = max(round(24 * days), 1)
        return ngettext("about %(count)d hour ahead", "about %(count)d hours ahead", hours) % {"count": hours}
    whole = round(days)
    return ngettext("about %(count)d day ahead", "about %(count)d days ahead", whole) % {"count": whole}


def warning_text(warning: ShownWarning) -> str:
    return alert_reason_text(warning.reason)

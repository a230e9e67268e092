"""What the records show of an equipment type's inspections, in the reader's language."""

from django.utils.translation import gettext, pgettext_lazy

from reliability.analysis.effect import Effect

VERDICTS = {
    "shown": pgettext_lazy("evidence", "Inspection helps"),
    "none": pgettext_lazy("evidence", "No effect"),
    "unknown": pgettext_lazy("evidence", "Cannot tell"),
    "assumed": pgettext_lazy("evidence", "Assumed"),
}


def verdict_text(evidence: str) -> str:
    return str(VERDICTS[evidence])


def verdict_sentence(effect: Effect) -> str:
    if effect.evidence == "shown" and effect.preventable_share:
        tenths = max(round(10 * effect.preventable_share.value), 1)
        if tenths == 10:
            return gettext("Inspection prevents nearly all of these failures, when it comes in time.")
        message = gettext(
            "Inspection prevents about %(tenths)d in 10 of these failures, when it comes in time."
        )
        return message % {"tenths": tenths}
    if effect.running_in:
        return gettext(
            "These failures are commonest just after a service: inspecting more often will not help."
        )
    if effect.evidence == "none":
        return gettext("These failures give no warning: inspecting more often will not help.")
    if effect.evidence == "assumed":
        return gettext(
            "Inspection is assumed to prevent these failures, as the settings say. No record shows it."
        )
    if effect.source == "timing":
        return gettext("Too few records to tell whether inspection prevents these failures.")
    return gettext(
        "Too few records to tell whether inspection prevents these failures: that takes dates of service."
    )

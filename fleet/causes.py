"""The usual causes of an incident. A cause is free text, and any other is shown as typed."""

from django.utils.translation import gettext_lazy as _

_USUAL = {
    "operation": _("Operation"),
    "design": _("Design"),
    "manufacture": _("Manufacture"),
    "wear": _("Wear"),
}


def cause_text(cause: str) -> str:
    return str(_USUAL.get(cause.casefold(), cause))

"""The made-up names and instructions of the simulated depot. They are no maker's procedure."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

DEPOT_NAME = _("Simulated depot")
SHIFT_CODES = pgettext_lazy("a shift", "day"), pgettext_lazy("a shift", "night")
TRADES = pgettext_lazy("a trade", "electrician"), pgettext_lazy("a trade", "fitter")
PACKAGE_CODES = (
    pgettext_lazy("a package's code", "TO-1"),
    pgettext_lazy("a package's code", "TO-2"),
    pgettext_lazy("a package's code", "TEST"),
)
PACKAGE_NAMES = _("First service"), _("Second service"), _("Yearly legal test")
INSTRUCTIONS = {
    "BRK": _("Look for leaks and chafed hoses. Check the stroke at each wheel."),
    "STR": _("Check the play at the wheel, the joints and the fluid level."),
    "DOOR": _("Work each door three times. It must reopen on an obstacle."),
    "COL": _("Check the inserts for wear, and the ropes for fraying."),
    "TM": _("Blow out the dust. Look at the brushes and the commutator."),
}
ALERT_TEXTS = {
    "MC": _("Compressor runs too long"),
    "VR": _("Charging voltage is erratic"),
    "DOOR": _("Door is slow to close"),
}

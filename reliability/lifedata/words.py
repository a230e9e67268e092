"""Laws, their parameters and the reasons for a choice, in the reader's language."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.figures import figure
from fleet.models import EquipmentType
from reliability.methods.life.fitting import FEWEST_ENDED

PARAMETERS = {
    "shape": gettext_lazy("shape"),
    "scale": gettext_lazy("scale"),
    "mu": "μ",
    "sigma": "σ",
    "minimum": gettext_lazy("minimum"),
    "maximum": gettext_lazy("maximum"),
}
REFUSALS = {
    "no_failures": gettext_lazy("No finite estimate: no life has ended."),
    "no_exposure": gettext_lazy("No finite estimate: no life is known to have lasted any time."),
    "no_spread": gettext_lazy(
        "No finite estimate: the lives ended at one age, and none is known to have outlasted it."
    ),
    "unbounded": gettext_lazy("No finite estimate: the fit improves without end as the parameters run off."),
}


def law_label(name: str) -> str:
    return str(EquipmentType.Law(name).label)


def choice_text(choice: dict[str, Any]) -> str:
    texts = {
        "few": _(
            "Fewer than %(fewest)d lives of known age have ended: too few to show whether age matters, so "
            "the rate is taken as constant."
        ),
        "no_rival": _("No other law fits clearly better, so the rate is taken as constant at every age."),
        "best": _("It fits best, and clearly better than a constant rate: by %(lead)s points of AICc."),
        "mixing": _(
            "Pooled, the lives do not look exponential. A mix of better and worse vehicles can explain that, "
            "so it is not taken for running-in."
        ),
        "repeats": _(
            "One incident is often soon followed by another. But most came at an unknown age, so the few "
            "known lives cannot speak for the fleet, and the rate is taken as constant."
        ),
        "no_positions": _(
            "Vehicles carry several of these, and the log seldom says which one it was. Log the position to "
            "learn whether age matters."
        ),
        "planner": _("A planner chose this law."),
        "named": _("This law was asked for."),
    }
    return texts[choice["reason"]] % {"fewest": FEWEST_ENDED, "lead": figure(choice["lead"], 2)}

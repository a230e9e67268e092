"""The scale on which lives are shown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fleet.figures import UNKNOWN, figure, unit_label
from fleet.models import Depot
from reliability.lifedata.words import PARAMETERS
from reliability.methods.arrays import Floats
from reliability.methods.rates import Estimate


def rough(value: float, digits: int = 3) -> str:
    """An estimate deserves no more digits than these, however large it is."""
    if not math.isfinite(value) or abs(value) >= 1e300:
        return UNKNOWN
    return f"{value:.{digits - 1}e}" if abs(value) >= 1e15 else figure(float(f"{value:.{digits}g}"), digits)


def _range(lower: str, upper: str) -> str:
    return f"{lower} … {upper}" if lower.startswith("-") else f"{lower}–{upper}"


@dataclass(frozen=True)
class Axis:
    """`size` is that of the shown unit in stored ones. A sheet's lives have a unit that we are not told."""

    unit: str = ""
    size: float = 1.0

    @classmethod
    def of(cls, unit: str, depot: Depot) -> "Axis":
        return cls(unit_label(depot), depot.km_per_unit) if unit == "km" else cls(_("days"))

    def shown(self, stored: Any) -> Floats:
        return np.asarray(stored, float) / self.size

    def titled(self, title: str) -> str:
        return f"{title}, {self.unit}" if self.unit else title

    @property
    def title(self) -> str:
        return self.titled(_("Life L"))

    def amount(self, stored: float) -> str:
        return f"{rough(stored / self.size)}\N{NO-BREAK SPACE}{self.unit}".strip()

    def estimate(self, estimate: Estimate) -> dict[str, str]:
        value, lower, upper = (rough(stored / self.size) for stored in estimate)
        return {"value": value, "bounds": f"{lower}–{upper}"}

    def parameters(
        self, law: str, values: Mapping[str, float], bounds: Mapping[str, Any] | None = None
    ) -> list[dict[str, Any]]:
        def shown(name: str, value: float) -> str:
            if law == "lognormal" and name == "mu":
                return rough(value - math.log(self.size), 4)
            return rough(value if law == "lognormal" or name == "shape" else value / self.size)

        return [
            {
                "label": PARAMETERS[name],
                "value": shown(name, values[name]),
                "bounds": bounds and _range(*(shown(name, bound) for bound in bounds[name])),
            }
            # A database may hand the keys back in any order.
            for name in PARAMETERS
            if name in values
        ]

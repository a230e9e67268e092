"""What the forecast, the plan and the lists need to know of a type's lives."""

from typing import NamedTuple

from reliability.methods.arrays import Floats
from reliability.methods.life.laws import Law, law_of
from reliability.methods.rates import Estimate


class NewPartLaw(NamedTuple):
    """The Weibull law of a new part."""

    shape: Estimate
    scale: Estimate


class NodeLaw(NamedTuple):
    """One node's Weibull law, with the share of its last life that a repair takes back."""

    shape: float
    scale: float
    restored: float


class Survival(NamedTuple):
    """P against the age x, with its bounds."""

    x: Floats
    p: Floats
    lower: Floats
    upper: Floats


class LifeSummary(NamedTuple):
    """The defaults say that nothing is known."""

    law: str | None = None
    parameters: dict[str, float] | None = None
    unit: str = "days"
    ended: int = 0
    censored: int = 0
    restoration_factor: float | None = None
    weibull: NewPartLaw | None = None
    wearing: bool = False
    node_law: NodeLaw | None = None
    curve: Survival | None = None

    @property
    def fitted(self) -> Law:
        if self.law is None or self.parameters is None:
            raise ValueError("No law was fitted to these lives.")
        return law_of(self.law, self.parameters)

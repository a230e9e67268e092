"""The life law in force for an equipment type, and why."""

from dataclasses import dataclass

import numpy as np

from reliability.analysis.life.observed import Observed
from reliability.analysis.life.repairs import Repairs, repairs_of
from reliability.analysis.life.summary import LifeSummary, NewPartLaw, NodeLaw, Survival
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.fitting import FEWEST_ENDED, REGULAR, LawChoice, choose, fit_laws
from reliability.methods.life.laws import LAWS
from reliability.methods.life.recurrence import Mixing
from reliability.methods.rates import Estimate, rate

CURVE_POINTS = 60


@dataclass(frozen=True)
class TypeLaw:
    """The choice's reason may also be "mixing", "repeats", "no_positions" or "planner"."""

    observed: Observed
    fits: dict[str, LifeFit]
    refusals: dict[str, str]
    repairs: Repairs
    suggested: LawChoice
    choice: LawChoice
    fit: LifeFit | None

    def summary(self) -> LifeSummary:
        fit, restoration, counts = self.fit, self.repairs.restoration, self.observed.counts()
        weibull = self._weibull()
        return LifeSummary(
            law=fit.law if fit else None,
            parameters=fit.parameters if fit else None,
            unit=self.observed.window.unit,
            ended=counts["ended"],
            censored=counts["censored"],
            restoration_factor=restoration.factor.value if restoration else None,
            weibull=weibull,
            wearing=weibull is not None and weibull.shape.lower > 1 and self._may_wear(),
            node_law=self._node_law(),
            curve=self._curve(fit) if fit else None,
        )

    def _weibull(self) -> NewPartLaw | None:
        """Of a new part. Where repairs leave age behind, the pooled lives would understate it."""
        restoration, fit = self.repairs.restoration, self.fits.get("weibull")
        if restoration and restoration.incomplete and self.choice.reason != "planner":
            return NewPartLaw(restoration.shape, restoration.scale)
        if fit is None:
            return None
        return NewPartLaw(*(Estimate(fit.parameters[name], *fit.bounds[name]) for name in NewPartLaw._fields))

    def _may_wear(self) -> bool:
        mixing = self.repairs.mixing
        if self.choice.reason == "planner" and self.choice.law == "exponential":
            return False
        if self.observed.lives.ended_count < FEWEST_ENDED or self.suggested.reason == "no_positions":
            return False
        return not (mixing and mixing.differ) or (mixing.age_matters and mixing.law.shape > 1)

    def _node_law(self) -> NodeLaw | None:
        """One node's Weibull law, where that of the pooled lives would mislead a forecast."""
        restoration, mixing = self.repairs.restoration, self.repairs.mixing
        if self.choice.reason in ("planner", "repeats"):
            return None
        if restoration and restoration.incomplete:
            return NodeLaw(restoration.shape.value, restoration.scale.value, restoration.factor.value)
        if mixing and mixing.differ and mixing.age_matters and _runs_in(self.fits):
            return NodeLaw(mixing.law.shape, mixing.law.scale, 1.0)
        return None

    def _curve(self, fit: LifeFit) -> Survival:
        first, last = self.observed.window.edges
        longest = np.nanmax(np.r_[last - first, self.observed.lives.lower])
        x = np.linspace(0, min(fit.distribution.gamma_life(0.02), 5 * longest), CURVE_POINTS)
        return Survival(x, *fit.p(x))


def law_of_type(
    observed: Observed, confidence: float, wanted: str = "", placed: bool = True, every_law: bool = True
) -> TypeLaw:
    """`wanted` is a planner's choice. Unless incidents are `placed` on their nodes, lives mean little."""
    names = [name for name in LAWS if every_law or name in REGULAR or name == wanted]
    fits, refusals = fit_laws(observed.lives, confidence, names)
    repairs = repairs_of(observed, confidence) if placed else Repairs(None, "no_positions")
    suggested = choose(fits, observed.lives) if placed else LawChoice("exponential", "no_positions")
    if suggested.reason == "best" and _explained_by_mixing(suggested.law, fits, repairs.mixing):
        suggested = LawChoice("exponential", "mixing", suggested.lead)
    elif suggested.reason == "best" and _runs_in(fits) and _mostly_unknown(observed):
        suggested = LawChoice("exponential", "repeats", suggested.lead)
    choice = LawChoice(wanted, "planner") if wanted in (*fits, "exponential") else suggested
    fit = _constant_rate(observed, confidence) if choice.law == "exponential" else fits[choice.law]
    return TypeLaw(observed, fits, refusals, repairs, suggested, choice, fit)


def _runs_in(fits: dict[str, LifeFit]) -> bool:
    return "weibull" in fits and fits["weibull"].parameters["shape"] < 1


def _mostly_unknown(observed: Observed) -> bool:
    """The lives of known age are then those of nodes that have just had an incident: not a fair sample."""
    counts = observed.counts()
    return counts["unknown_start"] > counts["ended"]


def _explained_by_mixing(law: str, fits: dict[str, LifeFit], mixing: Mixing | None) -> bool:
    """Bad nodes supply most of the short lives, so pooled lives seem to run in when no node does."""
    if mixing is None:
        return False
    if mixing.age_matters:
        return mixing.differ and _runs_in(fits) and mixing.law.shape > 1
    return mixing.differ or (law == "weibull" and _runs_in(fits))


def _constant_rate(observed: Observed, confidence: float) -> LifeFit | None:
    """The exponential law needs no ages, so it rests on every incident and all the exposure."""
    first, last = observed.window.edges
    count = int(observed.spells.ended.sum())
    per_unit = rate(count, np.nansum(last - first), confidence)
    if not count or per_unit is None:
        return None
    bounds = {"scale": (1 / per_unit.upper, 1 / per_unit.lower)}
    log_likelihood = count * (np.log(per_unit.value) - 1)
    return LifeFit("exponential", {"scale": 1 / per_unit.value}, bounds, log_likelihood, confidence)

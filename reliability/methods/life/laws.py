"""The six life laws. Each is given by its cumulative hazard H(L) = −ln P(L); the rest follows from it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from reliability.methods.arrays import Floats

LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
# H at the end of a life is a unit exponential variable. These nodes and weights average over it.
_NODES = np.exp(np.arange(-30, 6, 0.25))
_WEIGHTS = 0.25 * _NODES * np.exp(-_NODES)


def normal_hazard(z: Any) -> Floats:
    return np.exp(-z * z / 2 - LOG_ROOT_TWO_PI - log_ndtr(-z))


def _log(age: Any) -> Floats:
    return np.log(np.maximum(age, 1e-300))


@dataclass(frozen=True)
class Law(ABC):
    """The fields are the law's parameters."""

    name: ClassVar[str]

    @abstractmethod
    def cumulative_hazard(self, age: Any) -> Floats: ...

    @abstractmethod
    def age_at(self, cumulative_hazard: Any) -> Floats: ...

    @abstractmethod
    def hazard(self, age: Any) -> Floats:
        """λ(L) = f(L)/P(L): how fast lives end among those that have lasted this long."""

    def p(self, age: Any) -> Floats:
        """P(L): the chance of lasting beyond that age."""
        return np.exp(-self.cumulative_hazard(age))

    def q(self, age: Any) -> Floats:
        return -np.expm1(-self.cumulative_hazard(age))

    def density(self, age: Any) -> Floats:
        p = self.p(age)
        return np.where(p > 0, self.hazard(age), 0) * p

    def gamma_life(self, gamma: float, age: float = 0) -> float:
        """The further life that a share γ of those at that age will reach."""
        return max(float(self.age_at(self.cumulative_hazard(age) - math.log(gamma))) - age, 0)

    def mean_life(self, age: float = 0) -> float:
        """From new, or the mean residual life at that age."""
        return float(np.maximum(self.age_at(self.cumulative_hazard(age) + _NODES) - age, 0) @ _WEIGHTS)


@dataclass(frozen=True)
class RegularLaw(Law):
    """One whose likelihood is smooth: a fixed curve, shifted and stretched along L or ln L."""

    @classmethod
    @abstractmethod
    def at(cls, location: float, spread: float) -> Self: ...

    @property
    @abstractmethod
    def location(self) -> float: ...

    @property
    @abstractmethod
    def spread(self) -> float: ...


@dataclass(frozen=True)
class PowerLaw(RegularLaw):
    """H is a power of the age."""

    def cumulative_hazard(self, age: Any) -> Floats:
        power = np.minimum((_log(age) - self.location) / self.spread, 700)
        return np.where(np.asarray(age) > 0, np.exp(power), 0)

    def age_at(self, cumulative_hazard: Any) -> Floats:
        return np.exp(np.minimum(self.location + self.spread * _log(cumulative_hazard), 700))

    def hazard(self, age: Any) -> Floats:
        power = (_log(age) - self.location) * (1 / self.spread - 1) - self.location
        return np.exp(np.minimum(power, 700)) / self.spread


@dataclass(frozen=True)
class Weibull(PowerLaw):
    """P = exp(−(L/scale)^shape)."""

    name = "weibull"
    shape: float
    scale: float

    @classmethod
    def at(cls, location: float, spread: float) -> Self:
        return cls(1 / spread, math.exp(location))

    @property
    def location(self) -> float:
        return math.log(self.scale)

    @property
    def spread(self) -> float:
        return 1 / self.shape


@dataclass(frozen=True)
class Exponential(PowerLaw):
    """P = exp(−L/scale): the scale is the mean life."""

    name = "exponential"
    spread = 1.0
    scale: float

    @classmethod
    def at(cls, location: float, spread: float) -> Self:
        return cls(math.exp(location))

    @property
    def location(self) -> float:
        return math.log(self.scale)


@dataclass(frozen=True)
class Rayleigh(PowerLaw):
    """P = exp(−L²/(2·scale²))."""

    name = "rayleigh"
    spread = 0.5
    scale: float

    @classmethod
    def at(cls, location: float, spread: float) -> Self:
        return cls(math.exp(location) / math.sqrt(2))

    @property
    def location(self) -> float:
        return math.log(self.scale * math.sqrt(2))


@dataclass(frozen=True)
class BellLaw(RegularLaw):
    mu: float
    sigma: float

    @classmethod
    def at(cls, location: float, spread: float) -> Self:
        return cls(location, spread)

    @property
    def location(self) -> float:
        return self.mu

    @property
    def spread(self) -> float:
        return self.sigma


@dataclass(frozen=True)
class Lognormal(BellLaw):
    """ln L is normal, with mean μ and deviation σ."""

    name = "lognormal"

    def cumulative_hazard(self, age: Any) -> Floats:
        return -log_ndtr((self.mu - _log(age)) / self.sigma)

    def age_at(self, cumulative_hazard: Any) -> Floats:
        return np.exp(np.minimum(self.mu - self.sigma * ndtri_exp(-cumulative_hazard), 700))

    def hazard(self, age: Any) -> Floats:
        return normal_hazard((_log(age) - self.mu) / self.sigma) / self.sigma * np.exp(-_log(age))


@dataclass(frozen=True)
class Normal(BellLaw):
    """Cut off at zero. μ and σ are those of the bell before the cut."""

    name = "normal"

    @property
    def share_cut_off(self) -> float:
        """The share of lives that the plain normal law would put below zero."""
        return math.exp(log_ndtr(-self.mu / self.sigma))

    def cumulative_hazard(self, age: Any) -> Floats:
        return log_ndtr(self.mu / self.sigma) - log_ndtr((self.mu - np.asarray(age)) / self.sigma)

    def age_at(self, cumulative_hazard: Any) -> Floats:
        return self.mu - self.sigma * ndtri_exp(log_ndtr(self.mu / self.sigma) - cumulative_hazard)

    def hazard(self, age: Any) -> Floats:
        return normal_hazard((np.asarray(age) - self.mu) / self.sigma) / self.sigma


@dataclass(frozen=True)
class Uniform(Law):
    name = "uniform"
    minimum: float
    maximum: float

    def cumulative_hazard(self, age: Any) -> Floats:
        p = np.minimum((self.maximum - np.asarray(age)) / (self.maximum - self.minimum), 1)
        return np.where(p > 0, -_log(p), np.inf)

    def age_at(self, cumulative_hazard: Any) -> Floats:
        return self.maximum - (self.maximum - self.minimum) * np.exp(-cumulative_hazard)

    def hazard(self, age: Any) -> Floats:
        left = self.maximum - np.asarray(age)
        return np.where(left > 0, (np.asarray(age) >= self.minimum) * np.exp(-_log(left)), np.inf)


_ALL: tuple[type[Law], ...] = (Exponential, Weibull, Normal, Lognormal, Rayleigh, Uniform)
LAWS = {law.name: law for law in _ALL}


def law_of(name: str, parameters: dict[str, float]) -> Law:
    return LAWS[name](**parameters)

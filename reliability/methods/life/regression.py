"""Curves drawn through the empirical one: regression on median ranks, and logistic smoothing."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, ndtri

from reliability.methods.arrays import Floats
from reliability.methods.life.data import Lives
from reliability.methods.life.empirical import Steps
from reliability.methods.life.laws import LAWS, BellLaw, Law, Normal, PowerLaw, RegularLaw, Uniform
from reliability.methods.life.likelihood import FIXED_SHAPES

# Beyond so many ended lives, those of one age share one point.
MOST_RANKS = 20_000
LEAST_RISE = 0.2


class Ranks(NamedTuple):
    age: Floats
    q: Floats


class Regression(NamedTuple):
    parameters: dict[str, float]
    # Pearson's r between the observed and the fitted P.
    r: float


class Logistic(NamedTuple):
    """ψ(L) = (ξ₁ − ξ₂)/(1 + e^((L − L₀)/ΔL)) + ξ₂."""

    start: float
    end: float
    middle: float
    width: float

    def p(self, age: Any) -> Floats:
        return (self.start - self.end) * expit((self.middle - age) / self.width) + self.end


def median_ranks(lives: Lives, steps: Steps) -> Ranks:
    """Johnson's ranks, adjusted for censoring, in Benard's approximation of the median.

    Lives that ended within spans have no order, so their points are those of Turnbull's curve.
    """
    total = lives.count.sum()
    if lives.between.any():
        age, rank = steps.age, total * (1 - steps.p)
    else:
        age, at_risk, ended = steps
        if ended.sum() <= MOST_RANKS:
            step = np.repeat(np.arange(len(age)), ended.astype(int))
            earlier = np.arange(len(step)) - (ended.cumsum() - ended)[step]
            age, at_risk, ended = age[step], at_risk[step] - earlier, np.ones(len(step))
        rank = (total + 1) * (1 - np.cumprod(1 - ended / (at_risk + 1)))
    kept = (rank > 0.5) & (age > 0)
    return Ranks(age[kept], (rank[kept] - 0.3) / (total + 0.4))


def paper(name: str, age: Any, q: Any) -> tuple[Floats, Floats]:
    """The axes on which that law is a straight line."""
    law, age, q = LAWS[name], np.asarray(age, float), np.asarray(q, float)
    across = age if law in (Normal, Uniform) else np.log(age)
    if issubclass(law, PowerLaw):
        return across, np.log(-np.log1p(-q))
    return across, ndtri(q) if issubclass(law, BellLaw) else q


def rank_regression(name: str, ranks: Ranks) -> Regression | None:
    """Least squares of the age on the rank, since it is the ages that scatter. Needs three points."""
    if len(ranks.age) < 3 or ranks.age[0] == ranks.age[-1]:
        return None
    across, up = paper(name, *ranks)
    # Ranks that barely rise would give a line that runs off beyond any number.
    if np.ptp(paper("weibull", *ranks)[1]) < LEAST_RISE:
        return None
    rise = up - up.mean()
    spread = 1 / FIXED_SHAPES[name] if name in FIXED_SHAPES else float(across @ rise / (rise @ rise))
    location = float(across.mean() - spread * up.mean())
    kind = LAWS[name]
    law: Law = (
        kind.at(location, spread) if issubclass(kind, RegularLaw) else Uniform(location, location + spread)
    )
    fitted = law.q(ranks.age)
    return (
        Regression(vars(law), float(np.corrcoef(ranks.q, fitted)[0, 1])) if np.ptp(fitted) > 1e-12 else None
    )


def logistic_smoothing(age: Floats, p: Floats) -> Logistic | None:
    """Least squares. A curve with no bend has no best fit, so the levels are kept within −1 and 2."""
    if len(np.unique(p)) < 5:
        return None
    top = age.max()
    halfway = age[np.argmax(p <= (p[0] + p[-1]) / 2)] / top

    def slopes(point: Floats) -> Floats:
        start, end, middle, width = point
        share = expit(z := (middle - age / top) / width)
        by_middle = (start - end) * share * (1 - share) / width
        return np.column_stack([share, 1 - share, by_middle, -by_middle * z])

    found = least_squares(
        lambda point: Logistic(*point).p(age / top) - p,
        [1, p[-1], halfway, max(halfway / 3, 1e-4)],
        slopes,
        bounds=([0, -1, -10, 1e-6], [2, 1, 10, 10]),
        max_nfev=60,
    )
    return Logistic(*map(float, found.x * [1, 1, top, top]))

"""Fitting one law, or all of them, and picking among them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from reliability.methods.life.data import Lives, NoEstimate, Sample, checked
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.laws import LAWS, RegularLaw
from reliability.methods.life.likelihood import FIXED_SHAPES, fit_regular
from reliability.methods.life.uniform import fit_uniform
from reliability.methods.life.weibull import fit_weibull

FEWEST_ENDED = 5
# The lead in AICc that counts as clear. Chance gives one law of two parameters such a lead over a true
# exponential law once in 200 times: seldom enough for a depot that tests twenty types every day.
CLEAR_LEAD = 6.0
REGULAR = [name for name, law in LAWS.items() if issubclass(law, RegularLaw)]


class LawChoice(NamedTuple):
    law: str
    # "few" lives, "no_rival" to the exponential law, or the "best" AICc.
    reason: str
    # The best other law's lead over the exponential one in AICc.
    lead: float | None = None


# The released name.
Choice = LawChoice


def fit_life(
    life: Any,
    failed: Any = None,
    law: str | None = "weibull",
    entry: Any = None,
    count: Any = None,
    confidence: float = 0.9,
) -> LifeFit:
    """Fit a life law by maximum likelihood.

    `failed` is 1 where a life ended and 0 where it was censored; `entry` is the age from which it was
    watched; `count` is how many such lives a row stands for. With `law=None`, the best law is picked.

    Raises `BadLives`, naming the row, for a value that cannot be, and `NoEstimate` where the lives give
    no finite estimate. Both are `ValueError`s.
    """
    if law is not None and law not in LAWS:
        raise ValueError(f"Unknown law {law!r}. The laws are: {', '.join(LAWS)}.")
    if not 0 < confidence < 1:
        raise ValueError("confidence must lie between 0 and 1, such as 0.9.")
    sample = checked(life, failed, entry, count)
    if law == "weibull" and sample.shortest > 0 and (sample.count is None or sample.count.all()):
        return fit_weibull(sample, confidence)
    lives = sample.lives()
    if law is None:
        law = choose(fit_laws(lives, confidence, REGULAR)[0], lives).law
    return fit_law(lives, law, confidence)


def fit_law(lives: Lives, name: str, confidence: float = 0.9) -> LifeFit:
    if not lives.ended_count:
        raise NoEstimate("no_failures")
    if not (lives.lower > lives.entry).any():
        raise NoEstimate("no_exposure")
    if name not in FIXED_SHAPES and lives.lower.max() <= lives.upper.min() * (1 + 1e-12):
        raise NoEstimate("no_spread")
    if name == "weibull" and not lives.between.any():
        lives = lives.take(lives.lower > 0)
        ages = lives.lower
        return fit_weibull(
            Sample(ages, lives.ended, lives.entry, lives.count, ages.min(), ages.max()), confidence
        )
    law = LAWS[name]
    return (
        fit_regular(lives, law, confidence) if issubclass(law, RegularLaw) else fit_uniform(lives, confidence)
    )


def fit_laws(
    lives: Lives, confidence: float = 0.9, names: Iterable[str] = LAWS
) -> tuple[dict[str, LifeFit], dict[str, str]]:
    """The laws that have an estimate, and for each of the others the code of why it has none."""
    fits, refusals = {}, {}
    for name in names:
        try:
            fits[name] = fit_law(lives, name, confidence)
        except NoEstimate as refusal:
            refusals[name] = refusal.code
    return fits, refusals


def choose(fits: dict[str, LifeFit], lives: Lives) -> LawChoice:
    """The exponential law, unless enough lives show another regular law to be clearly better."""
    if lives.ended_count < FEWEST_ENDED or "exponential" not in fits:
        return LawChoice("exponential", "few")
    scores = {name: fit.aicc(lives.count.sum()) for name, fit in fits.items() if name in REGULAR}
    exponential = scores.pop("exponential")
    best = min(scores, key=scores.__getitem__, default=None)
    if best is None:
        return LawChoice("exponential", "no_rival")
    lead = exponential - scores[best]
    return LawChoice(best, "best", lead) if lead > CLEAR_LEAD else LawChoice("exponential", "no_rival", lead)

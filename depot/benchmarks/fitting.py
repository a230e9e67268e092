"""Fitting life laws, side by side with SurPyval, lifelines and SciPy.

The peers are not dependencies of the product. `make bench` installs them.
"""

import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np

from depot.benchmarks.tools import Measurement
from depot.simulation.lives import repaired_lives, weibull_lives
from reliability.methods import fit_life
from reliability.methods.arrays import Floats, Ints
from reliability.methods.life.recurrence import Repeats, fit_restoration

Fit = Callable[[], Floats]
AIMS = {1000: 30, 100_000: 30, 1_000_000: 20}
RESTORATION_AIM = 10
AGREEMENT = "at most 1e-4"
# Each fit is repeated for about this long, and its best time counts.
REPEAT_SECONDS = 1.0
LONG_SECONDS = 10.0


def run(quick: bool) -> Iterator[Measurement]:
    peers = {name: fit for name, fit in PEERS.items() if find_spec(name.lower())}
    for name in PEERS.keys() - peers.keys():
        yield Measurement(name, "not installed, so not compared: see requirements/peers.txt")
    with warnings.catch_warnings(action="ignore"):
        for size in list(AIMS)[:1] if quick else AIMS:
            life, failed = weibull_lives(size, np.random.default_rng(size))
            fits: dict[str, Fit] = {name: partial(fit, life, failed) for name, fit in peers.items()}
            title = f"Weibull with bounds, {size:,} lives"
            yield from _race(title, partial(_ours, life, failed), fits, AIMS[size], quick)
        for nodes in (30,) if quick else (30, 200):
            repeats = repaired_lives(nodes, 0.6, np.random.default_rng(nodes))
            fits = {"SurPyval": partial(_surpyval_restoration, repeats)} if "SurPyval" in peers else {}
            title = f"Restoration factor, {repeats.lives.ended_count:,.0f} repairs"
            yield from _race(title, partial(_our_restoration, repeats), fits, RESTORATION_AIM, quick)


def _race(title: str, ours: Fit, peers: dict[str, Fit], aim: int, quick: bool) -> Iterator[Measurement]:
    own_seconds, own = _timed(ours, quick)
    yield Measurement(title, f"{own_seconds * 1000:,.3f} ms")
    times, gaps = {}, {}
    for name, fit in peers.items():
        times[name], theirs = _timed(fit, quick)
        gaps[name] = float(np.abs(theirs / own[: len(theirs)] - 1).max())
        yield Measurement(f"… by {name}", f"{times[name] * 1000:,.1f} ms")
    if times:
        fastest = min(times, key=times.__getitem__)
        yield Measurement(
            f"… times as fast as {fastest}", f"{times[fastest] / own_seconds:,.0f}", f"at least {aim}"
        )
        yield Measurement("… largest relative difference", f"{max(gaps.values()):.0e}", AGREEMENT)


def _timed(fit: Fit, quick: bool) -> tuple[float, Floats]:
    """In processor time, which other work on the machine disturbs least."""
    times: list[float] = []
    while not _enough(times, 0 if quick else REPEAT_SECONDS):
        started = time.process_time()
        result = fit()
        times.append(time.process_time() - started)
    return max(min(times), 1e-6), result


def _enough(times: list[float], seconds: float) -> bool:
    """The first run also pays for imports, so it stands alone only if it is too long for that to matter."""
    return bool(times) and (times[0] > LONG_SECONDS or (len(times) > 1 and sum(times[1:]) >= seconds))


def _ours(life: Floats, failed: Ints) -> Floats:
    fit = fit_life(life, failed)
    return np.array([*fit.parameters.values(), *fit.bounds["shape"], *fit.bounds["scale"]])


def _surpyval(life: Floats, failed: Ints) -> Floats:
    import surpyval

    fit = surpyval.Weibull.fit(life, c=1 - failed)
    bounds = [fit.param_cb(name, alpha_ci=0.1) for name in ("beta", "alpha")]
    scale, shape = fit.params
    return np.r_[shape, scale, np.ravel(bounds)]


def _lifelines(life: Floats, failed: Ints) -> Floats:
    """Its bounds are symmetric, and so not compared. A short timeline spares it a curve at every life."""
    import lifelines

    fit = lifelines.WeibullFitter(alpha=0.1).fit(life, failed, timeline=[1.0, 2.0])
    return np.array([fit.rho_, fit.lambda_])


def _scipy(life: Floats, failed: Ints) -> Floats:
    """It gives no bounds."""
    from scipy import stats

    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(life, failed == 0), floc=0)
    return np.array([shape, scale])


PEERS = {"SurPyval": _surpyval, "lifelines": _lifelines, "SciPy": _scipy}


def _our_restoration(repeats: Repeats) -> Floats:
    """With bounds, which the peer is spared, and for nodes that are alike, as the peer takes them."""
    fit = fit_restoration(repeats, differing=False)
    assert fit
    return np.array([1 - fit.factor.value, fit.scale.value, fit.shape.value])


def _surpyval_restoration(repeats: Repeats) -> Floats:
    from surpyval.recurrent import GeneralizedRenewal

    lives = repeats.lives
    fit = GeneralizedRenewal.fit(repeats.worn + lives.lower, repeats.node, c=(~lives.ended).astype(int))
    return np.r_[fit.restoration, fit.model.params]

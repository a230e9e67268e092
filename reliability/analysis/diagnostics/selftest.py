"""The self-test of Martyushev et al. (2023): do a type's diagnostics see what makes it fail?"""

from typing import Any

import numpy as np
from scipy.special import bdtrc

from reliability.analysis.diagnostics.tracks import Track
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.types import TypeResult
from reliability.history import History, Incidents
from reliability.methods.arrays import Flags, Floats, Ints, series_key
from reliability.methods.diagnostics.drift import FEWEST_LIVES, FEWEST_READINGS, LONGEST_DAYS
from reliability.methods.rates import share

# A reading warns when its index is this low: four fifths of the way to a limit.
WARNING_INDEX = 0.2
SIGNIFICANT, FEWEST_FAILURES = 0.05, 20
GRID_POINTS, SHOWN_DIAGNOSES = 80, 300


def self_test(history: History, result: TypeResult, tracks: list[Track]) -> dict[str, Any] | None:
    """`tracks` are those of one type. Ages are in km where "unit" says so, and in days otherwise."""
    tracks = [track for track in tracks if track.limits.given]
    if not tracks:
        return None
    log = history.incidents_of(tracks[0].facts.type)
    failures = log.take(log.failure)
    measured, warned = np.array([_before_failures(track, failures) for track in tracks]).swapaxes(0, 1)
    total, foreseen = int(measured.any(axis=0).sum()), int(warned.any(axis=0).sum())
    curves = _curves(result.lives, tracks)
    without = curves.pop("without") if curves else [None] * len(tracks)
    parameters = [
        _verdict(track, int(measured[index].sum()), int(warned[index].sum()))
        | {"correlation_without": without[index]}
        for index, track in enumerate(tracks)
    ]
    unseen = share(total - foreseen, total, history.confidence)
    return {
        "failures": total,
        "foreseen": foreseen,
        "unseen": unseen,
        "curves": curves,
        "parameters": parameters,
    }


def _before_failures(track: Track, failures: Incidents) -> tuple[Flags, Flags]:
    """For each failure: had the unit been measured, and did its last reading warn?"""
    kept = np.flatnonzero(track.doubt == "")
    if not len(kept):
        return np.zeros(len(failures), bool), np.zeros(len(failures), bool)
    keys = series_key(track.lives.node[track.life[kept]], track.readings.at[kept])
    order = np.argsort(keys, kind="stable")
    place = np.searchsorted(keys[order], series_key(failures.node, failures.at)) - 1
    row = kept[order][place]
    life = track.lives.take(track.life[row])
    measured = (place >= 0) & (life.node == failures.node) & (life.ended >= np.floor(failures.at))
    return measured, measured & (track.limits.condition(track.readings.value[row]) <= WARNING_INDEX)


def _verdict(track: Track, failures: int, warned: int) -> dict[str, Any]:
    """A parameter earns its place if it warns before failures more often than it warns at any time."""
    warns = track.limits.condition(track.readings.value) <= WARNING_INDEX
    believed = track.doubt == ""
    usual = float(warns[believed].mean()) if believed.any() else 0.0
    ended = track.lives.latest[np.isfinite(track.lives.ended) & (track.lives.latest >= 0)]
    renewed = int(warns[ended].sum())
    if warned > 1 and bdtrc(warned - 1, failures, usual) < SIGNIFICANT:
        verdict = "warns"
    elif renewed - warned >= FEWEST_LIVES:
        verdict = "in_time"
    else:
        verdict = "silent" if failures >= FEWEST_FAILURES else "few"
    name = track.facts.name or track.facts.code
    return {"name": name, "failures": failures, "warned": warned, "usual": usual, "verdict": verdict}


def _origins(track: Track) -> Floats:
    """The use at which each life began: its renewal, or else its first reading."""
    lives, log = track.lives, track.readings
    began = np.where(np.isfinite(lives.renewed), lives.renewed, log.at[lives.first])
    return track.usage.at(log.vehicle[lives.first], began)


def _curves(lives: LifeSummary, tracks: list[Track]) -> dict[str, Any] | None:
    fitted = [np.flatnonzero(track.lives.believed >= FEWEST_READINGS) for track in tracks]
    if not any(len(chosen) for chosen in fitted):
        return None
    oldest = max(float((track.use - _origins(track)[track.life]).max()) for track in tracks)
    age = np.linspace(0, min(1.25 * oldest, LONGEST_DAYS) or 1, GRID_POINTS)
    indices = _unit_indices(tracks, fitted, age)
    diagnostic, km_per_day = indices.prod(axis=0).mean(axis=0), tracks[0].usage.running.km_per_day
    statistical = _statistical(lives, age, km_per_day)
    ages, points = _diagnoses(tracks)
    others = [np.delete(indices, index, axis=0).prod(axis=0).mean(axis=0) for index in range(len(tracks))]
    area = np.trapezoid(diagnostic)
    return {
        "unit": "km" if km_per_day else "days",
        "units": indices.shape[1],
        "age": (age * (km_per_day or 1)).round(1),
        "diagnostic": diagnostic.round(4),
        "statistical": None if statistical is None else statistical.round(4),
        "gap": 1 - np.trapezoid(statistical) / area if statistical is not None and area else None,
        "correlation": _correlation(diagnostic, statistical),
        "without": [_correlation(curve, statistical) for curve in others],
        "points": {"age": (ages * (km_per_day or 1)).round(1), "index": points.round(3)},
    }


def _unit_indices(tracks: list[Track], fitted: list[Ints], age: Floats) -> Floats:
    """By parameter, unit and age, the index on the unit's own line: worn-out units stay in the average."""
    keys = [
        series_key(track.lives.node, np.maximum(track.lives.renewed, -(2**16)))[chosen]
        for track, chosen in zip(tracks, fitted, strict=True)
    ]
    units = np.unique(np.concatenate(keys))
    indices = np.empty((len(tracks), len(units), len(age)))
    for table, track, chosen, key in zip(indices, tracks, fitted, keys, strict=True):
        level, _ = track.drifts.take(chosen).at(_origins(track)[chosen] + age[:, None])
        index = track.limits.condition(track.limits.value(level.T))
        table[:] = index.mean(axis=0) if len(chosen) else 1
        table[np.searchsorted(units, key)] = index
    return indices


def _statistical(lives: LifeSummary, age: Floats, km_per_day: float | None) -> Floats | None:
    """The type's P(L) at those ages."""
    if not lives.law or (lives.unit == "km" and not km_per_day):
        return None
    return lives.fitted.p(age * (km_per_day or 1) if lives.unit == "km" else age)


def _correlation(diagnostic: Floats, statistical: Floats | None) -> float | None:
    if statistical is None or min(np.ptp(diagnostic), np.ptp(statistical)) < 1e-6:
        return None
    return float(np.corrcoef(diagnostic, statistical)[0, 1])


def _diagnoses(tracks: list[Track]) -> tuple[Floats, Floats]:
    """The age and index of an even sample of diagnoses: a node's readings of one day."""
    parts = []
    for track in tracks:
        log, life = track.readings, track.life
        key = series_key(track.lives.node[life], np.floor(log.at))
        rows = np.flatnonzero(track.doubt == "")
        rows = rows[np.diff(key[rows], append=np.inf) != 0]
        parts.append(
            (key[rows], (track.use - _origins(track)[life])[rows], track.limits.condition(log.value[rows]))
        )
    key, age, index = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(key, kind="stable")
    starts = np.flatnonzero(np.diff(key[order], prepend=-np.inf))
    step = -(-len(starts) // SHOWN_DIAGNOSES)
    return np.maximum(age[order][starts][::step], 0), np.multiply.reduceat(index[order], starts)[::step]

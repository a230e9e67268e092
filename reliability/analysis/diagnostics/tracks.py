"""A parameter's readings, cut into lives at each renewal, screened, and fitted with a drift."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from reliability.analysis.diagnostics.renewals import between_renewals, renewals_of
from reliability.analysis.diagnostics.usage import Running, Usage, usual_running
from reliability.history import History, ParameterFacts, Readings
from reliability.methods.arrays import Flags, Floats, Ints, Rows, series_key
from reliability.methods.diagnostics.condition import Limits
from reliability.methods.diagnostics.drift import (
    FEWEST_READINGS,
    LONGEST_DAYS,
    Drifts,
    FleetDrift,
    fit_drifts,
    learn_drift,
    thinned,
)
from reliability.methods.diagnostics.wild import Screen, believe, learn_screen

# A drift counts once its speed is this many standard errors from none.
CLEAR_ERRORS = 2


class Norms(NamedTuple):
    """What the whole fleet teaches about a parameter. With these, one vehicle can be fitted on its own."""

    running: Running
    usual_value: float
    screen: Screen
    drift: FleetDrift

    @classmethod
    def stored(cls, data: dict[str, Any]) -> "Norms":
        return cls(
            Running(**data["running"]),
            data["usual_value"],
            Screen(**data["screen"]),
            FleetDrift(**data["drift"]),
        )


@dataclass(frozen=True)
class Lives(Rows):
    node: Ints
    # The renewals on each side: -inf with none on record, inf for the life that is running.
    renewed: Floats
    ended: Floats
    # Rows of the track's readings: the life's first and last, and the last that is believed, or -1.
    first: Ints
    last: Ints
    latest: Ints
    believed: Ints


@dataclass(frozen=True)
class Track:
    """`life`, `use`, `doubt` and `jumped` follow `readings`; `drifts`, `limit` and `state` follow `lives`."""

    facts: ParameterFacts
    limits: Limits
    norms: Norms
    usage: Usage
    readings: Readings
    life: Ints
    use: Floats
    # Why a reading is left out: "unit", "jump" or "limit". Empty if it is believed.
    doubt: Any
    jumped: Flags
    lives: Lives
    drifts: Drifts
    # In spans: the limit that the drift heads for.
    limit: Floats
    # "past_limit", "drifting", or why no life is estimated: "few", "flat", "improving", "idle", "no_limit".
    state: Any

    @property
    def running(self) -> Ints:
        return np.flatnonzero(np.isinf(self.lives.ended))

    def to_retake(self, life: int) -> str:
        """Why the life's last reading should be taken again; empty if it need not be."""
        last = self.lives.last[life]
        unconfirmed = self.state[life] != "past_limit" and self.limits.used(self.readings.value[last]) > 1
        return str(self.doubt[last]) or ("limit" if unconfirmed else "")


def limits_of(facts: Any) -> Limits:
    lower, upper = facts.lower_limit, facts.upper_limit
    return Limits(facts.nominal, -np.inf if lower is None else lower, np.inf if upper is None else upper)


def tracks_of(history: History, norms: dict[int, Norms] | None = None) -> list[Track]:
    """One for each parameter that has readings. `norms`, by parameter id, are learnt where not given."""
    measured = np.unique(history.readings.parameter).tolist()
    renewals = {type: renewals_of(history, type) for type in {history.parameters[p].type for p in measured}}
    tracks = []
    for parameter in measured:
        facts = history.parameters[parameter]
        log = history.readings.take(history.readings.parameter == parameter)
        tracks.append(_track(history, facts, log, renewals[facts.type], (norms or {}).get(facts.id)))
    return tracks


def _track(
    history: History, facts: ParameterFacts, log: Readings, renewals: tuple[Ints, Floats], norms: Norms | None
) -> Track:
    limits, node = limits_of(facts), history.node_index(facts.type, log.vehicle, log.position)
    passed, renewed, ended = between_renewals(log, node, limits.used(log.value) > 0.5, renewals)
    order = np.argsort(series_key(node + passed, log.at), kind="stable")
    log, node, renewed, ended = log.take(order), node[order], renewed[order], ended[order]
    starts = np.diff(node + passed[order], prepend=-1) != 0
    life, first = np.cumsum(starts) - 1, np.flatnonzero(starts)

    usage = Usage(history, norms.running if norms else usual_running(history))
    usual_value = norms.usual_value if norms else float(np.median(np.append(log.value, limits.nominal)))
    use, level, inside = usage.at(log.vehicle, log.at), limits.spans(log.value), limits.used(log.value) <= 1
    fair = np.flatnonzero(~limits.wrong_unit(log.value, usual_value) | log.confirmed)
    series = life[fair], use[fair], level[fair]
    screen = norms.screen if norms else learn_screen(*series)
    doubt, jumped = np.full(len(log), "unit", "U5"), np.zeros(len(log), bool)
    sound, jumped[fair] = believe(*series, log.confirmed[fair] | (not limits.given), inside[fair], screen)
    doubt[fair] = np.select([sound, inside[fair]], ["", "jump"], "limit")

    kept, latest = fair[sound], np.full(len(first), -1)
    np.maximum.at(latest, life[kept], kept)
    counts, last = np.bincount(life[kept], minlength=len(first)), np.r_[first[1:], len(log)] - 1
    lives = Lives(node[first], renewed[first], ended[first], first, last, latest, counts)
    points = thinned(life[kept], use[kept], level[kept], jumped[kept], len(lives))
    norms = norms or Norms(usage.running, usual_value, screen, learn_drift(points))
    drifts = fit_drifts(points, norms.drift)
    limit = limits.spans(np.where(drifts.speed > 0, limits.upper, limits.lower))
    track = Track(facts, limits, norms, usage, log, life, use, doubt, jumped, lives, drifts, limit, None)
    return replace(track, state=_states(track))


def _states(track: Track) -> Any:
    lives, drifts, limits = track.lives, track.drifts, track.limits
    kept = np.flatnonzero(track.doubt == "")
    # A reading taken again on the same day shows no more of the drift than the first.
    days = np.diff(series_key(track.life[kept], np.floor(track.readings.at[kept])), prepend=-np.inf) != 0
    fewest = FEWEST_READINGS - (track.norms.drift.speed is not None)
    few = np.bincount(track.life[kept], days, len(lives)) < fewest
    speed, pace = np.abs(drifts.speed), track.usage.pace(track.readings.vehicle[lives.first])
    unclear = speed < CLEAR_ERRORS * np.sqrt(drifts.speed_variance)
    returning = -drifts.level * np.sign(drifts.speed) > CLEAR_ERRORS * np.sqrt(track.norms.drift.noise)
    both_sides = np.isfinite([limits.lower, limits.upper]).all()
    way = np.abs(track.limit - drifts.level)
    causes = {
        "no_limit": np.full(len(lives), not limits.given),
        "past_limit": _past_limit(track, kept),
        "few": few,
        "flat": unclear,
        "improving": np.isinf(track.limit) | (returning & both_sides),
        "idle": (way <= speed * LONGEST_DAYS) & (way > speed * pace * LONGEST_DAYS),
        "drifting": way <= speed * pace * LONGEST_DAYS,
    }
    return np.select(list(causes.values()), list(causes), "flat")


def _past_limit(track: Track, kept: Ints) -> Flags:
    """The latest reading is past a limit, and a person, the reading before or the drift bears it out."""
    lives, limits = track.lives, track.limits
    beyond = np.append(limits.used(track.readings.value) > 1, False)
    previous = np.r_[-1, kept][np.searchsorted(kept, lives.latest)]
    twice = beyond[previous] & (lives.believed > 1)
    fitted = (limits.used(limits.value(track.drifts.level)) > 1) & (lives.believed > FEWEST_READINGS)
    return beyond[lives.latest] & (track.readings.confirmed[lives.latest] | twice | fitted)

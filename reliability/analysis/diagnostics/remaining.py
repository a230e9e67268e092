"""What the drifts say of the days ahead: R_p, remaining life, and when condition calls for work."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from reliability.analysis.diagnostics.tracks import Track
from reliability.analysis.types import TypeResult, return_shares
from reliability.history import History
from reliability.methods.arrays import Flags, Floats, Ints
from reliability.methods.curves import Curves
from reliability.methods.diagnostics.drift import Drifts, days_until

# Wear brings work forward once it takes this share of the risk that the node's group allows.
TELLING_SHARE = 0.1


@dataclass(frozen=True)
class Wear:
    """The running lives that head for a limit or are past one. `owner` indexes `nodes`, which is sorted."""

    nodes: Ints
    owner: Ints
    drifts: Drifts
    limit: Floats
    use_now: Floats
    pace: Floats
    pace_error: Floats
    past: Flags

    def each_inside(self, days: Any) -> Floats:
        """For each life, the probability of staying inside its limit for so many days."""
        inside = self.drifts.inside(self.use_now + self.pace * days, self.limit, self.pace_error * days)
        return np.where(self.past, 0, inside)

    def inside(self, days: Any) -> Floats:
        """R_p: the same for all the parameters of each of `nodes`."""
        chance = np.ones(len(self.nodes))
        np.multiply.at(chance, self.owner, self.each_inside(np.broadcast_to(days, chance.shape)[self.owner]))
        return chance


def wearing_lives(track: Track) -> Ints:
    return track.running[np.isin(track.state[track.running], ["drifting", "past_limit"])]


def wear_of(history: History, tracks: list[Track]) -> Wear:
    """Lives follow the tracks, and `wearing_lives` within each."""
    chosen = [(track, wearing_lives(track)) for track in tracks]

    def joined(column: Any, empty: Any = float) -> Any:
        return np.concatenate([np.zeros(0, empty), *(column(track)[lives] for track, lives in chosen)])

    def vehicles(track: Track) -> Ints:
        return track.readings.vehicle[track.lives.first]

    nodes, owner = np.unique(joined(lambda track: track.lives.node, int), return_inverse=True)
    return Wear(
        nodes,
        owner,
        Drifts(*(joined(lambda track, f=f: getattr(track.drifts, f.name)) for f in fields(Drifts))),
        limit=joined(lambda track: np.where(np.isinf(track.limit), 0, track.limit)),
        use_now=joined(lambda track: track.usage.at(vehicles(track), history.end)),
        pace=joined(lambda track: track.usage.pace(vehicles(track))),
        pace_error=joined(lambda track: track.usage.pace_error(vehicles(track))),
        past=joined(lambda track: track.state == "past_limit", bool),
    )


def remaining_days(chance: Any, count: int, confidence: float) -> Floats:
    """The median with its lower and upper bound (rows). A bound that is not in sight is inf."""
    tail = (1 - confidence) / 2
    return np.array([days_until(chance, level, count) for level in (0.5, 1 - tail, tail)])


class Sudden(NamedTuple):
    """What R_sudden rests on, and the level that the group requires: numbers, or one for each node."""

    failures_per_day: Any  # at the gaps on record
    type: Any
    since_service_days: Any
    level: Any

    def reliability(self, days: Any, curves: Curves) -> Floats:
        """R_sudden so many days from now, counted from the last service."""
        gap = self.since_service_days + days
        return np.exp(-self.failures_per_day * gap * curves.at(self.type, gap))


def sudden_risk(history: History, types: list[TypeResult], nodes: Ints, defects_per_day: Floats) -> Sudden:
    type, levels = (
        history.nodes.type[nodes],
        np.array([result.inspection.required_p for result in types]),
    )
    since = np.fmax(history.end - history.last_service[nodes], 0) if len(nodes) else np.zeros(0)
    return Sudden(defects_per_day[nodes] * return_shares(types)[type], type, since, levels[type])


def due_days(wear: Wear, sudden: Sudden, curves: Curves) -> Floats:
    """For each of `wear.nodes`, the days until R = R_sudden · R_p falls to its group's level.

    Where sudden defects alone use up the level, an inspection will restore R, and the day is that of R_p.
    """
    count = len(wear.nodes)
    together = days_until(
        lambda days: sudden.reliability(days, curves) * wear.inside(days), sudden.level, count
    )
    worn = 1 - wear.inside(np.where(np.isinf(together), 0, together))
    alone = days_until(wear.inside, sudden.level, count)
    return np.where(worn >= TELLING_SHARE * (1 - sudden.level), together, alone)

"""From a code's repeats to its episodes, and the days after each."""

from dataclasses import dataclass

import numpy as np

from reliability.methods.arrays import Flags, Floats, Ints, Rows, series_key

# Repeats no further apart than this are one episode.
REPEAT_DAYS = 1.5
# How long after an episode's last repeat a failure may still be put down to it. The records choose.
WINDOW_DAYS = (2.0, 4.0, 7.0, 14.0, 28.0)
# Failures are logged late, so a code that comes just before one is most likely the failure itself.
CLOCK_DOUBT_DAYS = 1 / 24
_INSTANT_DAYS = 1e-5


@dataclass(frozen=True)
class Episodes(Rows):
    """Of one code, sorted by vehicle and start."""

    vehicle: Ints
    start: Floats
    last: Floats  # the last moment at which the code is known to have been on


@dataclass(frozen=True)
class Events(Rows):
    """Sorted by vehicle and time."""

    vehicle: Ints
    at: Floats

    @classmethod
    def of(cls, vehicle: Ints, at: Floats) -> "Events":
        """Several at one moment on one vehicle are one event."""
        order = np.unique(series_key(vehicle, at), return_index=True)[1]
        return cls(vehicle[order], at[order])

    def count(self, vehicle: Ints, since: Floats, until: Floats) -> Ints:
        """Both ends are included."""
        keys = series_key(self.vehicle, self.at)
        first = np.searchsorted(keys, series_key(vehicle, since))
        return np.maximum(np.searchsorted(keys, series_key(vehicle, until), side="right") - first, 0)

    def next_after(self, vehicle: Ints, since: Floats) -> Floats:
        """Each vehicle's first event from that time on; inf with none."""
        row = np.searchsorted(series_key(self.vehicle, self.at), series_key(vehicle, since))
        return np.where(np.append(self.vehicle, -1)[row] == vehicle, np.append(self.at, 0)[row], np.inf)


def episodes_of(vehicle: Ints, at: Floats, ended: Floats) -> Episodes:
    """`ended` is NaN where the sender did not say."""
    if not len(at):
        return Episodes(vehicle, at, at)
    order = np.argsort(series_key(vehicle, at), kind="stable")
    vehicle, at, last = vehicle[order], at[order], np.fmax(at, ended)[order]
    reached = np.maximum.accumulate(series_key(vehicle, last))
    first = np.flatnonzero(np.r_[True, series_key(vehicle, at)[1:] > reached[:-1] + REPEAT_DAYS])
    return Episodes(vehicle[first], at[first], np.maximum.reduceat(last, first))


def is_untimed(at: Floats) -> Flags:
    return at % 1 == 0


def day_end(at: Floats) -> Floats:
    """An entry with no time may be of any hour, so this moves it to the last."""
    return np.where(is_untimed(at), at + 1 - _INSTANT_DAYS, at)


def surely_after(at: Floats) -> Floats:
    """From when an event is known to have come after an alert of that time."""
    return np.where(is_untimed(at), day_end(at), at + CLOCK_DOUBT_DAYS)


def echoes(episodes: Episodes, failures: Events) -> Flags:
    """Episodes that began with a failure, or in its wake."""
    return failures.count(episodes.vehicle, episodes.start - REPEAT_DAYS, surely_after(episodes.start)) > 0


def accompanied(episodes: Episodes, others: Episodes, window_days: float) -> Flags:
    """Episodes that began on the day of another code's, or within its window."""
    began = Events(others.vehicle, others.start)
    return began.count(episodes.vehicle, episodes.start - window_days, day_end(np.floor(episodes.start))) > 0


def watched_spans(episodes: Episodes, window_days: float) -> tuple[Floats, Floats]:
    """The time that each episode answers for. The vehicle's next episode takes over from it."""
    since = surely_after(episodes.start)
    followed = np.diff(episodes.vehicle, append=-1) == 0
    taken_over = np.where(followed, np.roll(since, -1) - _INSTANT_DAYS, np.inf)
    return since, np.minimum(surely_after(episodes.last) + window_days, taken_over)

"""A rough look at one code against every equipment type at once, to pick the pairs worth a close one."""

import numpy as np
from scipy.special import pdtrc

from reliability.methods.alerts.episodes import WINDOW_DAYS, Episodes, Events, surely_after, watched_spans
from reliability.methods.alerts.exposure import Exposure
from reliability.methods.arrays import Floats, Ints, series_key


class Screen:
    def __init__(self, events: Events, column: Ints, columns: int, exposure: Exposure) -> None:
        """Each event is counted in one column, such as that of its equipment type."""
        self._events, self._column, self._exposure = events, column, exposure
        self._keys = series_key(events.vehicle, events.at)
        self._counts = np.zeros((len(exposure.total), columns))
        np.add.at(self._counts, (events.vehicle, column), 1)

    def p_values(self, episodes: Episodes) -> Floats:
        """For each column, the least over the windows. Nothing is allowed for: they only order the pairs."""
        latest = np.searchsorted(series_key(episodes.vehicle, surely_after(episodes.start)), self._keys) - 1
        own = (latest >= 0) & (episodes.vehicle[latest] == self._events.vehicle)
        latest, at, column = latest[own], self._events.at[own], self._column[own]
        least = np.ones(self._counts.shape[1])
        for window in WINDOW_DAYS:
            since, until = watched_spans(episodes, window)
            hits = np.bincount(column[at <= until[latest]], minlength=len(least))
            expected = self._exposure.share(episodes.vehicle, since, until) @ self._counts
            least = np.where(hits > 0, np.minimum(least, pdtrc(np.maximum(hits - 1, 0), expected)), least)
        return least

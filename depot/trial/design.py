"""Before a trial: the vehicles' past, their pairs, and how long a gain will take to show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from depot.trial.stored import Candidates
from reliability.history import History
from reliability.methods.arrays import Flags, Ints
from reliability.methods.trial import OwnRates, draw_arms, matched_sets, months_to_show, own_rates

PAST_DAYS, PAST_PERIODS = 730, 4


def candidates_of(history: History, gain: float | None) -> Candidates:
    edges = np.linspace(max(history.start, history.end - PAST_DAYS), history.end, PAST_PERIODS + 1)
    log, vehicle = history.counted_incidents, np.flatnonzero(history.in_service)
    log = log.take(log.failure & (log.at >= edges[0]) & (log.at < history.end))
    failures = np.zeros((len(history.vehicles), PAST_PERIODS))
    np.add.at(failures, (log.vehicle, np.searchsorted(edges, log.at, "right") - 1), 1)
    model = history.vehicles.model[vehicle] + 1
    own = own_rates(failures[vehicle], history.exposed_days(vehicle[:, None], edges[:-1], edges[1:]), model)
    return {
        "id": history.vehicles.id[vehicle].tolist(),
        "model": model.tolist(),
        "rate": own.rate.tolist(),
        "variance": own.variance.tolist(),
        "clumping": own.clumping,
        "confidence": history.confidence,
        "gain": gain,
    }


@dataclass(frozen=True)
class Design:
    candidates: Candidates
    share: float  # of the vehicles that get the plan

    @cached_property
    def sets(self) -> Ints:
        return matched_sets(np.array(self.candidates["model"], np.int64), self._own.rate, self.share)

    @cached_property
    def _own(self) -> OwnRates:
        past = self.candidates
        return OwnRates(np.array(past["rate"]), np.array(past["variance"]), past["clumping"])

    def months(self, gain: float) -> int | None:
        return months_to_show(gain, self._own, self.sets, self.share, self.candidates["confidence"])

    def draw(self, seed: int) -> Flags:
        return draw_arms(self.sets, self.share, np.random.default_rng(seed))

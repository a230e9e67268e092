import numpy as np
import pytest

from reliability.history import History, Periods, TypeFacts, Vehicles


@pytest.mark.parametrize("seed", range(5))
def test_exposure_and_presence_agree_with_counting_days(seed):
    random, days = np.random.default_rng(seed), np.arange(130)
    vehicle, start = random.integers(0, 4, 12), random.integers(-10, 120, 12)
    end = np.r_[np.inf, start[1:] + random.integers(0, 30, 11)]
    fleet = Vehicles.of(
        id=range(5), entered=[np.nan, 20, np.nan, 0, 5], retired=[np.inf, 110, 70, np.inf, 90]
    )
    absences = Periods.of(vehicle=vehicle, start=start, end=end)
    history = History(10, 100, fleet, [TypeFacts(1, "door")], absences=absences)

    present = ~(fleet.entered[:, None] > days) & (fleet.retired[:, None] > days)
    for own, first, last in zip(vehicle, start, end, strict=True):
        present[own] &= (days < first) | (days >= last)
    assert (history.present(days) == present).all()
    assert history.exposed_days(np.arange(5)).tolist() == present[:, 10:100].sum(axis=1).tolist()
    assert history.exposed_days(np.arange(5), 30, 60).tolist() == present[:, 30:60].sum(axis=1).tolist()
    idle = history.idle
    assert ((np.diff(idle.vehicle) > 0) | (idle.start[1:] > idle.end[:-1])).all()

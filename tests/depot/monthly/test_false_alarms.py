from types import SimpleNamespace

import numpy as np
import pytest

from depot.monthly.results import month_change, trend


@pytest.mark.parametrize("judge", [month_change, trend])
@pytest.mark.parametrize("weather", [0, 0.15])
def test_a_year_of_readings_seldom_calls_a_steady_depot_changed(judge, weather):
    rng, alarmed, depots = np.random.default_rng(1), 0, 200
    for _ in range(depots):
        counts = rng.poisson(100 * rng.lognormal(0, weather, 36))
        months = [SimpleNamespace(failures=count, vehicle_days=3000, km=None) for count in counts]
        alarmed += any(judge(months[:end], 0.9).verdict != "unclear" for end in range(25, 37))
    assert alarmed <= 0.1 * depots

"""The closed loop with fault codes, at its smallest."""

from dataclasses import replace

import pytest

from depot.benchmarks.alert_loop import DEAF, SENSORS, _Depot, trial
from depot.simulation import FLEETS


@pytest.mark.parametrize(("sensors", "pairs"), [(SENSORS, 3), (DEAF, 0)])
def test_only_codes_that_mean_something_change_the_plan(sensors, pairs):
    result = trial(_Depot.of(replace(FLEETS["mixed"], vehicles=20), sensors, days=3, seed=1))
    assert (result.true_pairs, result.other_pairs) == (pairs, 0)
    assert (result.with_alerts != result.without) == bool(pairs)

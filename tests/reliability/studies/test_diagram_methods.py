import itertools
import math

import numpy as np
import pytest
from scipy import stats

from reliability.methods.availability.diagrams import Element, Group, evaluate
from reliability.methods.availability.measures import Flow, Measures
from reliability.methods.availability.voting import fleet_vote, peak_chance, resized, smallest_fleet


def unit(availability):
    return Element(Flow.of_availability(availability))


def whole(block):
    return evaluate(block).flows[0]


def test_the_trams_of_oradea():
    assert whole(Group(40, (unit(0.694),), 73)).up == pytest.approx(0.99702, abs=5e-6)
    assert peak_chance(40, np.array([73]), np.array([0.694])) == pytest.approx(0.99702, abs=5e-6)
    sizes = [smallest_fleet(40, target, np.array([73]), np.array([0.694])) for target in (0.98, 0.99)]
    assert sizes == [69, 71]


def test_the_trams_own_rates_give_less_than_the_published_availability():
    tram = Element(Flow.of_rates(0.031, 0.065))
    assert tram.flow.up == pytest.approx(0.67708, abs=5e-6)
    assert whole(Group(40, (tram,), 73)).up == pytest.approx(0.99240, abs=5e-6)


def test_three_of_five():
    assert whole(Group(3, (unit(0.9),), 5)).up == pytest.approx(0.99144)
    assert whole(Group(3, (unit(0.9),) * 5)).up == pytest.approx(0.99144)


def test_the_substations_of_oradea():
    chain = Group(2, (unit(0.95), unit(0.95)))
    substation = Group(4, (*[unit(0.99)] * 3, Group(1, (chain, chain))))
    assert whole(substation).up == pytest.approx(0.961075, abs=5e-7)
    assert whole(Group(4, (substation,), 5)).up == pytest.approx(0.985994, abs=5e-7)


def random_diagram(rng, size):
    if size == 1:
        return Element(Flow.of_rates(rng.uniform(0.01, 1), rng.uniform(0.2, 2)))
    count = int(rng.integers(2, min(size, 5) + 1))
    k = int(rng.integers(1, count + 1))
    if rng.random() < 0.3:
        return Group(k, (random_diagram(rng, size // count),), count)
    sizes = 1 + rng.multinomial(size - count, np.ones(count) / count)
    return Group(k, tuple(random_diagram(rng, part) for part in sizes))


def depth_first(block):
    return [block, *(inner for part in getattr(block, "parts", ()) for inner in depth_first(part))]


def units_of(block):
    if isinstance(block, Element):
        return [block]
    return [inner for part in block.parts * block.copies for inner in units_of(part)]


def works(block, states):
    if isinstance(block, Element):
        return next(states)
    return sum(works(part, states) for part in block.parts * block.copies) >= block.k


@pytest.mark.parametrize("seed", range(40))
def test_random_diagrams_agree_with_enumeration_of_their_states(seed):
    diagram = random_diagram(np.random.default_rng(seed), 9)
    units, result = units_of(diagram), evaluate(diagram)
    states = np.array(list(itertools.product([False, True], repeat=len(units))))
    up = works(diagram, iter(states.T))

    def chances(downs):
        return np.where(states, 1 - np.array(downs), downs).prod(axis=1)

    chance = chances([u.flow.down for u in units])
    assert result.flows[0].up == pytest.approx(chance[up].sum())
    assert result.flows[0].down == pytest.approx(chance[~up].sum())
    stops = 0
    for index, element in enumerate(units):
        broken = states & (np.arange(len(units)) != index)
        fatal = chance[up & ~works(diagram, iter(broken.T))].sum() / element.flow.up
        stops += fatal * element.flow.stops_per_hour
        place = [block is element for block in depth_first(diagram)].index(True)
        halved = chances([u.flow.down / 2 if u is element else u.flow.down for u in units])
        assert result.importance[place] == pytest.approx(fatal)
        assert result.gain[place] == pytest.approx(chance[~up].sum() - halved[~up].sum())
    assert result.flows[0].stops_per_hour == pytest.approx(stops)


def test_a_thousand_blocks_and_three_thousand_vehicles():
    assert whole(Group(1000, (unit(0.999),) * 1000)).up == pytest.approx(0.999**1000)
    assert whole(Group(500, (unit(0.5),) * 1000)).up == pytest.approx(stats.binom.sf(499, 1000, 0.5))
    expected = stats.binom.sf(1999, 3000, 0.67)
    assert whole(Group(2000, (unit(0.67),), 3000)).up == pytest.approx(expected)
    assert peak_chance(2000, np.array([1000, 2000]), np.array([0.67, 0.67])) == pytest.approx(expected)


def test_a_tiny_unavailability_is_not_lost():
    assert whole(Group(1, (unit(0.999),) * 10)).down == pytest.approx(1e-30, rel=1e-9, abs=0)


@pytest.mark.parametrize("availability", [0, 1])
def test_blocks_that_are_always_up_or_down(availability):
    measures = Measures(1, 1, 1, 1, 1)
    assert whole(Group(2, (unit(availability),), 3, measures)) == (availability, 1 - availability, 0)


def test_stops_are_unknown_where_a_block_gives_only_its_availability():
    assert whole(Group(2, (unit(0.9), Element(Flow.of_rates(1, 9))))).stops_per_year is None


def test_the_published_total_adds_the_unavailabilities_of_a_series():
    assert evaluate(Group(3, (unit(0.6),) * 3)).published_down == pytest.approx(1.2)


def test_a_mixed_fleet_is_a_vote_of_unlike_vehicles():
    vehicles, availability = np.array([3, 4]), np.array([0.6, 0.9])
    expected = evaluate(Group(5, (unit(0.6),) * 3 + (unit(0.9),) * 4))
    vote = fleet_vote(5, vehicles, availability)
    assert vote.up == pytest.approx(expected.flows[0].up)
    assert vote.decisive == pytest.approx(expected.importance[[1, 7]])


def test_a_resized_fleet_keeps_its_mix_and_no_model_shrinks():
    vehicles = np.array([10, 43, 0, 20, 1])
    fleets = np.array([resized(vehicles, size) for size in range(1, 200)])
    assert (fleets[73] == vehicles).all()
    assert (fleets.sum(axis=1) == np.arange(1, 200)).all()
    assert (np.diff(fleets, axis=0) >= 0).all()


def test_a_large_reserve_is_not_called_a_certainty():
    assert peak_chance(120, np.array([200]), np.array([0.97])) < 1


def test_no_fleet_is_enough_if_no_vehicle_is_ever_ready():
    assert smallest_fleet(3, 0.9, np.array([5]), np.array([0.0])) is None
    assert smallest_fleet(3, 0.9, np.array([5]), np.array([1.0])) == 3
    assert math.isclose(peak_chance(6, np.array([5]), np.array([1.0])), 0)

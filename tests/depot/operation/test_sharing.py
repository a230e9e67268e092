import numpy as np
import pytest
from filelock import FileLock

from depot.operation import sharing
from depot.operation.sharing import analyse_shared, join_in
from depot.simulation import make_world, simulate_history
from reliability.analysis.types import analyse_types
from reliability.storable import plain


@pytest.fixture(scope="module")
def history():
    rng = np.random.default_rng(1)
    return simulate_history(make_world(3, 0.5, 20_000, rng), rng, 14)


@pytest.fixture
def analysed(monkeypatch):
    """Replaces the analysis by a note of each call."""
    calls = []
    monkeypatch.setattr(sharing, "analyse_type", lambda history, type: calls.append(type) or {"type": type})
    return calls


def every_type(history):
    return [{"type": type} for type in range(len(history.types))]


def test_another_worker_gives_the_results_of_a_single_process(history):
    shared = analyse_shared(history, 1, lambda depot, offer, types: join_in(depot, offer))
    assert plain(shared) == plain(analyse_types(history))


def test_no_type_is_analysed_twice(history, analysed):
    shared = analyse_shared(history, 1, lambda depot, offer, types: join_in(depot, offer))
    assert shared == every_type(history)
    assert analysed == list(range(len(history.types)))


def test_the_owner_does_the_type_of_a_worker_that_hangs(history, analysed, monkeypatch):
    monkeypatch.setattr(sharing, "PATIENCE_SECONDS", 0.01)
    locks = []

    def invite(depot, offer, types):
        locks.append(FileLock(sharing._folder(depot, offer) / "3.lock"))
        locks[0].acquire()

    assert analyse_shared(history, 1, invite) == every_type(history)
    assert analysed[-1] == 3
    locks[0].release()


def test_a_late_worker_finds_nothing_and_nothing_is_left_behind(history, analysed, settings):
    left_by_a_killed_run = sharing._folder(1, "dead")
    left_by_a_killed_run.mkdir(parents=True)
    offers = []
    analyse_shared(history, 1, lambda depot, offer, types: offers.append(offer))
    join_in(1, offers[0])
    assert len(analysed) == len(history.types)
    assert list((settings.DEPOT_HOME / "runs").iterdir()) == []

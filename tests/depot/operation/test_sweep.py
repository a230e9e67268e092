import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Event

import pytest
from django.conf import settings
from django.db import connection
from django.db.models import F
from django.utils import timezone

from depot.operation import sweep as sweeping
from depot.operation import sweep_thread
from depot.operation.recompute import current_run, recompute, run_locked
from depot.operation.run_lock import run_lock
from depot.operation.sweep import catch_up, depots_to_sweep, retry_at
from fleet.models import Depot
from reliability import results
from reliability.analysis.types import analyse_types
from reliability.models import Result, Run
from reliability.results import close_abandoned_runs, latest_run, start_run
from tests.depot.operation.processes import PATIENCE_SECONDS, wait_for

pytestmark = pytest.mark.usefixtures("small_fleet")


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    monkeypatch.setattr(sweeping, "QUIET_SECONDS", 0)


def statuses(depot):
    return list(depot.runs.order_by("pk").values_list("status", flat=True))


def is_fresh(depot):
    depot.refresh_from_db()
    return (run := latest_run(depot)) and not run.is_behind


def in_thread(pool, work):
    def closing():
        try:
            return work()
        finally:
            connection.close()

    return pool.submit(closing)


def test_only_a_depot_that_is_behind_is_recomputed(depot, write):
    assert depots_to_sweep() == [depot.pk]
    assert [catch_up(depot.pk), catch_up(depot.pk), catch_up(depot.pk + 1)] == [True, False, False]
    assert depots_to_sweep() == []
    write("vehicles", {"number": "102"})
    assert depots_to_sweep() == [depot.pk]


def test_a_new_day_leads_to_a_run(depot, monkeypatch):
    first = recompute(depot)
    tomorrow = timezone.now() + timedelta(days=1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert catch_up(depot.pk)
    assert latest_run(depot).as_of == first.as_of + timedelta(days=1)


def test_a_burst_of_writes_leads_to_one_run(depot, write, monkeypatch):
    burst = [{"number": str(number)} for number in range(200, 205)]
    monkeypatch.setattr(sweeping, "LONGEST_WAIT_SECONDS", PATIENCE_SECONDS)
    monkeypatch.setattr(sweeping.time, "sleep", lambda seconds: burst and write("vehicles", burst.pop()))
    catch_up(depot.pk)
    assert [run.summary["vehicles"] for run in depot.runs.all()] == [6]


def test_writes_that_never_pause_do_not_hold_off_the_run(depot, monkeypatch):
    monkeypatch.setattr(sweeping, "LONGEST_WAIT_SECONDS", 0.05)
    monkeypatch.setattr(
        sweeping.time, "sleep", lambda seconds: Depot.objects.update(revision=F("revision") + 1)
    )
    assert catch_up(depot.pk)


def test_a_write_during_a_run_leaves_it_behind(depot, write):
    def analyse(history):
        write("vehicles", {"number": "102"})
        return analyse_types(history)

    catch_up(depot.pk, analyse)
    assert latest_run(depot).summary["vehicles"] == 1
    assert depots_to_sweep() == [depot.pk]


def test_a_failing_run_is_recorded_and_retried_ever_more_slowly(depot, write, broken_planner):
    waits = []
    for _ in range(11):
        assert not catch_up(depot.pk)
        assert depots_to_sweep() == []
        waits.append((retry_at(depot) - depot.runs.latest("pk").finished_at).total_seconds())
        depot.runs.update(finished_at=F("finished_at") - timedelta(hours=1))
    assert waits == [2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600]
    assert depot.runs.latest("pk").error.startswith("ZeroDivisionError: no <b>plan</b> today")
    assert not Result.objects.exists()

    catch_up(depot.pk)
    write("vehicles", {"number": "102"})
    assert depots_to_sweep() == [depot.pk]


def test_failures_never_push_out_the_published_run(depot, monkeypatch):
    monkeypatch.setattr(results, "RUNS_KEPT", 2)
    good = recompute(depot)
    for _ in range(4):
        with pytest.raises(ZeroDivisionError):
            run_locked(depot, lambda history: 1 / 0)
    assert statuses(depot) == ["published", "failed", "failed"]
    assert latest_run(depot) == good
    assert good.section("type")


def test_an_abandoned_run_is_closed_even_if_the_results_are_fresh(depot):
    recompute(depot)
    start_run(depot)
    assert depots_to_sweep() == [depot.pk]
    catch_up(depot.pk)
    assert statuses(depot) == ["published", "failed"]


def test_a_run_that_was_given_up_cannot_publish(depot):
    def analyse(history):
        close_abandoned_runs(depot)
        return analyse_types(history)

    assert not catch_up(depot.pk, analyse)
    assert statuses(depot) == ["failed"]
    assert not Result.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_two_runs_of_one_depot_take_turns_but_depots_do_not(depot):
    other, inside, go_on = Depot.objects.create(code="other"), Event(), Event()

    def slow(history):
        inside.set()
        assert go_on.wait(PATIENCE_SECONDS)
        return analyse_types(history)

    with ThreadPoolExecutor() as pool:
        first = in_thread(pool, lambda: catch_up(depot.pk, slow))
        assert inside.wait(PATIENCE_SECONDS)
        reader = in_thread(pool, lambda: current_run(Depot.objects.get(pk=depot.pk)))
        meanwhile = catch_up(depot.pk), catch_up(other.pk), statuses(depot)
        go_on.set()
    assert meanwhile == (False, True, ["running"])
    assert first.result()
    assert list(depot.runs.all()) == [reader.result()]


@pytest.mark.skipif(connection.vendor != "sqlite", reason="the stack's tests kill a holder on PostgreSQL")
def test_a_killed_holder_leaves_no_lock(depot):
    hold = "import filelock, sys; lock = filelock.FileLock(sys.argv[1]); lock.acquire(); print(); input()"
    command = [sys.executable, "-uc", hold, settings.DEPOT_HOME / f"run-{depot.pk}.lock"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with run_lock(depot.pk, wait=False) as held:
            holder.kill()
    assert not held
    assert catch_up(depot.pk)


@pytest.mark.django_db(transaction=True)
def test_a_write_wakes_the_thread(depot, write, monkeypatch):
    monkeypatch.setattr(sweep_thread, "POLL_SECONDS", 10 * PATIENCE_SECONDS)
    with sweep_thread.sweeping():
        wait_for(lambda: is_fresh(depot), "the first run")
        write("vehicles", {"number": "102"})
        wait_for(lambda: is_fresh(depot), "the second run")
    assert statuses(depot) == [Run.Status.PUBLISHED] * 2


@pytest.mark.django_db(transaction=True)
def test_the_thread_outlives_an_error(depot, monkeypatch):
    rounds = iter([lambda: 1 / 0])
    monkeypatch.setattr(sweep_thread, "depots_to_sweep", lambda: next(rounds, depots_to_sweep)())
    monkeypatch.setattr(sweep_thread, "PAUSE_AFTER_ERROR_SECONDS", 0)
    with sweep_thread.sweeping():
        assert wait_for(lambda: is_fresh(depot), "a run")

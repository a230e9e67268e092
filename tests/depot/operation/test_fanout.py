from datetime import timedelta

import pytest
from django.db.models import F

from depot.operation import fanout, sweep
from depot.operation.fanout import fit_type, join, open_run
from depot.operation.recompute import current_run, recompute
from depot.simulation import fill_depot
from fleet.models import EquipmentType
from reliability.models import Result
from reliability.results import latest_run, type_results

FAILURE = {"vehicle": "101", "equipment": "TM", "date": "2025-04-01", "kind": "failure"}


@pytest.fixture(autouse=True)
def fresh_process(monkeypatch):
    monkeypatch.setattr(sweep, "QUIET_SECONDS", 0)
    fanout._history.cache_clear()


def fanned_out(depot):
    run = open_run(depot.pk)
    for pk in EquipmentType.objects.values_list("pk", flat=True):
        fit_type(run.pk, pk)
    return run


def stored(run):
    return {(row.section, row.subject_id): row.data for row in run.results.all()}


def test_shared_fits_give_the_results_of_a_single_process(depot, monkeypatch):
    fill_depot(depot, 4, years=2)
    run = fanned_out(depot)
    with monkeypatch.context() as patch:
        patch.setattr(fanout, "analyse_type", None)
        assert join(run.pk, depot.pk)
    assert latest_run(depot).is_final
    assert stored(latest_run(depot)) == stored(recompute(depot))


@pytest.mark.usefixtures("small_fleet")
class TestAccidents:
    def test_a_stalled_run_is_joined_with_what_is_there(self, depot):
        run = open_run(depot.pk)
        fit_type(run.pk, EquipmentType.objects.first().pk)
        assert (open_run(depot.pk), latest_run(depot)) == (None, None)
        depot.runs.update(progress_at=F("progress_at") - timedelta(seconds=11))
        assert open_run(depot.pk) is None
        assert latest_run(depot) == run
        assert len(type_results(run)) == 2

    def test_steps_that_come_twice_or_late_change_nothing(self, depot):
        run, kind = fanned_out(depot), EquipmentType.objects.first()
        fit_type(run.pk, kind.pk)
        assert [join(run.pk, depot.pk), join(run.pk, depot.pk)] == [True, False]
        fit_type(run.pk, kind.pk)
        assert not Result.objects.filter(section=fanout.FITS).exists()

    def test_a_record_written_meanwhile_is_counted_and_fitted_next_time(self, depot, write):
        run = fanned_out(depot)
        write("incidents", FAILURE)
        join(run.pk, depot.pk)
        shown = latest_run(depot)
        assert (shown.is_behind, shown.provisional) == (False, True)
        assert sum(result.rates.failures for result in type_results(shown).values()) == 1
        assert sweep.depots_to_sweep() == [depot.pk]
        assert current_run(depot).is_final

    def test_a_type_changed_meanwhile_is_fitted_again(self, depot, write):
        run = fanned_out(depot)
        write("equipment", {"code": "TM", "name": "Motor", "group": 1}, {"code": "NEW"})
        join(run.pk, depot.pk)
        assert latest_run(depot).is_final
        types = {result.code: result for result in type_results(run).values()}
        assert (len(types), types["TM"].name, types["TM"].inspection.group) == (3, "Motor", 1)

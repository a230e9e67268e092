import pytest
from django.db.models import F

from fleet.compiled import Compiled
from fleet.models import Depot, Incident


@pytest.fixture
def other(depot, write):
    other = Depot.objects.create(code="other")
    for each in (depot, other):
        write("vehicles", {"number": "101", "in_service_from": "2020-01-01"}, to=each)
        write("equipment", {"code": "TM"}, to=each)
        row = {"vehicle": "101", "equipment": "TM", "kind": "fault", "deferred": each is depot}
        notes = {"2025-03-01": "it's 100%s", "2025-03-02": "7"}
        write("incidents", *(row | {"date": day, "note": note} for day, note in notes.items()), to=each)
    return other


@pytest.mark.parametrize("columns", [(), ("at", "deferred", "vehicle__in_service_from", "position")])
def test_it_gives_what_the_queryset_gives_for_each_value(depot, other, columns):
    def build(note, depot_id, columns):
        found = Incident.objects.filter(depot=depot_id, kind="fault", note=note, vehicle__depot=F("depot"))
        return found.values_list(*columns) if columns else found

    def cells(rows):
        return rows if columns else [vars(row) | {"_state": row._state.adding} for row in rows]

    compiled = Compiled(build)
    for values, count in {("7", depot.pk): 1, ("it's 100%s", other.pk): 1, ("fault", depot.pk): 0}.items():
        found = compiled(*values, columns=columns)
        assert len(found) == count
        assert repr(cells(found)) == repr(cells(list(build(*values, columns))))


def test_a_value_that_the_query_reworks_is_not_silently_fixed(depot):
    with pytest.raises(AssertionError):
        Compiled(lambda pk: Depot.objects.filter(pk=pk + 1))(depot.pk)

import pytest

from depot.workshop import orders
from depot.workshop.models import JobReport
from depot.workshop.orders import JobEntry
from fleet.errors import Refused
from fleet.models import Incident, Reading, Service


@pytest.fixture
def order(yard):
    return yard.release("101", 0)


def report(yard, order, code, outcome, who="ana", **entry):
    job = order.jobs.get(equipment__code=code, incident_id=None)
    return yard.do(orders.record_job, job.pk, JobEntry(outcome, **entry), who=who)


def test_closing_writes_what_was_reported_under_the_mechanics_name(yard, order):
    report(yard, order, "BR", "done", minutes=25, action="adjustment")
    report(yard, order, "DR", "not_done", note="No parts")
    order.refresh_from_db()
    yard.close(order)
    written = Service.objects.filter(order=order.pk).values_list("equipment__code", "action", "done_by")
    assert list(written) == [("BR", "adjustment", "ana")]


def test_an_entry_sent_again_changes_nothing_even_after_the_closing(yard, order):
    entry = {"note": "Loose belt", "found": "repair"}
    report(yard, order, "DR", "found", **entry)
    order.refresh_from_db()
    yard.close(order)
    revision = yard.depot.revision
    report(yard, order, "DR", "found", **entry)
    assert (yard.depot.revision, Incident.objects.count()) == (revision, 1)
    with pytest.raises(orders.Conflict, match="closed this work order"):
        report(yard, order, "DR", "not_done")


def test_a_newer_entry_corrects_the_logs_unless_its_sender_has_not_seen_the_last(yard, order):
    report(yard, order, "BR", "found", note="Cracked", readings={"PAD": 9})
    assert (Incident.objects.get().under_repair, Reading.objects.get().value) == (True, 9)
    report(yard, order, "BR", "found", note="Cracked hose", readings={"PAD": 8})
    assert (Incident.objects.get().note, Reading.objects.get().value) == ("Cracked hose", 8)
    with pytest.raises(orders.Conflict, match="ana has reported this job meanwhile"):
        report(yard, order, "BR", "done", who="boris", seen="")
    report(yard, order, "BR", "done", seen=JobReport.objects.get().version)
    assert (JobReport.objects.get().outcome, Incident.objects.count(), Reading.objects.count()) == (
        "done",
        0,
        0,
    )


@pytest.mark.parametrize(
    ("code", "outcome", "entry", "field"),
    [
        ("BR", "maybe", {}, "outcome"),
        ("BR", "done", {"minutes": -5}, "minutes"),
        ("BR", "found", {}, "note"),
        ("BR", "found", {"note": "Leak", "found": "deferred"}, "deferred"),
        ("BR", "done", {"readings": {"PAD": "thin"}}, "readings.PAD"),
        ("DR", "done", {"readings": {"PAD": 9}}, "readings.PAD.parameter"),
    ],
)
def test_a_bad_entry_names_its_field(yard, order, code, outcome, entry, field):
    with pytest.raises(Refused) as refusal:
        report(yard, order, code, outcome, **entry)
    assert refusal.value.field == field
    assert not JobReport.objects.exists()

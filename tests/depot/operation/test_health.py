from datetime import UTC, date, datetime, timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from depot.operation.freshness import behind_since
from depot.operation.recompute import recompute
from fleet.models import Depot
from reliability.models import Run

pytestmark = pytest.mark.usefixtures("small_fleet")


def test_it_needs_no_login(client, depot):
    recompute(depot)
    results = {"behind": 0, "behind_seconds": 0, "failing": 0}
    expected = {"status": "ok", "database": "ok", "broker": "unused", "disk": "ok", "results": results}
    assert client.get("/healthz").json() == expected


def test_the_lag_counts_from_the_first_write_that_was_missed(client, depot, write, monkeypatch):
    depot.as_of = date(2025, 6, 1)
    depot.save()
    recompute(depot)
    write("vehicles", {"number": "102"})
    write("vehicles", {"number": "103"})
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    assert client.get("/healthz").json()["status"] == "ok"
    depot.changes.filter(revision__lt=depot.revision).update(at=now - timedelta(hours=2))
    depot.changes.filter(revision=depot.revision - 1).update(at=now - timedelta(minutes=10))
    reply = client.get("/healthz")
    assert (reply.status_code, reply.json()["status"]) == (200, "degraded")
    assert reply.json()["results"] == {"behind": 1, "behind_seconds": 600, "failing": 0}


def test_a_missed_day_counts_from_the_depots_midnight():
    depot = Depot.objects.create(code="west", time_zone="America/Toronto")
    run = Run(depot=depot, revision=0, started_at=datetime(2025, 7, 2, 1, tzinfo=UTC))
    assert behind_since(depot, run) == datetime(2025, 7, 2, 4, tzinfo=UTC)


def test_a_failed_run_degrades_it(client, depot, broken_planner):
    with pytest.raises(ZeroDivisionError):
        recompute(depot)
    health = client.get("/healthz").json()
    assert (health["status"], health["results"]["failing"]) == ("degraded", 1)


def test_a_lost_database_is_a_503(client, monkeypatch):
    def lost(depot):
        raise OperationalError("connection to secret-host failed")

    monkeypatch.setattr("depot.operation.health.latest_run", lost)
    reply = client.get("/healthz")
    assert reply.status_code == 503
    assert reply.json() == {
        "status": "down",
        "database": "down",
        "broker": "unused",
        "disk": "ok",
        "results": None,
    }

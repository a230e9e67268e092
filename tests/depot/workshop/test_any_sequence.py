"""Whatever people do, and in whatever order, no unsafe vehicle is ready and none is held without a reason."""

import os
from collections import Counter
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from depot.workshop import holds, orders
from depot.workshop.dispatch import availability_by_day
from depot.workshop.models import Clearance, OrderJob, WorkOrder
from fleet.errors import Refused
from fleet.models import Change, EquipmentType, Incident, Reading
from fleet.records import EQUIPMENT, INCIDENTS, KINDS, READINGS, changing, delete, read_rows, save

GOOD = "Valve changed, brake test passed"
DISPATCHER, PLANNER, MECHANIC = "dispatcher-main", "planner-main", "mechanic-main"
people = st.sampled_from([PLANNER, DISPATCHER])
reasons = st.sampled_from([GOOD, GOOD, "x"])
vehicles, types = st.sampled_from(["101", "102"]), st.sampled_from(["BR", "DR"])
picks = st.integers(0, 5)
corrections = st.sampled_from(
    [
        None,
        {"under_repair": False},
        {"under_repair": True, "downtime_minutes": None},
        {"deferred": True},
        {"downtime_minutes": 5},
        {"equipment": "BR"},
        {"equipment": "DR"},
        {"vehicle": "101"},
        {"vehicle": "102"},
    ]
)


def pick(rows, index):
    rows = list(rows.order_by("-pk"))
    return rows[index % len(rows)]


def unsafe():
    """By key, the vehicle of each open safety defect, read from the log alone."""
    types = [kind.pk for kind in EquipmentType.objects.all() if kind.group == 1 or kind.safety_related]
    found = Incident.objects.filter(equipment__in=types).exclude(under_repair=False, deferred=False)
    return dict(found.values_list("pk", "vehicle"))


def with_status(status):
    return WorkOrder.objects.filter(status=status)


class Floor(RuleBasedStateMachine):
    def __init__(self, yard, board, done, start, monkeypatch):
        super().__init__()
        self.yard, self.board, self.done = yard, board, done
        self.start = transaction.savepoint()
        self.authors, self.overruled, self.clock = {}, set(), start - timedelta(hours=5)
        # The same steps must meet the same times, or Hypothesis cannot replay them.
        self.now = start
        monkeypatch.setattr(timezone, "now", lambda: self.now)

    def teardown(self):
        try:
            self.the_board_gives_each_reason()
        finally:
            transaction.savepoint_rollback(self.start)

    def act(self, who, service, *args, signed=False):
        """As a page does. A safety defect may end only by a planner's reason, or as its author's slip."""
        before, self.now = unsafe(), self.now + timedelta(seconds=0.4)
        try:
            with changing(self.yard.depot, who, Change.Source.FORM) as batch:
                service(batch, *args)
        except Refused:
            assert unsafe() == before
            return False
        stored = set(Incident.objects.values_list("pk", flat=True))
        for pk in before.keys() - unsafe().keys():
            slip = who in (PLANNER, self.authors[pk]) and not signed
            retyped = not Incident.objects.filter(pk=pk, under_repair=False, deferred=False).exists()
            assert (who == PLANNER and signed == GOOD) or (slip and retyped)
        self.authors = {pk: self.authors.get(pk, who) for pk in stored}
        self.done[service.__name__] += 1
        return True

    def moment(self):
        self.clock += timedelta(minutes=3)
        return self.clock

    def logs(self):
        depot = self.yard.depot
        return [[r | {"revision": 0} for r in read_rows(depot, k)] for k in KINDS.values() if k.is_log]

    @initialize(code=types, cleared=st.booleans())
    def begin_with_work_in_hand(self, code, cleared):
        self.issue("101", 0)
        self.log(DISPATCHER, "101", "DR", "under_repair")
        self.defer(DISPATCHER, 0)
        self.log(DISPATCHER, "102", code, "under_repair")
        if cleared:
            self.clear(PLANNER, "102", GOOD)

    @rule(who=people, number=vehicles, code=types, state=st.sampled_from(["under_repair", "deferred"]))
    def log(self, who, number, code, state):
        row = {"vehicle": number, "equipment": code, "kind": "fault", "date": self.moment(), state: True}
        self.act(who, holds.log_incident, row)

    @rule(number=vehicles, value=st.sampled_from([2, 9]))
    def measure(self, number, value):
        row = {"vehicle": number, "parameter": "PAD", "date": self.moment(), "value": value}
        self.act(DISPATCHER, save, READINGS, row)

    @precondition(lambda self: Incident.objects.exists())
    @rule(who=people, index=picks)
    def defer(self, who, index):
        self.act(who, holds.defer, pick(Incident.objects, index).pk)

    @precondition(lambda self: Incident.objects.exists())
    @rule(who=people, index=picks, reason=reasons)
    def mark_repaired(self, who, index, reason):
        self.act(who, holds.mark_repaired, pick(Incident.objects, index).pk, "repair", reason, signed=reason)

    @precondition(lambda self: Incident.objects.exists())
    @rule(who=people, index=picks, change=corrections)
    def correct(self, who, index, change):
        pk = pick(Incident.objects, index).pk
        self.act(who, *((save, INCIDENTS, change) if change else (delete, INCIDENTS)), pk)

    @precondition(lambda self: Reading.objects.exists())
    @rule(who=people, index=picks, value=st.sampled_from([2, 9]))
    def correct_a_reading(self, who, index, value):
        self.act(who, save, READINGS, {"value": value}, pick(Reading.objects, index).pk)

    @rule(safety=st.booleans())
    def correct_the_catalogue(self, safety):
        self.act(PLANNER, save, EQUIPMENT, {"code": "DR", "safety_related": safety})

    @rule(number=vehicles, days=st.integers(0, 1))
    def issue(self, number, days):
        job = orders.NewJob("DR", action="repair" if days else "")
        self.act(PLANNER, orders.create, self.yard.pk[number], self.yard.day(days), [job])

    @precondition(lambda self: with_status("released").exists())
    @rule(index=picks, code=types, found=st.sampled_from(["", "open", "repair", "deferred"]))
    def report(self, index, code, found):
        entry = orders.JobEntry("found" if found else "done", note="Worn", found=found, equipment=code)
        job = pick(OrderJob.objects.filter(order__status="released"), index)
        self.act(MECHANIC, orders.record_job, job.pk, entry)

    @precondition(lambda self: with_status("released").exists())
    @rule(who=people, index=picks, reason=reasons, only_first=st.booleans(), back=st.booleans())
    def close(self, who, index, reason, only_first, back):
        order, before = pick(with_status("released"), index), self.logs() if back else None
        jobs = [orders.JobDone(order.jobs.first().pk)] if only_first else None
        closing = orders.Closing(jobs, note=reason)
        if self.act(who, orders.close, order.pk, order.revision, closing, signed=reason) and back:
            order.refresh_from_db()
            assert self.act(PLANNER, orders.reopen, order.pk, order.revision)
            assert self.logs() == before

    @precondition(lambda self: with_status("closed").exists())
    @rule(index=picks)
    def reopen(self, index):
        order = pick(with_status("closed"), index)
        self.act(PLANNER, orders.reopen, order.pk, order.revision)

    @precondition(lambda self: with_status("released").exists())
    @rule(index=picks)
    def cancel(self, index):
        order = pick(with_status("released"), index)
        self.act(PLANNER, orders.cancel, order.pk, order.revision)

    @rule(who=people, number=vehicles, reason=reasons)
    def clear(self, who, number, reason):
        pk = self.yard.pk[number]
        seen = [hold.key for each in self.today().kept_in if each.vehicle_id == pk for hold in each.holds]
        if self.act(who, holds.release_vehicle, pk, reason, seen) and (who, reason) == (PLANNER, GOOD):
            self.overruled |= {(defect, pk) for defect, vehicle in unsafe().items() if vehicle == pk}

    def today(self):
        return availability_by_day(self.yard.depot, self.yard.run)[0]

    @invariant()
    def ready_means_safe_or_overruled_and_held_means_a_reason(self):
        today, defects = self.today(), unsafe()
        for pk, vehicle in defects.items():
            if vehicle in today.ready_vehicles:
                assert (pk, vehicle) in self.overruled and Clearance.objects.get(vehicle=vehicle).safety
                self.done["out on a clearance"] += 1
        holding = dict(Incident.objects.filter(under_repair=True).values_list("pk", "vehicle")) | defects
        held = {each.vehicle_id for each in today.standings if each.holds}
        assert held == set(holding.values())
        jobs = OrderJob.objects.filter(order__status="released", done="").exclude(incident_id=None)
        ordered = Counter(jobs.values_list("incident_id", flat=True))
        assert ordered.keys() >= holding.keys() and set(ordered.values()) <= {1}

    def the_board_gives_each_reason(self):
        shown = self.board.get("/").text.partition('id="held"')[2].partition("</section>")[0]
        for standing in self.today().kept_in:
            assert all(hold.text in shown for hold in standing.holds)


def test_any_sequence_keeps_the_promises(yard, member, client_as, monkeypatch):
    for role in ("planner", "dispatcher", "mechanic"):
        member(role)
    board, done, start = client_as("viewer"), Counter(), timezone.now()
    length = settings(max_examples=12 * int(os.environ.get("DEPOT_FUZZ", "1")), stateful_step_count=25)
    run_state_machine_as_test(lambda: Floor(yard, board, done, start, monkeypatch), settings=length)
    assert done.keys() >= {"log_incident", "defer", "create", "close", "reopen", "save", "out on a clearance"}

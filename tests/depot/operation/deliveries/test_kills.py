"""Every event arrives, under one id, whichever process is killed."""

import re
import time
from collections import defaultdict
from datetime import date

import pytest

from tests.depot.operation.processes import Process, environment, request, run, wait_for
from tests.depot.operation.stack import Stack

pytestmark = pytest.mark.services


def breakdown(number):
    return {
        "vehicle": number,
        "equipment": "T0",
        "date": str(date.today()),
        "kind": "failure",
        "under_repair": True,
    }


def ids_by_held_vehicle(receiver, secret):
    ids = defaultdict(set)
    for message in receiver.of("vehicle.held"):
        ids[message.verified(secret)["data"]["vehicle"]].add(message.id)
    return ids


def seconds_until(condition):
    start = time.monotonic()
    wait_for(condition, "the messages")
    return round(time.monotonic() - start, 1)


@pytest.fixture
def stack(postgres, tmp_path):
    stack = Stack(postgres, tmp_path, "deliveries")
    try:
        stack.set_up()
        yield stack
    finally:
        for process in stack.processes:
            process.stop()


def test_in_production(stack, new_receiver, record_property):
    receiver, numbers = new_receiver(), ["web", "courier", "redis"]
    secret = run("depot", "webhook", "add", receiver.url, env=stack.env("web")).stdout.decode().strip()
    assert stack.api("vehicles/", [{"number": number} for number in numbers])[0] == 201
    for number in numbers:
        assert stack.api("incidents/", breakdown(number))[0] == 201
        getattr(stack, number).stop()
        stack.start()
    tried = "SELECT message_id FROM deliveries_delivery WHERE event = 'vehicle.held' AND attempts > 0"
    stored = wait_for(lambda: len(ids := stack.sql(tried)) == 3 and ids, "an attempt at each")
    # Now the courier dies with a message handed over, but not yet answered; and Redis loses its tasks.
    receiver.may_answer.clear()
    receiver.start()
    cut_short = wait_for(lambda: receiver.messages, "an attempt")[0].id
    stack.courier.stop()
    stack.redis.stop()
    receiver.may_answer.set()
    stack.sql("UPDATE deliveries_delivery SET due_at = now() WHERE due_at IS NOT NULL RETURNING id")
    stack.start()
    waiting = "SELECT id FROM deliveries_delivery WHERE due_at IS NOT NULL"
    record_property("seconds after the restart", seconds_until(lambda: not stack.sql(waiting)))
    ids = ids_by_held_vehicle(receiver, secret)
    assert set(ids) == set(numbers) and sorted(id for own in ids.values() for id in own) == sorted(stored)
    assert [message.id for message in receiver.messages].count(cut_short) == 2
    assert receiver.of("plan.published")
    assert not any(secret[6:] in process.output for process in stack.processes)


def test_embedded(tmp_path, new_receiver, record_property):
    receiver, env = new_receiver(), environment(DEPOT_HOME=tmp_path, DEPOT_LOG_LEVEL="debug")
    secret = run("depot", "webhook", "add", receiver.url, env=env).stdout.decode().strip()
    token = run("depot", "token", "test", "--role", "admin", env=env).stdout.decode().strip()
    server = Process(["depot", "serve", "--port", "0"], tmp_path / "serve.log", env=env)
    try:
        server.start()
        address = wait_for(lambda: re.search(r"http://127\.0\.0\.1:\d+/", server.output), "the server")[0]
        writes = {"vehicles": {"number": "7"}, "equipment": {"code": "T0"}, "incidents": breakdown("7")}
        for kind, row in writes.items():
            assert request(f"{address}api/v1/{kind}/", row, Authorization=f"Bearer {token}")[0] == 201
        server.stop()
        receiver.start()
        server.start()
        record_property("seconds after the restart", seconds_until(lambda: receiver.of("vehicle.held")))
    finally:
        server.stop()
    assert {number: len(ids) for number, ids in ids_by_held_vehicle(receiver, secret).items()} == {"7": 1}
    assert secret[6:] not in server.output

"""Eight clients on real connections, while the sweep recomputes."""

import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import requests

from depot.operation import recompute
from depot.operation.sweep_thread import sweeping
from fleet.models import Incident, OdometerReading, Reading
from reliability.results import latest_run

CLIENTS, ROUNDS, BATCH = 8, 3, 60


def test_eight_clients_with_retries_get_no_error_and_no_duplicate(
    live_server, api, catalogue, depot, monkeypatch
):
    computing, writing, together = Event(), Event(), Barrier(CLIENTS)
    publish = recompute.publish

    def publish_among_writes(*args):
        computing.set()
        writing.wait(60)
        publish(*args)

    def client(number):
        def post(kind, body, **headers):
            headers["Authorization"] = f"Bearer {api.secret}"
            return requests.post(f"{live_server.url}/api/v1/{kind}/", json=body, headers=headers, timeout=60)

        answers = []
        for turn in range(ROUNDS):
            entry = {"vehicle": "102", "date": f"2025-03-{turn + 1:02}"}
            own = [entry | {"parameter": "R", "time": f"0{number}:{n:02}", "value": n} for n in range(BATCH)]
            together.wait(60)
            # All eight send the same incident and the same keyed request; each sends its own batch twice.
            answers += [
                ("shared", post("incidents", entry | {"id": turn, "equipment": "TM", "kind": "failure"})),
                ("keyed", post("odometer", entry | {"odometer": turn}, **{"Idempotency-Key": str(turn)})),
                ("batch", post("readings", own)),
                ("retry", post("readings", own)),
            ]
            writing.set()
        return answers

    monkeypatch.setattr(recompute, "publish", publish_among_writes)
    with sweeping(), ThreadPoolExecutor(CLIENTS) as pool:
        assert computing.wait(60)
        answers = [answer for answers in pool.map(client, range(CLIENTS)) for answer in answers]
        depot.refresh_from_db()
        deadline = time.monotonic() + 60
        while not (run := latest_run(depot)) or run.is_behind:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def statuses(name):
        return sorted(response.status_code for sent, response in answers if sent == name)

    assert statuses("shared") == [200] * ROUNDS * (CLIENTS - 1) + [201] * ROUNDS
    assert statuses("keyed") == statuses("batch") == [201] * ROUNDS * CLIENTS
    assert statuses("retry") == [200] * ROUNDS * CLIENTS
    assert sum("Idempotent-Replayed" in response.headers for _, response in answers) == ROUNDS * (CLIENTS - 1)
    counts = [model.objects.count() for model in (Incident, OdometerReading, Reading)]
    assert counts == [ROUNDS, ROUNDS, ROUNDS * CLIENTS * BATCH]
    assert set(depot.runs.values_list("status", flat=True)) == {"published"}
    assert sorted(depot.changes.values_list("revision", flat=True)) == list(range(1, depot.revision + 1))

"""Real servers on the released database, while connections drop, an import runs or the disk fills."""

import gzip
import json
import resource
import socket
import sqlite3
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from itertools import islice

import pytest

from depot.operation.write_queue import PLACES
from tests.depot.operation.processes import (
    PATIENCE_SECONDS,
    ROOT,
    Process,
    environment,
    free_port,
    request,
    run,
    wait_for,
)
from tests.depot.releases.observing import TOKEN

pytestmark = pytest.mark.services
STORED = ROOT / "tests/depot/releases/0.1.0/depot.sqlite3.gz"
COMMANDS = {
    "waitress": "depot serve --port {port}",
    "gunicorn": "gunicorn depot.wsgi --bind 127.0.0.1:{port} --threads 8",
}


class Server(Process):
    def __init__(self, name, home):
        self.name, self.port, self.database = name, free_port(), home / "depot.sqlite3"
        self.database.write_bytes(gzip.decompress(STORED.read_bytes()))
        env = environment(DEPOT_HOME=home, HOME=home)
        if name == "gunicorn":
            run("depot", "prepare", env=env)
        command = COMMANDS[name].format(port=self.port).split()
        super().__init__(command, home / "server.log", self._is_settled, env=env, cwd=home)

    def _is_settled(self):
        health = self.health()
        return health and (self.name == "gunicorn" or not health["results"]["behind"])

    def health(self):
        return request(f"http://127.0.0.1:{self.port}/healthz")[1]

    def api(self, route, body=None, **headers):
        url = f"http://127.0.0.1:{self.port}/api/v1/{route}"
        return request(url, body, Authorization=f"Bearer {TOKEN}", **headers)

    def send_cut(self, route, body, sent_bytes, key):
        """Promises the whole body, sends a part, and waits until the server has done with it."""
        content = json.dumps(body).encode()
        head = (
            f"POST /api/v1/{route} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n"
            f"Idempotency-Key: {key}\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(content)}\r\n\r\n"
        )
        with socket.create_connection(("127.0.0.1", self.port), PATIENCE_SECONDS) as client:
            client.sendall(head.encode() + content[:sent_bytes])
            client.shutdown(socket.SHUT_WR)
            return client.makefile("rb").read()


@pytest.fixture(scope="module", params=COMMANDS)
def server(request, tmp_path_factory):
    server = Server(request.param, tmp_path_factory.mktemp(request.param))
    try:
        yield server.start()
    finally:
        server.stop()


def test_a_cut_request_closes_nothing_and_its_retry_works(server):
    order = server.api("visits/?status=released")[1]["results"][-1]
    route, report = f"visits/{order['id']}/close/", {"jobs": [{"id": order["jobs"][0]["id"]}]}
    for sent_bytes in (0, 5):
        answer = server.send_cut(route, report, sent_bytes, "closing")
        assert server.api(f"visits/{order['id']}/")[1]["status"] == "released"
        # waitress drops such a request itself.
        assert not answer or b"Only a part of the request arrived" in answer
    status, closed = server.api(route, report, **{"Idempotency-Key": "closing"})
    assert (status, [bool(job["done"]) for job in closed["jobs"][:2]]) == (200, [True, False])


def test_reads_go_on_while_twelve_writers_meet_an_import(server):
    def write(number):
        return server.api("vehicles/", {"number": f"new {number}"})

    with ThreadPoolExecutor(12) as pool, closing(sqlite3.connect(server.database, 60)) as importer:
        importer.execute("BEGIN IMMEDIATE")
        writes = [pool.submit(write, number) for number in range(12)]
        for surplus in islice(as_completed(writes, timeout=30), 12 - PLACES):
            status, problem = surplus.result()
            assert (status, "such as an import" in problem["detail"]) == (503, True)
        assert server.health()["database"] == "ok"
        assert server.api("vehicles/")[0] == 200
    assert [each.result()[0] for each in writes].count(201) == PLACES
    assert sorted(write(number)[0] for number in range(12)) == [200] * PLACES + [201] * (12 - PLACES)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_degrades_it_and_reads_work(server):
    if server.name == "gunicorn":
        pytest.skip("gunicorn's database is on another server's disk")
    wait_for(server.ready, "the sweep")
    room = resource.prlimit(server.running.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.running.pid, resource.RLIMIT_FSIZE, (0, room[1]))
    health = server.health()
    assert (health["status"], health["disk"]) == ("degraded", "full")
    assert server.api("incidents/")[1]["count"] > 0
    status, problem = server.api("vehicles/", {"number": "no room"})
    assert (status, "disk is full" in problem["detail"]) == (503, True)
    resource.prlimit(server.running.pid, resource.RLIMIT_FSIZE, room)
    assert server.health()["disk"] == "ok"
    assert server.api("vehicles/", {"number": "no room"})[0] == 201

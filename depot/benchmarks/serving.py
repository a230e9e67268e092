"""A real server on loopback, and a client of its API."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from typing import Any, NamedTuple

from django.conf import settings

from depot.accounts.tokens import issue_token
from fleet.access import Role
from fleet.models import Depot

LONGEST_WAIT_SECONDS = 300


class Server(NamedTuple):
    port: int
    pid: int


class Sender:
    def __init__(self, port: int, depot: Depot) -> None:
        self.link = HTTPConnection("127.0.0.1", port, timeout=LONGEST_WAIT_SECONDS)
        token = issue_token(depot, "bench", Role.DISPATCHER, "bench")
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def add(self, kind: str, body: str) -> Any:
        self.link.request("POST", f"/api/v1/{kind}/", body, self.headers)
        response = self.link.getresponse()
        answer = json.load(response)
        if response.status != 201 or answer.get("added") != answer.get("read"):
            raise RuntimeError(f"Not every record was added: {str(answer)[:500]}")
        return answer

    def read(self, path: str) -> Any:
        self.link.request("GET", f"/api/v1/{path}", headers=self.headers)
        return json.load(self.link.getresponse())


@contextmanager
def served(database_url: str) -> Iterator[int]:
    """`depot serve` in a process of its own. Yields its port."""
    with serving(database_url, "depot.cli") as server:
        yield server.port


@contextmanager
def serving(database_url: str, program: str) -> Iterator[Server]:
    """Runs that module's `main`."""
    with tempfile.TemporaryDirectory(prefix="depot-bench-") as home:
        own = {"DEPOT_HOME": home, "DATABASE_URL": database_url, "DJANGO_SETTINGS_MODULE": "depot.settings"}
        # So that it knows a login made here.
        own["SECRET_KEY"] = settings.SECRET_KEY
        server = subprocess.Popen(
            [
                sys.executable,
                "-c",
                f"import django; django.setup(); from {program} import main; main()",
                "serve",
                "--port",
                "0",
            ],
            env=os.environ | own | {"REDIS_URL": "", "DEPOT_HTTPS": "", "DEPOT_API_RATE_LIMIT": "1000000"},
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        try:
            for line in server.stdout or ():
                if address := re.search(r"http://127\.0\.0\.1:(\d+)/", line):
                    yield Server(int(address[1]), server.pid)
                    return
            raise RuntimeError("The server did not start")
        finally:
            if sys.platform == "win32":
                server.kill()
            else:
                # Its background processes too, or PostgreSQL would not drop their database.
                os.killpg(server.pid, signal.SIGKILL)
            server.communicate()

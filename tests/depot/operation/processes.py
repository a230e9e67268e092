"""Real processes for tests: each in its own group, on a free loopback port, and awaited by condition."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError

import psycopg
import pytest
import redis

ROOT = Path(__file__).parents[3]
PATIENCE_SECONDS = 180
INHERITED = ("HOME", "LANG", "TMPDIR", "LD_LIBRARY_PATH")
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def environment(**variables):
    """Nothing of the developer's own installation leaks in."""
    return {
        **{name: os.environ[name] for name in INHERITED if name in os.environ},
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT),
        "OPENBLAS_NUM_THREADS": "1",
        **{name: str(value) for name, value in variables.items()},
    }


def run(*command, env, status=0, input=b""):
    done = subprocess.run(
        list(map(str, command)), env=env, input=input, capture_output=True, timeout=PATIENCE_SECONDS
    )
    assert done.returncode == status, done.stderr.decode()
    return done


def request(url, body=None, **headers):
    """The status and the body; the status is None if no answer came."""
    data = None if body is None else json.dumps(body).encode()
    call = urllib.request.Request(url, data, {"Content-Type": "application/json", **headers})
    try:
        try:
            reply = _direct.open(call, timeout=PATIENCE_SECONDS)
        except HTTPError as refusal:
            reply = refusal
        with reply:
            return reply.status, json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read()
    except (OSError, HTTPException):
        return None, None


class Process:
    def __init__(self, command, log, ready=lambda: True, **options):
        self.command, self.log, self.ready, self.options = list(map(str, command)), log, ready, options
        self.running = None

    @property
    def output(self):
        return self.log.read_text()

    def start(self):
        if self.running is None:
            with self.log.open("a") as log:
                self.running = subprocess.Popen(
                    self.command, stdout=log, stderr=log, start_new_session=True, **self.options
                )
        wait_for(self._is_ready, f"{self.log.stem} to start")
        return self

    def _is_ready(self):
        assert self.running.poll() is None, self.output
        return self.ready()

    def stop(self, by=signal.SIGKILL):
        if self.running:
            with suppress(ProcessLookupError):
                os.killpg(self.running.pid, by)
            self.running.wait(PATIENCE_SECONDS)
            self.running = None


def program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return shutil.which(name) or (debian and debian[-1]) or pytest.skip(f"{name} is not installed")


class Postgres(Process):
    """A server of the tests' own, which they may crash."""

    password = "p@ss/word of the tests"

    def __init__(self):
        initdb, server = program("initdb"), program("postgres")
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="depot-postgres-"))
        # The server refuses to run as root.
        options = {"cwd": self.folder, "env": environment(), "user": "nobody" if os.geteuid() == 0 else None}
        if options["user"]:
            shutil.chown(self.folder, options["user"])
        (self.folder / "password").write_text(self.password)
        (self.folder / "password").chmod(0o644)
        create = [initdb, "-D", "data", "-U", "depot", "-A", "password", "--pwfile=password", "-E", "UTF8"]
        subprocess.run([*create, "--no-sync", "--no-locale"], check=True, capture_output=True, **options)
        command = [server, "-D", "data", "-h", "127.0.0.1", "-p", self.port, "-k", "", "-c", "fsync=off"]
        super().__init__(command, self.folder / "postgres.log", self._answers, **options)

    def connect(self, database):
        return psycopg.connect(self.url(database), password=self.password, autocommit=True)

    def url(self, database):
        return f"postgres://depot@127.0.0.1:{self.port}/{database}"

    def create_database(self, name):
        with self.connect("postgres") as connection:
            connection.execute(f"CREATE DATABASE {name}")

    def stop(self, by=signal.SIGQUIT):
        """With no checkpoint, so that the next start recovers as from a crash."""
        super().stop(by)

    def _answers(self):
        with suppress(psycopg.OperationalError), self.connect("postgres"):
            return True


class Redis(Process):
    def __init__(self, command, folder):
        self.port = free_port()
        self.client = redis.Redis("127.0.0.1", self.port, retry=None)
        command = [program(command[0]), *command[1:], "--bind", "127.0.0.1", "--port", self.port]
        super().__init__(command, folder / "redis.log", self._answers, cwd=folder)

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()

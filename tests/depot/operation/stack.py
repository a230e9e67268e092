"""The services of docker-compose.yml as plain processes: its own commands, with loopback addresses."""

import re
from contextlib import contextmanager
from datetime import date, timedelta

import httpx
import yaml

from tests.depot.operation.processes import (
    ROOT,
    Process,
    Redis,
    environment,
    free_port,
    request,
    run,
    wait_for,
)

COMPOSE_FILE = ROOT / "docker-compose.yml"
APPLICATIONS = ("web", "worker", "quick", "courier", "beat")
TYPES = [f"T{number}" for number in range(12)]


def compose_services(variables, addresses):
    def fill(match):
        name, kind, default = match.groups()
        return "$" if name is None else variables[name] if kind == "?" else variables.get(name, default)

    text = re.sub(r"\$\$|\$\{(\w+):([-?])([^}]*)\}", fill, COMPOSE_FILE.read_text())
    for inside, outside in addresses.items():
        text = text.replace(inside, outside)
    return yaml.safe_load(text)["services"]


def failure(id):
    """The same id always gives the same record."""
    number = sum(id.encode())
    return {
        "id": id,
        "vehicle": "101",
        "equipment": TYPES[number % len(TYPES)],
        "date": str(date.today() - timedelta(2 + number % 20)),
        "kind": "failure",
    }


class Stack:
    def __init__(self, postgres, folder, database="depot"):
        variables = {"POSTGRES_PASSWORD": postgres.password, "DEPOT_HTTPS": "false", "WEB_PROCESSES": "1"}
        self.postgres, self.database, self.folder = postgres, database, folder
        self.redis = Redis(compose_services(variables, {})["redis"]["command"], folder)
        self.address = f"127.0.0.1:{free_port()}"
        addresses = {
            "postgres:5432/depot": f"127.0.0.1:{postgres.port}/{database}",
            "redis:6379": f"127.0.0.1:{self.redis.port}",
            "127.0.0.1:8000": self.address,
            "0.0.0.0:8000": self.address,
        }
        self.services = compose_services(variables, addresses)
        self.web, self.worker, self.quick, self.courier, self.beat = (
            Process(self.services[name]["command"], folder / f"{name}.log", env=self.env(name), cwd=folder)
            for name in APPLICATIONS
        )
        self.web.ready = lambda: self.health()[0] == 200
        self.processes = [self.redis, self.web, self.worker, self.quick, self.courier, self.beat]
        self.acknowledged = set()

    def env(self, service):
        """As in containers, each has a folder of its own."""
        settings = self.services[service]["environment"] | {"DEPOT_HOME": self.folder / service}
        home = {"HOME": self.folder}
        return environment(
            **home, **{name: "" if value is None else value for name, value in settings.items()}
        )

    def start(self):
        for process in (self.postgres, *self.processes):
            process.start()

    def set_up(self):
        self.postgres.create_database(self.database)
        self.start()
        self.token = (
            run("depot", "token", "test", "--role", "admin", env=self.env("web")).stdout.decode().strip()
        )
        assert self.api("vehicles/", {"number": "101"})[0] == 201
        assert self.api("equipment/", [{"code": code} for code in TYPES])[0] == 201
        # A quick run counts only within the last full run's window, so this one opens it wide enough.
        oldest = failure("oldest") | {"date": str(date.today() - timedelta(22))}
        assert self.api("incidents/", oldest)[0] == 201
        self.acknowledged.add("oldest")

    def browser(self):
        """A planner who has logged in."""
        password = run("depot", "user", "planner", "--role", "planner", env=self.env("web")).stdout.decode()
        client = httpx.Client(
            base_url=f"http://{self.address}", follow_redirects=True, trust_env=False, timeout=180
        )
        client.get("/login/")
        login = {"username": "planner", "password": password.strip()}
        client.post("/login/", data=login, headers={"X-CSRFToken": client.cookies["csrftoken"]})
        client.headers["X-CSRFToken"] = client.cookies["csrftoken"]
        return client

    def health(self):
        return request(f"http://{self.address}/healthz")

    def api(self, path, body=None):
        return request(f"http://{self.address}/api/v1/{path}", body, Authorization=f"Bearer {self.token}")

    def post(self, *ids):
        status, _ = self.api("incidents/", [failure(id) for id in ids])
        if status in (200, 201):
            self.acknowledged.update(ids)
        return status

    def sql(self, query, *values):
        with self.postgres.connect(self.database) as connection:
            return [row[0] for row in connection.execute(query, values)]

    @contextmanager
    def holding_writes_to(self, table):
        """Stops a process at a known step. Yields the wait for it to get there."""
        blocked = "SELECT pid FROM pg_locks WHERE NOT granted AND relation = %s::regclass"
        connection = self.postgres.connect(self.database)
        try:
            connection.execute(f"BEGIN; LOCK TABLE {table} IN SHARE MODE")
            yield lambda: wait_for(lambda: self.sql(blocked, table), f"a write to {table}")
        finally:
            connection.close()

    def shown(self):
        """The rates report, checked to be whole and to match the records of its revision."""
        status, report = self.api("reports/rates/")
        if status != 200:
            return None
        if report["run"]:
            revision = report["revision"]
            types, incidents = (
                self.sql(f"SELECT count(*) FROM {table} WHERE added_revision <= %s", revision)[0]
                for table in ("fleet_equipmenttype", "fleet_incident")
            )
            assert len(report["results"]) == types
            assert sum(row["failures"] for row in report["results"]) == incidents
        return report

    def caught_up(self):
        """Waits for fresh results, and checks that each acknowledged record is there exactly once."""
        report = wait_for(
            lambda: (r := self.shown()) and not r["behind"] and not r["provisional"] and r,
            "the results to catch up",
        )
        assert sorted(self.sql("SELECT external_id FROM fleet_incident")) == sorted(self.acknowledged)
        overlaps = """SELECT a.id FROM reliability_run a JOIN reliability_run b
            ON a.id < b.id AND b.started_at < coalesce(a.finished_at, 'infinity')
            WHERE a.base_id IS NULL AND b.base_id IS NULL"""
        assert self.sql(overlaps) == []
        return report

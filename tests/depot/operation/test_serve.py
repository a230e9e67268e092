import re
import signal
import socket

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.core.management.base import CommandError
from django.test import RequestFactory

from depot.operation.first_login import first_logins
from fleet.models import Depot
from tests.depot.operation.processes import Process, environment, request, run, wait_for


def test_a_depot_filled_by_commands_gets_one_first_login(depot, small_fleet):
    Depot.objects.create(code="demo", simulated=True)
    [notice] = first_logins()
    username, password = re.search(r"Login: (.+)\nPassword: (.+)", notice).groups()
    user = authenticate(RequestFactory().post("/"), username=username, password=password)
    assert [(m.depot, m.role) for m in user.memberships.all()] == [(depot, "admin")]
    assert first_logins() == []


def test_a_first_login_never_resets_someone_elses_password(depot):
    someone = User.objects.create_user("admin", password="their own")
    assert "Login: admin-main\n" in first_logins()[0]
    someone.refresh_from_db()
    assert someone.check_password("their own")


@pytest.mark.parametrize("name", ["serve", "demo"])
def test_a_port_in_use_is_reported_before_anything_is_made(command, name):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"Port {port} is in use"):
            command(name, "--port", port)
    assert not User.objects.exists()


def test_an_impossible_port(command):
    with pytest.raises(CommandError, match="--port: Must lie between"):
        command("serve", "--port", 70000)


@pytest.mark.services
def test_the_server_follows_the_writes_of_other_commands_and_stops_cleanly(tmp_path):
    env = environment(DEPOT_HOME=tmp_path, DEPOT_LOG_LEVEL="info")
    # A shell that starts the tests in the background makes them, and their children, ignore Ctrl+C.
    server = Process(
        ["depot", "serve", "--port", "0"],
        tmp_path / "serve.log",
        lambda: "Ctrl+C" in server.output,
        env=env,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        address = re.search(r"http://127\.0\.0\.1:\d+/", server.start().output)[0]
        assert "Password: " in server.output
        assert request(f"{address}static/css/depot.css")[0] == 200
        run("depot", "configure", "horizon_days=14", env=env)
        wait_for(lambda: "Recomputed depot main at revision 1 " in server.output, "the sweep")
        assert request(f"{address}healthz")[1]["results"]["behind"] == 0
        server.stop(signal.SIGINT)
    finally:
        server.stop()
    assert "Traceback" not in server.output

import re
import shutil
import socket
import ssl
from contextlib import suppress
from threading import Thread

import pytest
import yaml
from django.core.exceptions import ImproperlyConfigured
from kombu import Connection
from redis import RedisError

from depot import environment as reading
from depot.home import stored_secret_key
from depot.operation.checks import check_deployment, check_settings
from tests.depot.operation.processes import ROOT, environment, run
from tests.depot.operation.stack import APPLICATIONS, COMPOSE_FILE, compose_services
from tests.depot.releases.surface import documented_variables

SETTINGS_SOURCE = "".join(
    (ROOT / f"depot/{name}.py").read_text() for name in ("settings", "environment", "home")
)


@pytest.mark.skipif(not shutil.which("docker-compose"), reason="docker-compose is not installed")
def test_the_compose_file_is_valid_and_has_no_default_password(tmp_path):
    config = ["docker-compose", "--file", shutil.copy(COMPOSE_FILE, tmp_path), "config"]
    assert b"POSTGRES_PASSWORD" in run(*config, env=environment(), status=1).stderr
    services = yaml.safe_load(run(*config, env=environment(POSTGRES_PASSWORD="x")).stdout)["services"]
    assert set(services) == {"postgres", "redis", "web", "worker", "quick", "courier", "beat"}
    assert all("healthcheck" in service for service in services.values())
    assert [name for name in services if "volumes" in services[name]] == ["postgres", "web"]


def test_compose_passes_on_every_variable_of_the_manual():
    read = re.findall(r'(?:environment\.\w+|text|environ\.get)\("([A-Z_]+)"', SETTINGS_SOURCE)
    assert set(read) == set(documented_variables())
    # DEPOT_HOME is where the containers' volume is mounted.
    given = {name: f"my-{name}" for name in read if name != "DEPOT_HOME"}
    services = compose_services(given | {"POSTGRES_PASSWORD": "x"}, {})
    for name in APPLICATIONS:
        assert given.items() <= services[name]["environment"].items()


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
@pytest.mark.parametrize(
    ("host", "trusted", "connects"),
    [("127.0.0.1", True, True), ("127.0.0.1", False, False), ("localhost", True, False)],
    ids=["trusted", "unknown issuer", "another name"],
)
def test_rediss_verifies_the_certificate(monkeypatch, tmp_path, host, trusted, connects):
    certificate, key, heard = tmp_path / "certificate.pem", tmp_path / "key.pem", []
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext"
    run(*make.split(), "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key, env=environment())
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    def listen():
        with listener, suppress(OSError), context.wrap_socket(listener.accept()[0], server_side=True) as peer:
            heard.append(peer.recv(100))

    listener = socket.create_server(("127.0.0.1", 0))
    query = f"?ssl_ca_certs={certificate}" if trusted else ""
    monkeypatch.setenv("REDIS_URL", f"rediss://:secret@{host}:{listener.getsockname()[1]}/0{query}")
    server = Thread(target=listen, daemon=True)
    server.start()
    with Connection(reading.redis_url()) as broker, pytest.raises(RedisError):
        broker.channel()
    server.join(30)
    assert any(heard) == connects


def test_the_production_settings_pass_the_deployment_checks(tmp_path):
    addresses = {
        "@postgres:5432": "@127.0.0.1:1",
        "//redis:6379": "//127.0.0.1:1",
        ": /data": f": {tmp_path}",
    }
    settings = compose_services({"POSTGRES_PASSWORD": "x"}, addresses)["web"]["environment"]
    env = environment(**{name: value for name, value in settings.items() if value is not None})
    done = run("depot", "check", "--deploy", "--fail-level", "WARNING", env=env)
    assert b"no issues (0 silenced)" in done.stdout


def test_checks_say_how_to_mend_a_setting(settings):
    assert check_settings() == []
    settings.ALLOWED_HOSTS = ["https://depot.example.org", "depot:8000", "[::1]", ".example.org"]
    problems = check_settings() + check_deployment()
    assert [problem.id for problem in problems] == ["depot.E002", "depot.E002", "depot.W002", "depot.W003"]
    assert all(problem.hint for problem in problems)


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://depot:secret@host/depot", reading.database),
        ("DATABASE_URL", "postgres://depot:secret@host", reading.database),
        ("DATABASE_URL", "postgres://depot:secret@host:port/depot", reading.database),
        ("REDIS_URL", "host:6379", lambda home: reading.redis_url()),
        ("DEPOT_HTTPS", "ture", lambda home: reading.flag("DEPOT_HTTPS")),
        ("LIMIT", "many", lambda home: reading.count("LIMIT", 1)),
    ],
)
def test_a_bad_variable_is_named_and_no_password_is_echoed(monkeypatch, tmp_path, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(tmp_path)
    assert "secret" not in str(refusal.value)


def test_sqlite_named_by_url_still_queues_its_writers(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/other.sqlite3")
    assert reading.database(tmp_path)["OPTIONS"]["transaction_mode"] == "IMMEDIATE"


def test_each_installation_makes_and_keeps_its_own_secret_key(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")
    assert stored_secret_key(one) == stored_secret_key(one) != stored_secret_key(other)
    assert (one / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("path", ["/login/", "/no-such-page/"])
def test_pages_may_run_only_the_products_own_scripts(client, db, path):
    policy = client.get(path).headers["Content-Security-Policy"].split("; ")
    assert {"default-src 'self'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)

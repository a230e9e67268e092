import io
import os
import shutil
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connections
from django.test import Client
from hypothesis import HealthCheck, settings

from depot.accounts.models import Membership
from fleet.models import Change, Depot
from fleet.records import KINDS, changing, save_all

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

PASSWORD = "a long test password"
# The shell takes half the time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
SLOW_KINDS = ("browser", "exhaustive", "services")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    # Lets `-m database` pick the tests whose result can depend on the database.
    for item in items:
        if {"db", "transactional_db", "live_server"} & set(item.fixturenames) or item.get_closest_marker(
            "django_db"
        ):
            item.add_marker("database")
    yield
    # Slow files first, so that no worker is left alone with one at the end.
    slow = {item.path for item in items if any(map(item.get_closest_marker, SLOW_KINDS))}
    items.sort(key=lambda item: item.path not in slow)


@pytest.fixture
def depot(db):
    return Depot.objects.create(code="main")


@pytest.fixture
def write(depot):
    """write("vehicles", {"number": "101"}, ...) stores rows through the record services."""

    def write(kind, *rows, to=depot):
        with changing(to, "test", Change.Source.COMMAND) as batch:
            save_all(batch, KINDS[kind], rows)

    return write


@pytest.fixture
def member(depot):
    """member("planner") is a user with that role, and the password PASSWORD."""

    def member(role, of=depot):
        user = User.objects.filter(username=f"{role}-{of.code}").first()
        if user is None:
            user = User.objects.create_user(f"{role}-{of.code}", password=PASSWORD)
            Membership.objects.create(user=user, depot=of, role=role)
        return user

    return member


@pytest.fixture
def client_as(member, depot):
    def client_as(role, of=depot):
        client = Client()
        client.force_login(member(role, of))
        return client

    return client_as


@pytest.fixture
def command(db):
    """command("report", "rates") returns standard output; standard error is left in `command.notes`."""

    def command(*args):
        out, err = io.StringIO(), io.StringIO()
        try:
            call_command(*map(str, args), stdout=out, stderr=err)
        finally:
            command.output, command.notes = out.getvalue(), err.getvalue()
        return command.output

    return command


@pytest.fixture
def demo(depot):
    """`depot`, filled with a small simulated fleet and recomputed."""
    from depot.operation.recompute import recompute
    from depot.simulation import fill_depot

    fill_depot(depot, vehicles=6, years=1, seed=1)
    recompute(depot)
    return depot


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("DEPOT_REFERENCE_DATA")
    if not folder:
        pytest.skip("DEPOT_REFERENCE_DATA does not name the folder of public reference data")
    return Path(folder)


@pytest.fixture
def page(live_server):
    """A Chromium page on the live server. Any console error or request to another host fails the test."""
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    problems = []
    # Playwright's event loop makes Django take the test's own queries for asynchronous ones.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-gpu", "--disable-quic"]
        )
        page = browser.new_page(base_url=live_server.url, viewport={"width": 1440, "height": 900})
        page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
        page.on("console", lambda line: line.type == "error" and problems.append(f"{page.url}: {line.text}"))
        own = (live_server.url, "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
        yield page
        browser.close()
        # Queries made inside that loop got a connection of their own.
        connections.close_all()
    assert problems == []


@pytest.fixture
def sweep(transactional_db):
    """The embedded server's sweep, for the length of a test: writes lead to new runs unaided."""
    from depot.operation.sweep_thread import sweeping

    with sweeping():
        yield


@pytest.fixture
def log_in(page, member):
    def log_in(role):
        username = member(role).username
        page.goto("/login/")
        page.fill("[name=username]", username)
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")

    return log_in

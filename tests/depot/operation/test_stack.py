"""The production stack on real processes, and what happens when each of them dies."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.depot.operation.processes import run, wait_for
from tests.depot.operation.stack import Stack, failure

pytestmark = pytest.mark.services


@pytest.fixture(scope="module")
def started(postgres, tmp_path_factory):
    stack = Stack(postgres, tmp_path_factory.mktemp("stack"))
    try:
        stack.set_up()
        yield stack
    finally:
        for process in stack.processes:
            process.stop()


@pytest.fixture
def stack(started):
    started.start()
    started.caught_up()
    yield started
    # Shown by pytest if the test has failed.
    for process in started.processes:
        print(process.log.stem, process.output[-3000:], sep="\n")


def test_a_posted_failure_is_published_by_a_worker(stack):
    before = stack.shown()
    assert stack.post("first") == 201
    after = stack.caught_up()
    assert after["revision"] == before["revision"] + 1
    wait_for(lambda: f"depot main at revision {after['revision']} " in stack.worker.output, "the log line")
    results = {"behind": 0, "behind_seconds": 0, "failing": 0}
    parts = {"database": "ok", "broker": "ok", "disk": "ok"}
    assert stack.health() == (200, {"status": "ok", **parts, "results": results})
    assert stack.web.output.count("Password: ") == 1


def test_the_types_are_fitted_by_tasks_of_their_own(stack):
    assert stack.post("fanned out") == 201
    run_id = stack.caught_up()["run"]
    assert stack.sql("SELECT progress_at IS NOT NULL FROM reliability_run WHERE id = %s", run_id) == [True]
    assert "Traceback" not in stack.worker.output


@pytest.mark.parametrize("service", ["web", "worker", "beat"])
def test_the_health_check_of_each_container_passes(stack, service):
    wait_for((stack.folder / "beat" / "last-beat").exists, "beat's first message")
    kind, *command = stack.services[service]["healthcheck"]["test"]
    run(*(["sh", "-c"] if kind == "CMD-SHELL" else []), *command, env=stack.env(service))


def test_a_worker_killed_in_the_middle_of_a_fan_out(stack):
    before = stack.shown()
    with stack.holding_writes_to("reliability_result") as reached:
        assert stack.post("before the kill") == 201
        reached()
        wait_for(lambda: stack.sql("SELECT id FROM reliability_run WHERE status = 'running'"), "the fan-out")
        stack.worker.stop()
        assert stack.shown() == before | {"behind": True}
    stack.worker.start()
    stack.caught_up()


def test_a_worker_killed_in_the_middle_of_an_import(stack):
    ids = [f"imported-{item}" for item in range(300)]
    rows = [failure(ids[0]), *(failure(id).values() for id in ids)]
    planner = stack.browser()
    files = {"files": ("log.csv", "\n".join(map(",".join, rows)))}
    page = planner.post("/import/", data={"kind": "incidents"}, files=files).url.path.removesuffix("columns/")

    def finished():
        wait_for(lambda: not planner.get(f"{page}progress/").json()["running"], "the import")
        return planner.get(page).text

    planner.post(f"{page}words/")
    assert "Load the file" in finished()
    # Raising the depot's revision is a load's last step: by then the rows are in.
    with stack.holding_writes_to("fleet_depot") as reached:
        planner.post(page)
        reached()
        wait_for(lambda: planner.get(f"{page}progress/").json()["share"], "the progress to show")
        stack.worker.stop()
    stack.redis.client.flushall()
    assert not stack.sql("SELECT id FROM fleet_incident WHERE external_id = ANY(%s)", ids)
    shutil.rmtree(stack.folder / "worker")
    stack.worker.start()
    # With nobody looking at the page, it is the sweep that asks again.
    wait_for(lambda: stack.sql("SELECT id FROM fleet_change WHERE source = 'import'"), "the second attempt")
    assert "The file is loaded." in finished()
    stack.acknowledged.update(ids)
    stack.caught_up()


def test_requests_are_counted_in_redis(stack):
    stack.redis.client.flushall()
    wait_for(lambda: stack.api("") and stack.redis.client.keys("depot:requests:*"), "a count")
    (key, *_next_minute) = stack.redis.client.keys("depot:requests:*")
    assert 0 < stack.redis.client.ttl(key) <= 120
    assert stack.sql("SELECT used_at > now() - interval '2 minutes' FROM accounts_token") == [True]

    def refused():
        for key in stack.redis.client.keys("depot:requests:*"):
            stack.redis.client.set(key, 6000, keepttl=True)
        return stack.api("")[0] == 429

    wait_for(refused, "the count of other web servers to tell")
    stack.redis.client.flushall()


def test_redis_stopped_and_emptied(stack):
    stack.redis.stop()
    assert [stack.post(f"without redis {item}") for item in range(5)] == [201] * 5
    status, health = stack.health()
    assert (status, health["status"], health["broker"]) == (200, "degraded", "down")
    wait_for(lambda: "Redis did not take the task" in stack.web.output, "the message to be lost")
    wait_for(lambda: "ERROR celery.beat" in stack.beat.output, "beat to miss Redis")
    assert stack.shown()["behind"]
    assert "Traceback" not in stack.beat.output
    # It keeps nothing on disk, so it comes back empty.
    stack.redis.start()
    stack.caught_up()
    assert stack.post("before the flush") == 201
    stack.redis.client.flushall()
    stack.caught_up()


def test_postgresql_restarted_during_a_run(stack):
    with stack.holding_writes_to("reliability_result") as reached:
        assert stack.post("before the crash") == 201
        reached()
        stack.postgres.stop()
    assert stack.post("during the crash") == 503
    status, health = stack.health()
    assert (status, health["database"]) == (503, "down")
    stack.postgres.start()
    stack.caught_up()
    assert stack.post("during the crash") == 201
    stack.caught_up()


def test_the_web_server_killed_during_a_batch(stack):
    batch = [f"batch-{item}" for item in range(1000)]
    # Raising the depot's revision is a write's last step: by then the rows are in.
    with ThreadPoolExecutor() as client, stack.holding_writes_to("fleet_depot") as reached:
        answer = client.submit(stack.post, *batch)
        reached()
        stack.web.stop()
        assert answer.result() is None
    stack.web.start()
    stack.caught_up()
    assert [stack.post(*batch), stack.post(*batch)] == [201, 200]
    stack.caught_up()
    assert stack.web.output.count("Password: ") == 1

import json
import os
import shutil
import subprocess
import sys

import pytest
from django.core.management import get_commands, load_command_class

from depot.cli import COMMANDS
from fleet.management.base import PlainCommand
from tests.depot.operation.processes import environment


def depot_command(home, *args, stdout=subprocess.PIPE, **variables):
    call = [sys.executable, "-c", "from depot.cli import main; main()", *map(str, args)]
    env = environment(DEPOT_HOME=home, **variables)
    return subprocess.run(call, env=env, cwd=home, stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    home = tmp_path_factory.mktemp("installed")
    done = depot_command(home, "--depot", "main", "report", "rates", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)) == (0, [])
    return home


@pytest.fixture
def run(installed, tmp_path):
    """In a new installation."""
    shutil.copy(installed / "depot.sqlite3", tmp_path)
    return lambda *args, **options: depot_command(tmp_path, *args, **options)


def test_every_command_is_listed_and_shares_the_exit_statuses():
    own = {name: app for name, app in get_commands().items() if app in ("depot", "fleet", "reliability")}
    assert sorted(own) == sorted(COMMANDS)
    assert all(isinstance(load_command_class(app, name), PlainCommand) for name, app in own.items())


def test_exit_statuses_and_streams(run, tmp_path):
    (tmp_path / "lives.csv").write_text("life\n10\n-1\n20\nmany\n")
    refused = run("fit", "lives.csv")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert ["row 3" in line or "row 5" in line for line in refused.stderr.splitlines()] == [True, True]
    assert run("frobnicate").returncode == 2


@pytest.mark.parametrize("code_page", ["cp1251", "cp1252"])
def test_redirected_output_is_utf8(run, code_page):
    done = run("configure", "name=Депо Žalgiris", "--format", "json", PYTHONIOENCODING=code_page)
    assert (done.returncode, json.loads(done.stdout)["name"]) == (0, "Депо Žalgiris")


def test_a_backup_of_the_wrong_home_leaves_the_good_one(run, tmp_path):
    (tmp_path / "good.zip").write_bytes(b"good")
    done = run("backup", "good.zip", "--replace")
    assert (done.returncode, "Check DEPOT_HOME" in done.stderr) == (1, True)
    assert (tmp_path / "good.zip").read_bytes() == b"good"


def test_output_that_nobody_receives_is_a_failure(run):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as closed_pipe:
        token = run("token", "control room", "--role", "viewer", stdout=closed_pipe)
        backup = run("backup", "-", stdout=closed_pipe)
    assert (token.returncode, token.stderr) == (1, "")
    assert (backup.returncode, backup.stderr) == (1, "The backup is not complete: Broken pipe\n")


def test_a_damaged_database_is_named(run, tmp_path):
    (tmp_path / "depot.sqlite3").write_bytes(b"not a database" * 100)
    done = run("depots")
    assert (done.returncode, done.stderr) == (1, "The database cannot be used: file is not a database\n")

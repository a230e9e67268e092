import json
import os
import subprocess
import sys

import pytest


@pytest.fixture
def run(tmp_path):
    def run(*args):
        own = {"DEPOT_HOME": str(tmp_path), "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "depot.settings"}
        call = [sys.executable, "-c", "from depot.cli import main; main()", *args]
        return subprocess.run(call, env=os.environ | own, cwd=tmp_path, capture_output=True, text=True)

    return run


def test_exit_statuses_and_streams(run, tmp_path):
    done = run("--depot", "main", "report", "rates", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)) == (0, [])
    (tmp_path / "lives.csv").write_text("life\n10\n-1\n20\nmany\n")
    refused = run("fit", "lives.csv")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert ["row 3" in line or "row 5" in line for line in refused.stderr.splitlines()] == [True, True]
    assert run("frobnicate").returncode == 2

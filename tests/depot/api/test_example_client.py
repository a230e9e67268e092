import re
import subprocess
import sys
from pathlib import Path

from depot.operation.sweep_thread import sweeping
from fleet.models import Incident, OdometerReading

MANUAL = Path(__file__).parents[3] / "docs" / "api.md"


def test_the_manuals_client_works_and_can_be_run_again(live_server, api_as, write, monkeypatch):
    write("vehicles", {"number": "4512"})
    write("equipment", {"code": "TM", "regulation_days": 7})
    monkeypatch.setenv("DEPOT_URL", live_server.url)
    monkeypatch.setenv("DEPOT_TOKEN", api_as("dispatcher").secret)
    (script,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    with sweeping():
        outputs = [
            subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) for _ in "12"
        ]
    assert outputs[0] == outputs[1]
    assert "proposed ['TM']" in outputs[0] and "Ready today:" in outputs[0]
    assert (Incident.objects.get().downtime_minutes, OdometerReading.objects.count()) == (95, 2)

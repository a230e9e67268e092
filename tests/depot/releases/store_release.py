"""Stores what a release leaves with its users: a database and a backup of simulated records, and its surface.

    python -m tests.depot.releases.store_release

Run it on the released commit. Its files are never made again: later versions must keep opening them.
"""

# ruff: noqa: E402

import gzip
import json
import os
import tempfile
from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path

import django

os.environ.update(
    DJANGO_SETTINGS_MODULE="depot.settings", DEPOT_HOME=tempfile.mkdtemp(), DATABASE_URL="", REDIS_URL=""
)
django.setup()

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection

from depot.accounts.models import Preference
from depot.accounts.tokens import digest_of, issue_token, revoke_token
from depot.operation.backup.layout import tables_of
from depot.operation.recompute import recompute
from depot.simulation import fill_depot
from depot.workshop import holds, orders
from depot.workshop.dispatch import availability_by_day
from fleet.configuration import configure, current_settings
from fleet.importing.loading import open_source
from fleet.importing.options import Options
from fleet.importing.web.memory import remember
from fleet.installation import prepare_database
from fleet.models import Depot
from fleet.records import INCIDENTS, changing
from fleet.records.undo import undo
from tests.depot.releases import observing
from tests.depot.releases.observing import call, rows
from tests.depot.releases.surface import write_surface

AS_OF = date(2025, 10, 1)
EDITS = {
    "models": {"load_tonnes": 9},
    "vehicles": {"retired_on": "2030-01-01"},
    "equipment": {"name": "Дверь"},
    "fitments": {"quantity": 3},
    "parameters": {"unit": "Ω"},
    "incidents": {"note": '=1+1 "дверь"\n\\N\t🚎'},
    "services": {"note": "Edited"},
    "odometer": {"confirmed": True},
    "readings": {"confirmed": True},
}
SPARES = {
    "models": {"name": "Spare"},
    "vehicles": {"number": "9999"},
    "equipment": {"code": "SPARE", "parent": "TM"},
    "fitments": {"model": "Tram", "equipment": "AM"},
    "parameters": {"code": "SPARE", "equipment": "TM", "nominal": 1},
    "incidents": {"vehicle": "1002", "equipment": "TM", "date": "2025-09-02", "kind": "fault", "id": "spare"},
    "services": {"vehicle": "1002", "equipment": "TM", "date": "2025-09-02", "action": "repair"},
    "odometer": {"vehicle": "1002", "date": "2025-09-02T03:00", "odometer": 5},
    "readings": {"vehicle": "1002", "parameter": "TM-INS", "date": "2025-09-02T03:00", "value": 9},
}


def set_up(depot):
    configure(depot, {"as_of": AS_OF, "time_zone": "America/Toronto", "name": "Депо"}, "test", "command")
    fill_depot(depot, vehicles=3, years=0.15, seed=1)
    configure(depot, {"peak_vehicles": 1, "bays": 3, "labour_hours_per_day": 16}, "test", "command")
    user = User.objects.create_user("planner", password=observing.PASSWORD)
    depot.memberships.create(user=user, role="planner")
    Preference.objects.create(user=user, language="en", depot=depot)
    issue_token(depot, "control room", "planner", "test")
    depot.tokens.update(digest=digest_of(observing.TOKEN))
    issue_token(depot, "old control room", "viewer", "test", days=30)
    revoke_token(depot.tokens.get(role="viewer"), "test")
    call("post", "models/", {"name": "Tram", "type": "tram"})
    call("post", "fitments/", {"model": "Tram", "equipment": "TM", "quantity": 2})
    observing.retry()
    diagram = {"series": [{"equipment": "TM"}, {"availability": 0.99, "name": "Line"}]}
    depot.scenarios.create(study="systems", name="Motor and line", inputs=diagram, saved_by="test")


def work(depot):
    """Orders in each state, two open repairs, and a vehicle let out in spite of one."""
    recompute(depot)
    with changing(depot, "test", "form") as batch:
        closed, cancelled, *_open = orders.release_days(batch, AS_OF, AS_OF + timedelta(9))
    report = {
        "findings": [{"equipment": "TM", "note": "Worn brushes", "remedy": "repair"}],
        "readings": [{"parameter": "TM-INS", "value": 8.4}],
        "downtime_minutes": 50,
    }
    call("post", f"visits/{closed.pk}/close/", report)
    call("post", f"visits/{cancelled.pk}/cancel/", {"note": "No parts"})
    proposal = rows("visits/?status=proposed")[-1]
    call("post", f"visits/{proposal['id']}/move/", {"date": proposal["date"]})
    failure = {"equipment": "TM", "date": "2025-09-30T18:00", "kind": "failure", "under_repair": True}
    call("post", "incidents/", [failure | {"vehicle": number} for number in ("1002", "1003")])
    standing = availability_by_day(depot, recompute(depot))[0].kept_in[-1]
    with changing(depot, "test", "form") as batch:
        holds.release_vehicle(batch, standing.vehicle_id, "Needed", [hold.key for hold in standing.holds])


def correct(depot):
    """An edit and a deletion of each kind, then an import that adds in bulk, updates and creates."""
    call("post", "incidents/", SPARES["incidents"] | {"id": "log-0", "note": "Before the import"})
    spares = {kind: call("post", f"{kind}/", row).json()["id"] for kind, row in SPARES.items()}
    depot.refresh_from_db()
    earlier = depot.revision
    for kind in observing.KINDS:
        call("delete", f"{kind}/{spares[kind]}/")
    for kind, edit in EDITS.items():
        call("patch", f"{kind}/{rows(f'{kind}/')[0]['id']}/", edit)
    log = settings.DEPOT_HOME / "log.csv"
    lines = [f"log-{n},{1002 + n % 3},TM,{AS_OF - timedelta(1 + n // 2)},fault,Row {n}" for n in range(60)]
    log.write_text("\n".join(["id,vehicle,equipment,date,kind,note", *lines]))
    call_command("import", "incidents", log, "--create-missing", "vehicles")
    remember(depot, INCIDENTS, [open_source(log, INCIDENTS, Options(), log.name)], Options())
    depot.changes.update(who="test")
    return list(depot.changes.filter(revision__gt=earlier).order_by("-revision").values_list("pk", flat=True))


def main():
    folder = Path(__file__).parent / version("depot-planner")
    folder.mkdir()
    prepare_database()
    depot = Depot.objects.get()
    set_up(depot)
    work(depot)
    undoable = correct(depot)
    recompute(depot)
    seen = {
        "rows": {label: table._base_manager.count() for label, table in tables_of(apps).items()},
        "settings": current_settings(depot),
        "records": observing.records(),
        "orders": observing.orders(),
        "open repairs": observing.open_repairs(),
        "feed": observing.feed(),
        "retried": observing.retry().json(),
        "undoable": undoable,
    }
    call_command("backup", folder / "backup.zip")
    copy = settings.DEPOT_HOME / "copy.sqlite3"
    connection.cursor().execute("VACUUM INTO %s", [str(copy)])
    (folder / "depot.sqlite3.gz").write_bytes(gzip.compress(copy.read_bytes()))
    undo(depot, undoable[0], "test")
    seen["without the import"] = observing.records()
    recompute(depot)
    seen["figures"] = observing.figures()
    for change in undoable[1:]:
        undo(depot, change, "test")
    seen["without the corrections"] = observing.records()
    (folder / "seen.json.gz").write_bytes(gzip.compress(json.dumps(seen, default=str).encode()))
    write_surface(folder / "surface.txt")


if __name__ == "__main__":
    main()

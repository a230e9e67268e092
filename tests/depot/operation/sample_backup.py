"""Makes the committed backup of simulated records, and the list of what it must give when restored.

    python -m tests.depot.operation.sample_backup

A released version's files are never made again: later versions must keep opening them.
"""

import json
import os
from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path

FOLDER = Path(__file__).parent / "backups"
AS_OF = date(2025, 10, 1)
# These follow from the records alone. The others may change as the methods improve.
FIXED_REPORTS = ("rates", "mileage")
PASSWORD = "the password of a test"


def fill(depot):
    """A little of everything: simulated logs, an edit, a deletion, work orders, a login and a token."""
    from django.contrib.auth.models import User

    from depot.accounts.tokens import issue_token
    from depot.operation.recompute import recompute
    from depot.simulation import fill_depot
    from depot.workshop.orders import release_days
    from fleet.configuration import configure
    from fleet.records import INCIDENTS, changing, delete, save

    configure(depot, {"as_of": AS_OF, "time_zone": "America/Toronto", "name": "Депо"}, "test", "command")
    depot.refresh_from_db()
    fill_depot(depot, vehicles=2, years=0.25, seed=1)
    first, *_, last = INCIDENTS.records(depot).order_by("pk").values_list("pk", flat=True)
    with changing(depot, "test", "form") as batch:
        save(batch, INCIDENTS, {"note": '=1+1 "дверь"\n\\N\t🚎'}, first)
        delete(batch, INCIDENTS, last)
    recompute(depot)
    with changing(depot, "test", "form") as batch:
        release_days(batch, AS_OF, AS_OF + timedelta(6))
    depot.memberships.create(user=User.objects.create_user("planner", password=PASSWORD), role="planner")
    issue_token(depot, "control room", "dispatcher", "test")
    return recompute(depot)


def main():
    import django

    # The tests' settings give a scratch home; the password is hashed as it is in use.
    os.environ.update(DJANGO_SETTINGS_MODULE="tests.settings", DEPOT_TEST_DATABASE_URL="")
    django.setup()
    from django.conf import global_settings, settings
    from django.core.management import call_command

    from depot.workshop.models import WorkOrder
    from fleet.installation import prepare_database
    from fleet.models import Depot
    from tests.depot.operation.contents import records_of, reports_of

    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    prepare_database()
    depot = Depot.objects.get()
    reports = reports_of(fill(depot))
    expected = {
        "records": records_of(depot),
        "reports": {name: reports[name] for name in FIXED_REPORTS},
        "changes": depot.changes.count(),
        "work_orders": WorkOrder.objects.count(),
    }
    FOLDER.mkdir(exist_ok=True)
    name = version("depot-planner")
    call_command("backup", FOLDER / f"{name}.zip", "--replace")
    (FOLDER / f"{name}.json").write_text(json.dumps(expected).replace("}, {", "},\n{") + "\n")


if __name__ == "__main__":
    main()

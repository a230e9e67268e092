"""A small installation to back up."""

from datetime import date, timedelta

from django.contrib.auth.models import User

from depot.accounts.tokens import issue_token
from depot.operation.recompute import recompute
from depot.simulation import fill_depot
from depot.workshop.orders import release_days
from fleet.configuration import configure
from fleet.records import INCIDENTS, changing, delete, save

AS_OF = date(2025, 10, 1)


def fill(depot):
    """A little of everything: simulated logs, an edit, a deletion, work orders, a login and a token."""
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
    depot.memberships.create(user=User.objects.create_user("planner"), role="planner")
    issue_token(depot, "control room", "dispatcher", "test")
    return recompute(depot)

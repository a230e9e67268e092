from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from depot.accounts.logins import generate_login
from depot.operation.recompute import recompute
from depot.operation.server import add_address_arguments, listen, serve
from depot.simulation import fill_depot
from depot.simulation.fleets import DEMO
from depot.simulation.texts import DEPOT_NAME
from fleet.erasing import erase_depot
from fleet.errors import Refused
from fleet.management.base import PlainCommand
from fleet.models import Depot

CODE = "demo"
MOST_VEHICLES, MOST_YEARS = 5000, 20
# On the day that a weekly round is first replanned, the norms find much of the fleet overdue at once.
PLANNED_DAYS = 10


class Command(PlainCommand):
    help = _("Simulate a depot and serve it")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--vehicles", type=int, default=100, metavar="N")
        parser.add_argument("--years", type=float, default=4, metavar="N")
        parser.add_argument("--seed", type=int, default=1, metavar="N")
        parser.add_argument("--no-serve", action="store_true")
        add_address_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        for name, low, high in (
            ("vehicles", 1, MOST_VEHICLES),
            ("years", 0.1, MOST_YEARS),
            ("seed", 0, 2**32),
        ):
            if not low <= options[name] <= high:
                message = _("Must lie between %(low)s and %(high)s.") % {"low": low, "high": high}
                raise Refused(message, f"--{name}")
        if options["no_serve"]:
            self._simulate(options)
            return
        # A port in use is reported before the long part.
        with listen(options["host"], options["port"]) as listener:
            self._simulate(options)
            serve(listener, self.stdout)

    def _simulate(self, options: dict[str, Any]) -> None:
        with transaction.atomic():
            depot = _fresh_demo()
            self.note(_("Simulating a depot, partly from made-up figures."))
            fill_depot(
                depot,
                options["vehicles"],
                options["years"],
                options["seed"],
                progress=lambda k: self.note(f"  {k}"),
                planned_days=PLANNED_DAYS,
                fleet=DEMO,
                with_alerts=True,
                regime=True,
                shifts=True,
            )
        self.note(_("Computing the plan."))
        recompute(depot)
        username = _free_username()
        login = {"username": username, "password": generate_login(username, depot)}
        self.stdout.write(_("Login: %(username)s\nPassword: %(password)s") % login)


def _fresh_demo() -> Depot:
    for old in Depot.objects.filter(simulated=True):
        erase_depot(old)
    code = CODE
    while Depot.objects.filter(code=code).exists():
        code += "-simulated"
    return Depot.objects.create(code=code, name=str(DEPOT_NAME), simulated=True)


def _free_username() -> str:
    """Never that of someone who works in a real depot, whose password would be reset."""
    name = CODE
    while User.objects.filter(username=name, memberships__depot__simulated=False).exists():
        name += "-simulated"
    return name

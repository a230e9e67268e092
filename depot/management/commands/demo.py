from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import transaction
from django.utils.translation import gettext as _

from depot.accounts.logins import generate_login
from depot.planning.recompute import recompute
from depot.simulation import fill_depot
from fleet.erasing import erase_depot
from fleet.errors import Refused
from fleet.management.base import PlainCommand
from fleet.models import Depot

CODE = "demo"
MOST_VEHICLES, MOST_YEARS = 5000, 20


class Command(PlainCommand):
    help = _("Simulate a depot and serve it")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--vehicles", type=int, default=100, metavar="N")
        parser.add_argument("--years", type=float, default=4, metavar="N")
        parser.add_argument("--seed", type=int, default=1, metavar="N")
        parser.add_argument("--no-serve", action="store_true")
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
        parser.add_argument("--port", type=int, default=8000, metavar="N")

    def handle(self, *args: Any, **options: Any) -> None:
        for name, low, high in (
            ("vehicles", 1, MOST_VEHICLES),
            ("years", 0.1, MOST_YEARS),
            ("seed", 0, 2**32),
        ):
            if not low <= options[name] <= high:
                message = _("Must lie between %(low)s and %(high)s.") % {"low": low, "high": high}
                raise Refused(message, f"--{name}")
        with transaction.atomic():
            depot = _fresh_demo()
            self.note(_("Simulating a depot."))
            fill_depot(
                depot,
                options["vehicles"],
                options["years"],
                options["seed"],
                progress=lambda k: self.note(f"  {k}"),
            )
        self.note(_("Computing the plan."))
        recompute(depot)
        username = _free_username()
        login = {"username": username, "password": generate_login(username, depot)}
        self.stdout.write(_("Login: %(username)s\nPassword: %(password)s") % login)
        self.stdout.flush()
        if not options["no_serve"]:
            call_command("serve", host=options["host"], port=options["port"], stdout=self.stdout)


def _fresh_demo() -> Depot:
    for old in Depot.objects.filter(simulated=True):
        erase_depot(old)
    code = CODE
    while Depot.objects.filter(code=code).exists():
        code += "-simulated"
    return Depot.objects.create(code=code, name=_("Simulated depot"), simulated=True)


def _free_username() -> str:
    """Never that of someone who works in a real depot, whose password would be reset."""
    name = CODE
    while User.objects.filter(username=name, memberships__depot__simulated=False).exists():
        name += "-simulated"
    return name

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from depot.accounts.depots import add_depot
from fleet.management.base import WRONG_CALL, PlainCommand
from fleet.models import Depot


class Command(PlainCommand):
    help = _("List the depots, or add one")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--add", metavar="CODE")
        parser.add_argument("--name", default="", help=_("of the new depot"))

    def handle(self, *args: Any, **options: Any) -> None:
        if options["add"] is not None:
            depot = add_depot(options["add"], options["name"])
            message = _("Give it an admin: depot user NAME --role admin --depot %(code)s")
            self.note(message % {"code": depot.code})
        elif options["name"]:
            raise CommandError(_("--name goes with --add."), returncode=WRONG_CALL)
        for depot in Depot.objects.order_by("code"):
            self.stdout.write(f"{depot.code}\t{depot.name}")

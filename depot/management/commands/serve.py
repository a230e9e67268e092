from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from depot.operation.first_login import first_logins
from depot.operation.server import add_address_arguments, listen, serve
from fleet.management.base import PlainCommand


class Command(PlainCommand):
    help = _("Serve the pages and the API")
    requires_system_checks = "__all__"

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with listen(options["host"], options["port"]) as listener:
            for notice in first_logins():
                self.stdout.write(notice)
            serve(listener, self.stdout)

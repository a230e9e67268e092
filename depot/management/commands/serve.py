from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _
from waitress import serve

from depot.wsgi import application
from fleet.management.base import DepotCommand


class Command(DepotCommand):
    help = _("Serve the pages and the API")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
        parser.add_argument("--port", type=int, default=8000, metavar="N")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"http://{options['host']}:{options['port']}/")
        serve(application, host=options["host"], port=options["port"])

from argparse import ArgumentParser
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from django.core.management.base import CommandError
from django.db import connection
from django.utils.translation import gettext as _

from depot import benchmarks
from depot.benchmarks.closed_loop import SCENARIOS
from fleet.management.base import WRONG_CALL, PlainCommand

NAMES = [
    module.name for module in iter_modules(benchmarks.__path__) if module.name not in ("serving", "tools")
]


class Command(PlainCommand):
    help = _("Run benchmarks, in a scratch database")
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
        parser.add_argument("--quick", action="store_true", help=_("small sizes, to see that they run"))
        parser.add_argument(
            "--fleet", action="append", choices=SCENARIOS, help=_("run only this fleet of closed_loop")
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if set(options["names"]) - set(NAMES):
            raise CommandError(
                _("The benchmarks are: %(names)s") % {"names": ", ".join(NAMES)}, returncode=WRONG_CALL
            )
        for name in options["names"] or (["closed_loop"] if options["fleet"] else NAMES):
            module = import_module(f"{benchmarks.__name__}.{name}")
            self.stdout.write(
                f"\n## {name} ({connection.vendor}): {(module.__doc__ or '').splitlines()[0]}\n\n"
            )
            self.stdout.write("| Figure | Measured | Aim |\n|---|---|---|")
            chosen = {"fleets": options["fleet"]} if name == "closed_loop" else {}
            for measurement in module.run(options["quick"], **chosen):
                self.stdout.write(f"| {' | '.join(measurement)} |")
                self.stdout.flush()

"""What every `depot` subcommand shares."""

import getpass
import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.installation import prepare_database
from fleet.models import Depot

WRONG_CALL = 2
_DJANGO_OPTIONS = {"version", "verbosity", "settings", "pythonpath", "traceback", "no-color", "force-color"}


class PlainCommand(BaseCommand):
    """Turns refused input into a message and exit status 1."""

    requires_system_checks: Any = []
    suppressed_base_arguments = {f"--{option}" for option in _DJANGO_OPTIONS}
    needs_database = True

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                prepare_database()
            return super().execute(*args, **options)
        except Refused as problem:
            raise CommandError(f"{problem.field}: {problem}" if problem.field else problem) from None
        except BrokenPipeError:
            # The reader, such as `head`, has had enough.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}" if error.filename else error) from None
        except OperationalError as error:
            raise CommandError(_("The database cannot be used: %(cause)s") % {"cause": error}) from None

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            self._called_from_command_line = True
            options = vars(self.create_parser(argv[0], argv[1]).parse_args(argv[2:]))
            self.execute(*options.pop("args", ()), **options)
        except CommandError as error:
            # Django would put "CommandError:" before the message.
            self.stderr.write(str(error))
            sys.exit(error.returncode)
        except KeyboardInterrupt:
            sys.exit(130)

    def note(self, message: object) -> None:
        """Progress and warnings go to standard error."""
        self.stderr.write(str(message), style_func=str)

    @property
    def who(self) -> str:
        try:
            return getpass.getuser()
        except (KeyError, OSError):
            return "unknown"


class DepotCommand(PlainCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--depot", metavar="CODE", help=_("which depot, where there are several"))

    def depot(self, options: dict[str, Any], *, writing: bool = False) -> Depot:
        """The depot that the call means. Records are never written to the demo unless it is named."""
        depots = list(Depot.objects.order_by("code"))
        codes = {"codes": ", ".join(depot.code for depot in depots)}
        if code := options.get("depot"):
            for depot in depots:
                if depot.code.casefold() == code.casefold():
                    return depot
            raise CommandError(_("No such depot. There are: %(codes)s") % codes, returncode=WRONG_CALL)
        real = [depot for depot in depots if not depot.simulated]
        demos = [depot for depot in depots if depot.simulated]
        if len(real) > 1 or (not real and (writing or len(demos) > 1)):
            raise CommandError(_("Pick a depot with --depot: %(codes)s") % codes, returncode=WRONG_CALL)
        if demos and not (real and real[0].revision):
            chosen, other = (real[0], demos[0]) if writing else (demos[0], (real or demos)[0])
            message = _("Using the depot “%(chosen)s”; --depot %(other)s picks the other one.")
            self.note(message % {"chosen": chosen.code, "other": other.code})
            return chosen
        return real[0]

"""What every `depot` subcommand shares."""

import getpass
import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, OperationalError
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.installation import prepare_database
from fleet.models import Depot

WRONG_CALL = 2
_DJANGO_OPTIONS = {"version", "verbosity", "settings", "pythonpath", "traceback", "no-color", "force-color"}


class PlainCommand(BaseCommand):
    """Turns refused input, and work that could not be done, into a message and exit status 1."""

    requires_system_checks: Any = []
    suppressed_base_arguments = {f"--{option}" for option in _DJANGO_OPTIONS}
    needs_database = True

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                prepare_database()
            result = super().execute(*args, **options)
            # Or output that cannot be written would come to light only as Python exits.
            self.stdout.flush()
            return result
        except Refused as problem:
            raise CommandError(f"{problem.field}: {problem}" if problem.field else problem) from None
        except BrokenPipeError:
            # Without a word, since the reader may be `head`.
            raise CommandError from None
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}" if error.filename else error) from None
        except DatabaseError as error:
            # The plain class stands for a damaged file; its other subclasses stand for faults of ours.
            if type(error) not in (DatabaseError, OperationalError):
                raise
            raise CommandError(_("The database cannot be used: %(cause)s") % {"cause": error}) from None

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            self._called_from_command_line = True
            options = vars(self.create_parser(argv[0], argv[1]).parse_args(argv[2:]))
            self.execute(*options.pop("args", ()), **options)
        except CommandError as error:
            # Django would put "CommandError:" before the message.
            if error.args:
                self.stderr.write(str(error))
            _drop_unwritable_output()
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


def _drop_unwritable_output() -> None:
    """Python would try once more as it exits, and then replace the exit status by 120."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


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

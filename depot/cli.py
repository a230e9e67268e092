"""The `depot` command: Django's own dispatcher, with a short help and the documented exit statuses."""

import io
import os
import sys
from importlib.metadata import version

COMMANDS = (
    "demo",
    "serve",
    "configure",
    "import",
    "export",
    "merge",
    "recompute",
    "confirm",
    "report",
    "fit",
    "backtest",
    "trial",
    "availability",
    "token",
    "webhook",
    "user",
    "depots",
    "prepare",
    "backup",
    "restore",
    "bench",
)


def main() -> None:
    _write_utf8()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")
    # The arrays here are small: BLAS threads cost more than they save, and fight the workers for cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if len(sys.argv) > 1 and sys.argv[1].partition("=")[0] == "--depot":
        # Django wants the subcommand first.
        rest = 2 if "=" in sys.argv[1] else 3
        sys.argv[1:] = sys.argv[rest:] + sys.argv[1:rest]
    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if name == "--version":
        print(version("depot-planner"))
        return

    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line, get_commands
    from django.utils.translation import gettext as _

    try:
        django.setup()
    except (ImproperlyConfigured, OSError) as error:
        sys.exit(str(error))
    if name in ("-h", "--help") or sys.argv[1:] == ["help"]:
        print(_help())
    elif name != "help" and name not in get_commands():
        if name:
            print(_("Unknown command: %(name)s") % {"name": name}, end="\n\n", file=sys.stderr)
        print(_help(), file=sys.stderr)
        sys.exit(2)
    else:
        execute_from_command_line(["depot", *sys.argv[1:]])


def _write_utf8() -> None:
    """Windows gives a file or a pipe the local code page. A terminal keeps the encoding that it shows."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _help() -> str:
    from django.core.management import get_commands, load_command_class
    from django.utils.translation import gettext as _

    apps = get_commands()
    lines = [f"  {name:13}{load_command_class(apps[name], name).help}" for name in COMMANDS if name in apps]
    return "\n".join([_("Usage: depot COMMAND [--help]"), "", *lines])

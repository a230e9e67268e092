"""The embedded server, behind `depot serve` and `depot demo`."""

import errno
import socket
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from ipaddress import ip_address

from django.conf import settings
from django.core.management.base import OutputWrapper
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _
from waitress import create_server

from depot import environment
from depot.operation.background import BackgroundProcess, Errands
from depot.operation.deliveries.courier import delivering
from depot.operation.quick import replan
from depot.operation.sweep import catch_up
from depot.operation.sweep_thread import sweeping
from fleet import background
from fleet.errors import Refused

THREADS = 16
# waitress would put a larger answer in a temporary file, for which a full disk has no room.
LARGEST_ANSWER_IN_MEMORY = 1 << 30
LAST_PORT = 65535
# SQLite gives up the interpreter at each row, and during a run a page must wait this long to get it back.
THREAD_SWITCH_SECONDS = 0.0002


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help=_("0.0.0.0 lets other computers connect")
    )
    parser.add_argument("--port", type=int, default=8000, metavar="N", help=_("0 picks a free port"))


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= LAST_PORT:
        raise Refused(_("Must lie between %(low)s and %(high)s.") % {"low": 0, "high": LAST_PORT}, "--port")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        facts = {"host": host, "port": port}
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            message = _("Port %(port)s is in use. Stop the program that has it, or pick another with --port.")
        elif code == errno.EACCES:
            message = _("This user may not open port %(port)s. Pick one above 1023 with --port.")
        else:
            message = _(
                "%(host)s is not an address of this computer. Try --host 127.0.0.1 or --host 0.0.0.0."
            )
        raise Refused(message % facts) from None


def serve(listener: socket.socket, output: OutputWrapper) -> None:
    """Print the address, and answer requests until interrupted."""
    if not ip_address(listener.getsockname()[0]).is_loopback and not environment.text("ALLOWED_HOSTS"):
        # The names by which colleagues know this computer cannot be found out from here.
        settings.ALLOWED_HOSTS = ["*"]
    sys.setswitchinterval(THREAD_SWITCH_SECONDS)
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        ident="",
        outbuf_overflow=LARGEST_ANSWER_IN_MEMORY,
        asyncore_use_poll=True,
        # Django's settings decide whether to believe them.
        clear_untrusted_proxy_headers=False,
    )
    # SQLite deletes its shared-memory file with the last connection, and on a full disk cannot make another.
    connection.ensure_connection()
    with nullcontext() if settings.REDIS_URL else _background_work():
        output.write(_("Serving at %(address)s (Ctrl+C stops it)") % {"address": _address(listener)})
        output.flush()
        server.run()


@contextmanager
def _background_work() -> Iterator[None]:
    quick, full = BackgroundProcess(replan), BackgroundProcess(catch_up)
    background.runner = errands = Errands()
    # Or the first new record would wait for the libraries to load.
    quick.start()

    def interrupt() -> None:
        quick.stop()
        full.stop()
        errands.stop()

    with delivering(), sweeping(quick, full, interrupt):
        yield


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"

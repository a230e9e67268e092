"""The embedded server's runs, in processes of their own: in a thread they would hold up the pages."""

import signal
import subprocess
import sys
from contextlib import suppress

import django
from django.db import close_old_connections
from django.utils.module_loading import import_string


class BackgroundProcess:
    """Calls one function of `depot.operation` on depots. Started when needed, and again if it has died."""

    def __init__(self, function: str) -> None:
        self._command = [sys.executable, "-P", "-m", __name__, f"depot.operation.{function}"]
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if self._process is None or self._process.poll() is not None:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
            )

    def __call__(self, depot_id: int) -> None:
        self.start()
        with suppress(BrokenPipeError):
            self._process.stdin.write(b"%d\n" % depot_id)  # type: ignore[union-attr]
        if not self._process.stdout.readline() and self._process.wait() > 0:  # type: ignore[union-attr]
            raise RuntimeError("The process that recomputes has failed.")

    def stop(self) -> None:
        """A run that is cut short is made again by the next sweep."""
        if self._process:
            self._process.kill()
            self._process.wait()


def _work(function: str) -> None:
    """Until the server's end of the pipe closes, as it does however the server ends."""
    # Ctrl+C reaches this process too, but it is the server's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    django.setup()
    step = import_string(function)
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            close_old_connections()
            step(int(line))
            print(flush=True)


if __name__ == "__main__":
    _work(sys.argv[1])

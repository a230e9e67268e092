"""The embedded server's long work, in processes of their own: in a thread they would hold up the pages."""

import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Lock, Thread

import django
from django.db import close_old_connections
from django.utils.module_loading import import_string


class BackgroundProcess:
    """Calls one function on depots. Started when needed, and again if it has died."""

    def __init__(self, function: Callable[[int], object]) -> None:
        self._command = [sys.executable, "-P", "-m", __name__, f"{function.__module__}.{function.__name__}"]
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
            raise RuntimeError(f"The process for {self._command[-1]} has failed.")

    def stop(self) -> None:
        """A run that is cut short is made again by the next sweep."""
        if self._process:
            self._process.kill()
            self._process.wait()


class Errands:
    """Does what pages ask for, with a process for each kind of work. A request waits there only once."""

    def __init__(self) -> None:
        self._lanes: dict[Callable[[int], object], tuple[BackgroundProcess, Lock]] = {}
        self._waiting: set[tuple[object, int]] = set()

    def __call__(self, work: Callable[[int], object], depot_id: int) -> None:
        process, turn = self._lanes.setdefault(work, (BackgroundProcess(work), Lock()))

        def in_turn() -> None:
            with turn:
                self._waiting.discard((work, depot_id))
                process(depot_id)

        if (work, depot_id) not in self._waiting:
            self._waiting.add((work, depot_id))
            Thread(target=in_turn, name="errand", daemon=True).start()

    def stop(self) -> None:
        for process, _turn in list(self._lanes.values()):
            process.stop()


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

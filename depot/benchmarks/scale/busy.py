"""Every page's time from a real server, while that server recomputes the depot."""

import time
from functools import partial
from http.client import HTTPConnection

import numpy as np
from django.test import Client

from depot.benchmarks.serving import LONGEST_WAIT_SECONDS, served
from depot.benchmarks.tools import call_for_full_run, seconds
from fleet.models import Depot
from reliability.results import running


def busy_milliseconds(
    depot: Depot, database_url: str, client: Client, pages: dict[str, str], requests: int
) -> dict[str, float]:
    """The 95th percentile of each page, with the client's login."""
    cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in client.cookies.items())
    with served(database_url) as port:
        link = HTTPConnection("127.0.0.1", port, timeout=LONGEST_WAIT_SECONDS)

        def fetch(url: str) -> None:
            link.request("GET", url, headers={"Cookie": cookies})
            reply = link.getresponse()
            if not reply.read() or reply.status != 200:
                raise RuntimeError(f"{url} answered {reply.status}")

        def percentile(url: str) -> float:
            fetch(url)
            times = []
            for _ in range(requests):
                _await_recompute(depot)
                times.append(seconds(partial(fetch, url)))
            return float(np.percentile(times, 95)) * 1000

        return {name: percentile(url) for name, url in pages.items()}


def _await_recompute(depot: Depot) -> None:
    if not running(depot).exists():
        call_for_full_run(depot)
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while not running(depot).exists():
        if time.monotonic() > deadline:
            raise TimeoutError("The server began no recompute")
        time.sleep(0.05)

"""Every page's time and query count, for the usual depot and one ten times its size."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import parse_qs, urljoin, urlsplit

import numpy as np
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from depot.accounts.models import Membership
from depot.benchmarks.tools import (
    LARGE_VEHICLES,
    USUAL_VEHICLES,
    Measurement,
    scratch_database,
    seconds,
    simulated_depot,
)
from depot.planning.recompute import recompute
from fleet.access import Role

REQUESTS = 20
SLOWEST_LISTED = 5


class Cost(NamedTuple):
    milliseconds: float  # the 95th percentile
    queries: int


def find_pages(client: Client) -> dict[str, str]:
    """One address for each kind of page that links lead to, by a name such as "records vehicles"."""
    pages, waiting, seen = {}, [("today", "/")], {"today"}
    while waiting:
        name, url = waiting.pop(0)
        reply = client.get(url, follow=True)
        if not reply.headers["Content-Type"].startswith("text/html"):
            continue
        pages[name] = url
        for href in re.findall(r'<a [^>]*href="([^"#]+)', reply.content.decode()):
            link = urljoin(reply.request["PATH_INFO"], html.unescape(href))
            if "format" not in parse_qs(urlsplit(link).query) and (kind := _kind_of(link)) not in seen:
                seen.add(kind)
                waiting.append((kind, link))
    return pages


def _kind_of(url: str) -> str:
    path = urlsplit(url).path
    route = resolve(path)
    words = [
        word for word in path.split("/") if word.replace("-", "").isalpha() and f"{word}/" not in route.route
    ]
    return " ".join([route.url_name or route.route, *words])


def run(quick: bool) -> Iterator[Measurement]:
    usual, large = (_measure(size) for size in ((4, 12) if quick else (USUAL_VEHICLES, LARGE_VEHICLES)))
    slowest = sorted(usual, key=lambda name: -usual[name].milliseconds)
    middle = np.median([cost.milliseconds for cost in usual.values()])
    yield Measurement(
        f"Usual: the median of {len(usual)} pages, 95th percentile", f"{middle:.0f} ms", "200 ms"
    )
    for name in slowest[:SLOWEST_LISTED]:
        yield Measurement(f"Usual: {name}", f"{usual[name].milliseconds:.0f} ms", "200 ms")
    shared = usual.keys() & large.keys()
    worst = max(shared, key=lambda name: large[name].milliseconds)
    yield Measurement(f"Large: the slowest, {worst}", f"{large[worst].milliseconds:,.0f} ms")
    growth = max(large[name].milliseconds / usual[name].milliseconds for name in shared)
    yield Measurement("Large against usual, the page that grows most", f"{growth:.1f}×", "12×")
    grown = [
        f"{n} {usual[n].queries} to {large[n].queries}" for n in shared if large[n].queries > usual[n].queries
    ]
    yield Measurement("Most queries on a page", str(max(cost.queries for cost in usual.values())))
    yield Measurement("Pages with more queries in the large depot", ", ".join(grown) or "none", "none")


def _measure(vehicles: int) -> dict[str, Cost]:
    with scratch_database():
        depot = simulated_depot(vehicles)
        recompute(depot)
        user = User.objects.create_user("bench")
        Membership.objects.create(user=user, depot=depot, role=Role.ADMIN)
        client = Client(SERVER_NAME="localhost")
        client.force_login(user)
        return {name: _cost(client, url) for name, url in find_pages(client).items()}


def _cost(client: Client, url: str) -> Cost:
    with CaptureQueriesContext(connection) as queries:
        client.get(url, follow=True)
    count = len(queries)
    times = [seconds(lambda: client.get(url, follow=True)) for _ in range(REQUESTS)]
    return Cost(float(np.percentile(times, 95)) * 1000, count)

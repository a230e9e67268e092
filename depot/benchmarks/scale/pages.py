"""Every page's time and query count."""

import html
import re
from typing import NamedTuple
from urllib.parse import parse_qs, urljoin, urlsplit

import numpy as np
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from depot.accounts.models import Membership
from depot.benchmarks.tools import seconds
from fleet.access import Role
from fleet.models import Depot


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
        pages[name] = reply.redirect_chain[-1][0] if reply.redirect_chain else url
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


def admin_client(depot: Depot) -> Client:
    user = User.objects.create_user("bench")
    Membership.objects.create(user=user, depot=depot, role=Role.ADMIN)
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    return client


def page_cost(client: Client, url: str, requests: int) -> Cost:
    with CaptureQueriesContext(connection) as queries:
        client.get(url, follow=True)
    count = len(queries)
    times = [seconds(lambda: client.get(url, follow=True)) for _ in range(requests)]
    return Cost(float(np.percentile(times, 95)) * 1000, count)

"""System checks. Each says how to mend what it finds."""

import os
from typing import Any

from django.conf import settings
from django.core import checks
from django.db import connection


def check_settings(**options: Any) -> list[checks.CheckMessage]:
    problems: list[checks.CheckMessage] = []
    if not os.access(settings.DEPOT_HOME, os.W_OK | os.X_OK):
        hint = "Give this user the folder, or set DEPOT_HOME to another."
        problems.append(checks.Error(f"{settings.DEPOT_HOME} is not writable.", hint, id="depot.E001"))
    for host in settings.ALLOWED_HOSTS:
        if "/" in host or (":" in host and not host.endswith("]")):
            hint = "Write the name alone, with no scheme or port: ALLOWED_HOSTS=depot.example.org"
            problems.append(checks.Error(f"No request can match the host {host}.", hint, id="depot.E002"))
    if settings.REDIS_URL and connection.vendor != "postgresql":
        message = "REDIS_URL hands the recompute to Celery workers, but the database is SQLite."
        hint = "Set DATABASE_URL to a PostgreSQL database, or unset REDIS_URL."
        problems.append(checks.Warning(message, hint, id="depot.W001"))
    return problems


def check_deployment(**options: Any) -> list[checks.CheckMessage]:
    problems: list[checks.CheckMessage] = []
    if not settings.REDIS_URL:
        message = "Without REDIS_URL, only `depot serve` keeps the results current."
        hint = "Under another web server, set REDIS_URL and run Celery's worker and beat."
        problems.append(checks.Warning(message, hint, id="depot.W002"))
    if not settings.DEPOT_HTTPS:
        message = "Passwords and tokens cross the network as plain HTTP."
        hint = "Unless the network is the depot's own, put a TLS proxy in front and set DEPOT_HTTPS=true."
        problems.append(checks.Warning(message, hint, id="depot.W003"))
    return problems

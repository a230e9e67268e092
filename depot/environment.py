"""Reads settings from the environment. An empty variable counts as unset; a bad one stops the start."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qs, unquote, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
DATABASE_OPTIONS: dict[str, dict[str, Any]] = {
    SQLITE: {
        # Writers queue at BEGIN; one that upgraded its lock later would fail at once instead.
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": (
            "PRAGMA journal_mode=WAL; PRAGMA cache_size=-65536; PRAGMA temp_store=MEMORY;"
            # Or the log would stay as large as the largest import.
            "PRAGMA journal_size_limit=67108864"
        ),
    },
    POSTGRESQL: {"connect_timeout": 10},
}
DATABASE_SCHEMES = {"postgres", "postgresql", "psql", "pgsql", "sqlite"}
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def items(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def choice(name: str, choices: tuple[str, ...], default: str) -> str:
    value = text(name).lower() or default
    if value not in choices:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to one of: {', '.join(choices)}.")
    return value


def count(name: str, default: int) -> int:
    value = text(name) or str(default)
    if not value.isdecimal() or not int(value):
        raise ImproperlyConfigured(f"{name} is “{value}”. Set it to a whole number above 0.")
    return int(value)


def flag(name: str) -> bool:
    yes, no = ("true", "1", "yes", "on"), ("false", "0", "no", "off")
    return choice(name, yes + no, "false") in yes


def database(home: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": SQLITE, "NAME": home / "depot.sqlite3"}
    if url := text("DATABASE_URL"):
        try:
            config = environ.Env.db_url_config(url) if url.partition(":")[0] in DATABASE_SCHEMES else {}
        except ValueError:
            config = {}
        if not config.get("NAME"):
            raise ImproperlyConfigured(
                "DATABASE_URL must look like postgres://user:password@host:5432/name, with any special "
                "character of the password percent-encoded. Unset it to use the embedded database."
            )
    options = DATABASE_OPTIONS[config["ENGINE"]] | config.get("OPTIONS", {})
    return {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, **config, "OPTIONS": options}


def redis_url() -> str:
    url = text("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://")):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://host:6379/0. Unset it to recompute without Celery."
        )
    if url.startswith("rediss://") and "ssl_cert_reqs" not in parse_qs(url.partition("?")[2]):
        # Celery would otherwise take any certificate.
        url += f"{'&' if '?' in url else '?'}ssl_cert_reqs=required"
    return url


class MailServer(NamedTuple):
    host: str = ""  # empty: no mail is sent
    port: int = 25
    user: str = ""
    password: str = ""
    starts_tls: bool = False
    over_tls: bool = False


def mail() -> MailServer:
    if not text("EMAIL_URL"):
        return MailServer()
    with suppress(KeyError, ValueError):
        url = urlsplit(text("EMAIL_URL"))
        usual_port = MAIL_PORTS[url.scheme]
        if url.hostname and not url.path.strip("/") and not url.query and not url.fragment:
            login = unquote(url.username or ""), unquote(url.password or "")
            tls = url.scheme == "smtp+tls", url.scheme == "smtp+ssl"
            return MailServer(url.hostname, url.port or usual_port, *login, *tls)
    raise ImproperlyConfigured(
        "EMAIL_URL must look like smtp+tls://user:password@host:587, with any special character of the "
        "password percent-encoded. The other schemes are smtp+ssl and smtp. Unset it to send no mail."
    )

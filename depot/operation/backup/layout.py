"""What a backup holds, and how a value is written in it. Old files must stay readable."""

from base64 import b64encode
from collections.abc import Callable
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, TypedDict
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.utils.duration import duration_iso_string

FORMAT = 1
MANIFEST = "manifest.json"
CHUNK_ROWS = 2000
# Logins and uploads in progress, and Django's own catalogues, which `migrate` makes anew.
LEFT_OUT = {"axes", "contenttypes", "sessions", "auth.permission", "fleet.uploadpart"}

Table = type[models.Model]


class TableEntry(TypedDict):
    columns: list[str]
    rows: int
    # The highest key ever given out. The change record names deleted keys, so none may come back.
    last_key: int


class Manifest(TypedDict):
    format: int
    version: str
    made_at: str
    # The newest applied migrations, as [app, name].
    migrations: list[list[str]]
    tables: dict[str, TableEntry]


def tables_of(apps: Any) -> dict[str, Table]:
    """From the installed apps, or from those of an earlier migration state."""
    tables = apps.get_models(include_auto_created=True)
    return {table._meta.label_lower: table for table in tables if _is_kept(table)}


def _is_kept(table: Table) -> bool:
    meta = table._meta
    links = [field.related_model for field in meta.local_fields if field.is_relation]
    involved: list[Any] = [table, *links]
    names = {name for each in involved for name in (each._meta.app_label, each._meta.label_lower)}
    return meta.managed and not meta.proxy and not names & LEFT_OUT


def fields_of(table: Table) -> dict[str, Any]:
    return {field.attname: field for field in table._meta.local_fields if field.concrete}


def member_name(label: str) -> str:
    return f"tables/{label}.jsonl"


def as_text(value: object) -> str:
    """For the values that JSON has no type for. Each field's `to_python` reads the text back."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def reader_of(field: Any) -> Callable[[Any], Any] | None:
    """Turns a value of the file into one for the database; None where they are the same."""
    database = connections[DEFAULT_DB_ALIAS]
    if field.is_relation:
        return reader_of(field.target_field)
    plain = (
        models.IntegerField | models.FloatField | models.BooleanField | models.CharField | models.TextField
    )
    if isinstance(field, plain):
        return None
    if isinstance(field, models.JSONField):
        return lambda value: (
            None if value is None and field.null else field.get_db_prep_value(value, database)
        )
    return lambda value: field.get_db_prep_save(field.to_python(value), database)

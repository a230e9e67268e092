"""Writes that skip model instances and querysets, which cost several times the write itself."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import connection
from django.db.models import DateTimeField, Model


def insert(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Insert rows of plain values. Date-times must be in UTC."""
    table = connection.ops.quote_name(model._meta.db_table)
    names = ", ".join(map(connection.ops.quote_name, columns))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
            return
        if rows:
            slots, values = _sqlite_values(model, columns, rows)
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({', '.join(slots)})", values)


def _sqlite_values(
    model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]
) -> tuple[list[str], list[Sequence[Any]]]:
    """Most of a log's columns are empty. Binding them row by row costs as much as storing the rest."""
    moments = {field.attname for field in model._meta.fields if isinstance(field, DateTimeField)}
    slots: list[str] = []
    bound: list[Sequence[Any]] = []
    for name, values in zip(columns, zip(*rows, strict=True), strict=True):
        first = values[0]
        literal = "NULL" if first is None else "0" if first is False else "''" if first == "" else ""
        if literal and bound and values.count(first) == len(values):
            slots.append(literal)
        else:
            # SQLite compares moments as text, so they must lack the "+00:00", as Django's own do.
            slots.append("replace(%s, '+00:00', '')" if name in moments else "%s")
            bound.append(values)
    return slots, list(zip(*bound, strict=True))


def update(model: type[Model], pk: int, columns: Mapping[str, Any]) -> None:
    """Set columns of one row."""
    quote, fields = connection.ops.quote_name, {field.attname: field for field in model._meta.fields}
    assignments = ", ".join(f"{quote(name)} = %s" for name in columns)
    values = [fields[name].get_db_prep_save(value, connection) for name, value in columns.items()]
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE {quote(model._meta.db_table)} SET {assignments} WHERE id = %s", [*values, pk])

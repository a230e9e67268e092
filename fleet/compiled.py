"""Queries that every write makes. Building one costs the ORM ten times what running it costs the database."""

from collections.abc import Callable, Hashable
from functools import cache
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from django.db.models.query import ModelIterable

# Stands for the first value while the SQL is written, and the next numbers for the others.
MARK = 2_000_000_001


class Compiled:
    """A query whose SQL is written once. It gives a list of instances, or of tuples for a `values_list`.

    `build` may use its positional values only to compare them with a whole number or a text, as in
    `Compiled(lambda depot: Vehicle.objects.filter(depot=depot))(7)`. Keyword arguments may shape the query.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Any]]) -> None:
        self._build = build
        self._written = cache(self._write)

    def __call__(self, *values: int | str, **shape: Hashable) -> list[Any]:
        sql, arrange, convert = self._written(len(values), **shape)
        with connection.cursor() as cursor:
            cursor.execute(sql, arrange(values))
            return convert(cursor.fetchall())

    def _write(self, count: int, **shape: Hashable) -> tuple[str, Callable[..., Any], Callable[..., Any]]:
        marks = [MARK + index for index in range(count)]
        records = self._build(*marks, **shape)
        assert not records.query.select_related
        compiler: Any = records.query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        place_of = {str(mark): index for index, mark in enumerate(marks)}
        slots = [(place_of.get(str(parameter)), parameter) for parameter in parameters]
        assert {place for place, _fixed in slots} >= set(range(count))
        converters = compiler.get_converters([column for column, *_rest in compiler.select])

        def arrange(values: tuple[Any, ...]) -> list[Any]:
            return [fixed if place is None else values[place] for place, fixed in slots]

        def convert(rows: list[Any]) -> list[Any]:
            if converters:
                rows = list(map(tuple, compiler.apply_converters(rows, converters)))
            if records._iterable_class is ModelIterable:
                return [records.model.from_db(connection.alias, None, row) for row in rows]
            return rows

        return sql, arrange, convert


by_pk = Compiled(lambda pk, model: model._default_manager.filter(pk=pk))
# Some columns of all a depot's rows of a table.
of_depot = Compiled(
    lambda depot, model, columns: model._default_manager.filter(depot=depot).values_list(*columns)
)

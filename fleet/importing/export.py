"""Records as a table that imports back unchanged."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from fleet.models import Depot
from fleet.records import Kind, Row, read_rows
from fleet.records.fields import Distance
from fleet.tables import Column, Table


def records_table(depot: Depot, kind: Kind, records: QuerySet[Any] | None = None) -> Table:
    """`records` narrows or orders them. Miles say so in the header, so any depot reads them rightly."""
    distances = [field.name for field in kind.fields if isinstance(field, Distance)]
    in_miles = distances if depot.distance_unit == Depot.Unit.MILE else []
    columns = [Column(f.name + ("_mi" if f.name in in_miles else ""), f.label) for f in kind.fields]

    def rows() -> Iterator[Row]:
        for row in read_rows(depot, kind, records):
            for name in in_miles:
                # Fifteen digits give back the miles that were entered, without the conversion's noise.
                row[f"{name}_mi"] = row[name] and float(f"{row[name] / depot.km_per_unit:.15g}")
            yield row

    return Table(kind.name, columns, rows())

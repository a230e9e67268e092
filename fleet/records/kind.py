from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from fleet.models import Depot, Record
from fleet.records.fields import Field
from fleet.records.lookup import Lookup

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Row = dict[str, Any]  # by public field name
Columns = dict[str, Any]  # by database column


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of record, declared once for forms, files and the API."""

    name: str
    model: type[Record]
    label: "StrOrPromise"
    singular: "StrOrPromise"
    fields: tuple[Field, ...]
    key: Callable[[Columns], str | int]
    # Checks across fields. It sees the whole record as it would be stored, and may complete it.
    check: Callable[[Columns, Lookup], None] | None = None
    # Of a catalogue kind: the field by which other records name it.
    named_by: str = ""
    # Of a measurement: the column in which two entries of one moment may differ and both be kept.
    measure: str = ""
    # Whether it comes by the thousand. See `fleet.records.stream`.
    streamed: bool = False

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}

    @cached_property
    def is_log(self) -> bool:
        return "date" in self.by_name

    @cached_property
    def forgives_doubts(self) -> bool:
        """A log or a list of the fleet can spare a cell. A limit or an interval left out changes the plan."""
        return self.is_log or self.name in ("vehicles", "models", "absences")

    @cached_property
    def stored_fields(self) -> list[Field]:
        """Those with a column of their own. The time is a part of the date."""
        return [field for field in self.fields if field.is_stored and field.name != "time"]

    @cached_property
    def defaults(self) -> Columns:
        """Every column that a row can set, as a new record has it."""
        columns = {field.column: field.default for field in self.stored_fields}
        return columns | ({"from_log": False} if self.name == "vehicles" else {})

    def records(self, depot: Depot) -> QuerySet[Any]:
        return self.model._default_manager.filter(depot=depot)

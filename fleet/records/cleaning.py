"""From a row of public fields to database columns."""

from collections.abc import Callable, Collection
from datetime import UTC, date, datetime, time
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.records.batch import Batch
from fleet.records.checks import refuse_blank_number
from fleet.records.fields import Reference
from fleet.records.kind import Columns, Kind, Row
from fleet.records.lookup import AMBIGUOUS, fold

MIDNIGHT = time()


class Missing(Refused):
    """The row names a record that the writer may create."""

    def __init__(self, field: Reference, name: str) -> None:
        super().__init__("", field.name, name)
        self.to = field.to


class Cleaner:
    def __init__(self, batch: Batch, kind: Kind, creatable: Collection[str]) -> None:
        self.batch = batch
        self.kind = kind
        self.creatable = creatable
        self._steps: list[tuple[str, str, Callable[[Any], Any], bool, Any]] = [
            (field.name, field.column, field.clean, field.required, field.default) for field in kind.fields
        ]
        self._references = [(field, field.column) for field in kind.fields if isinstance(field, Reference)]

    def clean(self, row: Row, stored: Columns | None = None) -> Columns:
        """The columns that the row sets. With `stored`, the row is an edit and may leave out any field."""
        given: Columns = {}
        for name, column, clean, required, default in self._steps:
            value = row.get(name)
            if value is not None and not (type(value) is str and not value.strip()):
                try:
                    given[column] = clean(value)
                except Refused as problem:
                    raise Refused(problem.reason, name, value) from None
            elif required and (stored is None or name in row):
                reason = _("Names no vehicle.") if name == "vehicle" else _("Is required, but empty.")
                raise Refused(reason, name, value)
            elif name in row:
                given[column] = default
        if "at" in given or "time" in given:
            given["at"] = self._moment(given, stored)
        self._resolve_all(given)
        return given

    def _resolve_all(self, given: Columns) -> None:
        """Nothing is created for a row that another of its names would refuse."""
        missing = None
        for field, column in self._references:
            if (name := given.get(column)) is not None:
                given[column] = self._resolve(field, name)
                if given[column] is None:
                    missing = missing or Missing(field, name)
        if missing:
            raise missing

    def _moment(self, given: Columns, stored: Columns | None) -> datetime:
        lookup = self.batch.lookup
        before = stored["at"].astimezone(lookup.zone) if stored else None
        clock = given.pop("time", before.timetz() if before and type(given.get("at")) is date else None)
        day = given["at"] if "at" in given or before is None else before.date()
        if isinstance(day, datetime) and (clock is None or (day.tzinfo and day.time() != MIDNIGHT)):
            moment = day
        else:
            moment = datetime.combine(day, clock or MIDNIGHT)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=lookup.zone)
        if moment.date() > lookup.last_day:
            raise Refused(_("Lies in the future."), "date", day)
        return moment.astimezone(UTC).replace(microsecond=0) if moment.microsecond else moment.astimezone(UTC)

    def _resolve(self, field: Reference, name: str) -> int | None:
        ids = self.batch.lookup.ids(field.to)
        pk = ids.get(name) or ids.get(fold(name))
        if pk == AMBIGUOUS:
            raise Refused(_("Several records have this name. Give the code instead."), field.name, name)
        if pk is not None:
            return pk
        if field.to == "vehicles":
            refuse_blank_number(name, field.name)
        if field.to in self.creatable:
            return None
        reasons = {
            "vehicles": _("No such vehicle in this depot."),
            "equipment": _("No such equipment type in this depot."),
            "parameters": _("No such parameter in this depot."),
        }
        raise Refused(reasons[field.to], field.name, name)

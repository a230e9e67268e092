"""From a row of public fields to database columns."""

from collections.abc import Callable, Collection, Sequence
from datetime import UTC, date, datetime, time
from itertools import compress, count, repeat
from operator import is_
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.names import fold
from fleet.records.batch import Batch
from fleet.records.checks import refuse_blank_number
from fleet.records.endings import end_moment, minutes_until
from fleet.records.fields import FIRST_YEAR, Ending, Field, Reference, References, years_taken
from fleet.records.kind import Columns, Kind, Row
from fleet.records.lookup import AMBIGUOUS
from fleet.records.names import names_nothing, vehicle_number
from fleet.records.packages import listed_codes

MIDNIGHT = time()
_DOUBTFUL = object()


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
        self._lists = [field for field in kind.fields if isinstance(field, References)]
        self._endings = [field for field in kind.fields if isinstance(field, Ending)]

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
        timed = given.get("time") is not None
        if "at" in given or "time" in given:
            given["at"] = self._moment(given, stored)
        for field in self._endings:
            self._end(field, given, given.get("at") or (stored or {})["at"], timed)
        if self.kind.name == "vehicles" and "number" in given:
            given["number"] = self._vehicle_number(given["number"], "number")
        for listing in self._lists:
            if given.get(listing.column):
                given[listing.column] = listed_codes(listing, given[listing.column], self.batch.lookup)
        self._resolve_all(given)
        return given

    def clean_many(self, rows: Sequence[Row]) -> list[Columns | None]:
        """As `clean` for new log entries, but down the columns, checking each distinct value once.

        None marks a row that needs `clean` itself, to be refused or to create what it names.
        """
        names = rows[0].keys()
        needed = {field.name for field in self.kind.fields if field.required}
        if not needed <= names or any(row.keys() != names for row in rows):
            return [None] * len(rows)
        fields = [field for field in self.kind.fields if field.name in names]
        columns = {
            field.column: self._clean_column(field, [row[field.name] for row in rows]) for field in fields
        }
        clocks = columns.pop("time", [None] * len(rows))
        columns["at"] = self._moments(columns["at"], clocks)
        cleaned: list[Any] = list(
            map(dict, map(zip, repeat(list(columns)), zip(*columns.values(), strict=True)))
        )
        for values in columns.values():
            for index in compress(count(), map(is_, values, repeat(_DOUBTFUL))):
                cleaned[index] = None
        for field in (field for field in self._endings if field.name in names):
            for index, (given, clock) in enumerate(zip(cleaned, clocks, strict=True)):
                try:
                    if given is not None:
                        self._end(field, given, given["at"], clock is not None)
                except Refused:
                    cleaned[index] = None
        return cleaned

    def _end(self, field: Ending, given: Columns, start: datetime, timed: bool) -> None:
        end = given.get(field.column) if field.is_stored else given.pop(field.column, None)
        if end is None:
            return
        lookup = self.batch.lookup
        try:
            if field.is_stored:
                given[field.column] = end_moment(start, end, lookup.zone)
                return
            timed = timed or start.astimezone(lookup.zone).time() != MIDNIGHT
            minutes = self.kind.by_name[field.gives].clean(minutes_until(start, timed, end, lookup.zone))
            if isinstance(end, date) and end.toordinal() > lookup.last_day.toordinal():
                raise Refused(_("Lies in the future."))
            if given.get(field.gives) is None:
                given[field.gives] = minutes
            elif abs(given[field.gives] - minutes) > 1:
                raise Refused(_("Does not agree with the downtime. Give one of the two."))
        except Refused as problem:
            raise Refused(problem, field.name, str(end)) from None

    def _clean_column(self, field: Field, values: list[Any]) -> list[Any]:
        def clean(value: Any) -> Any:
            if value is None or (type(value) is str and not value.strip()):
                return _DOUBTFUL if field.required else field.default
            try:
                value = field.clean(value)
                return (self._resolve(field, value) or _DOUBTFUL) if isinstance(field, Reference) else value
            except Refused:
                return _DOUBTFUL

        types = set(map(type, values)) - {type(None)}
        # Equal values of other types may clean differently: True and 1, or one moment in two zones.
        if types <= {str, date} or types in ({int}, {float}, {bool}):
            return list(map({value: clean(value) for value in set(values)}.__getitem__, values))
        return list(map(clean, values))

    def _moments(self, days: list[Any], clocks: list[Any]) -> list[Any]:
        moments: list[Any] = []
        for day, clock in zip(days, clocks, strict=True):
            try:
                moments.append(
                    _DOUBTFUL if day is _DOUBTFUL or clock is _DOUBTFUL else self._combine(day, clock)
                )
            except Refused:
                moments.append(_DOUBTFUL)
        return moments

    def _resolve_all(self, given: Columns) -> None:
        """Nothing is created for a row that another of its names would refuse."""
        missing = None
        for field, column in self._references:
            if (name := given.get(column)) is not None:
                given[column] = self._resolve(field, name)
                if given[column] is None:
                    missing = missing or Missing(field, self._as_meant(field, name))
        if missing:
            raise missing

    def _moment(self, given: Columns, stored: Columns | None) -> datetime:
        before = stored["at"].astimezone(self.batch.lookup.zone) if stored else None
        clock = given.pop("time", before.timetz() if before and type(given.get("at")) is date else None)
        day = given["at"] if "at" in given or before is None else before.date()
        return self._combine(day, clock)

    def _combine(self, day: date, clock: time | None) -> datetime:
        lookup = self.batch.lookup
        if isinstance(day, datetime) and (clock is None or (day.tzinfo and day.time() != MIDNIGHT)):
            moment = day if day.tzinfo else day.replace(tzinfo=lookup.zone)
        else:
            clock = clock or MIDNIGHT
            moment = datetime.combine(day, clock, clock.tzinfo or lookup.zone)
        # The day on which it will be read back, which a sender in another zone may not have named.
        own_day = moment.astimezone(lookup.zone).date()
        if own_day > lookup.last_day:
            raise Refused(_("Lies in the future."), "date", day)
        if own_day.year < FIRST_YEAR:
            raise Refused(years_taken(), "date", day)
        return moment.astimezone(UTC).replace(microsecond=0) if moment.microsecond else moment.astimezone(UTC)

    def _vehicle_number(self, name: str, field: str) -> str:
        try:
            return vehicle_number(name, self.batch.lookup.ids("vehicles"))
        except Refused as problem:
            raise Refused(problem, field, name) from None

    def _as_meant(self, field: Reference, name: str) -> str:
        return self._vehicle_number(name, field.name) if field.to == "vehicles" else name

    def _resolve(self, field: Reference, name: str) -> int | None:
        ids = self.batch.lookup.ids(field.to)
        pk = ids.get(name) or ids.get(fold(self._as_meant(field, name)))
        if pk == AMBIGUOUS:
            raise Refused(_("Several records have this name. Give the code instead."), field.name, name)
        if pk is not None:
            return pk
        if field.to == "vehicles":
            refuse_blank_number(name, field.name)
        if field.to == "equipment" and names_nothing(name):
            raise Refused(_("Names no equipment type."), field.name, name)
        if field.to in self.creatable:
            return None
        reasons = {
            "vehicles": _("No such vehicle in this depot."),
            "equipment": _("No such equipment type in this depot."),
            "parameters": _("No such parameter in this depot."),
            "packages": _("No such package in this depot. Enter it on the Regime page first."),
            "shifts": _("No such shift in this depot. Add it first."),
            "models": _("No such vehicle model in this depot. Add it first, or leave this empty for all."),
        }
        raise Refused(reasons[field.to], field.name, name)

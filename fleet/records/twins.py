"""Finds the stored record that a row is: by its ID, or else by its key."""

import math
from collections.abc import Container, Sequence
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from fleet.compiled import Compiled
from fleet.models import Depot
from fleet.records.filerows import Decision, FileRow
from fleet.records.kind import Columns, Kind
from fleet.records.reexports import Match, Reexport


def _matching(
    depot: int, *values: Any, kind: Kind, column: str, columns: Sequence[str]
) -> QuerySet[Any, Any]:
    records: QuerySet[Any] = kind.model._default_manager.filter(depot=depot, **{f"{column}__in": values})
    # The exclusion lets the database use its partial index.
    return (records.exclude(external_id="") if column == "external_id" else records).values_list(*columns)


_matching_one = Compiled(_matching)


class _File:
    """Tells apart the rows of one file that have one key."""

    def __init__(self, depot: Depot, kind: Kind, token: int) -> None:
        self.token = token
        self.first_rows: dict[int, FileRow] = {}
        self.reexport = Reexport(depot, kind, self.first_rows)
        self._occurrences: dict[tuple[int, int], int] = {}
        self._last: dict[int, int] = {}

    def occurrence(self, record: Columns, row: FileRow) -> int | None:
        """2, 3 and so on for a row that has an earlier row's key, but not its cells."""
        key = record["key"]
        first = self.first_rows.setdefault(key, row)
        # Under other headers the cells cannot be compared: such a sheet may be an extract of the first.
        if first.cells == row.cells or first.headers != row.headers:
            return None
        if "occurrence" not in record or record["external_id"]:
            return None
        if (key, row.cells) not in self._occurrences:
            self._last[key] = self._last.get(key, record["occurrence"] or 1) + 1
            self._occurrences[key, row.cells] = self._last[key]
        return self._occurrences[key, row.cells]


class StoredMatches:
    """Holds one chunk's stored records, and remembers the rows of all chunks so far."""

    def __init__(self, depot: Depot, kind: Kind) -> None:
        self._depot = depot
        self._kind = kind
        self._file: _File | None = None
        self._matches: dict[int, Match] = {}
        self._measure = kind.measure
        self._columns = ("id", *kind.defaults, "key")
        self._by_key: dict[Any, list[Columns]] = {}
        self._by_id: dict[str, Columns] = {}
        self._seen: set[Any] = set()
        self._matched: set[int] = set()

    def keep_apart(self, record: Columns, row: FileRow) -> bool:
        """Gives a file's record a key of its own, if an earlier row with other cells has its key."""
        if self._file is None or self._file.token != row.file:
            self._file = _File(self._depot, self._kind, row.file)
            self.__dict__.pop("_span", None)
        moved = False
        while occurrence := self._file.occurrence(record, row):
            record["occurrence"], moved = occurrence, True
            record["key"] = self._kind.key(record)
        return moved

    def fetch(self, records: Sequence[Columns], in_bulk: bool) -> None:
        self._by_key, self._by_id, self._matches = {}, {}, {}
        if ids := [record["external_id"] for record in records if record.get("external_id")]:
            found = self._with("external_id", ids)
            self._by_id = {stored["external_id"]: stored for stored in found}
        records = [record for record in records if not record.get("external_id")]
        if in_bulk or self._file:
            # A key holds its moment, so an entry outside the log's span can repeat only an earlier row.
            first, last = self._span
            records = [
                r for r in records if (first and last and first <= r["at"] <= last) or self.is_repeat(r)
            ]
        if records:
            for stored in self._with("key", [record["key"] for record in records]):
                self._by_key.setdefault(stored["key"], []).append(stored)
            if self._file:
                by_key = {record["key"]: record for record in records if not self.is_repeat(record)}
                unmatched = [record for key, record in by_key.items() if key not in self._by_key]
                self._matches = self._file.reexport.matches(unmatched, len(by_key) - len(unmatched))
                self._by_key |= {key: [match.stored] for key, match in self._matches.items() if match.stored}

    def _with(self, column: str, values: list[Any]) -> list[Columns]:
        shape: dict[str, Any] = {"kind": self._kind, "column": column, "columns": self._columns}
        if len(values) == 1:
            rows = _matching_one(self._depot.pk, *values, **shape)
        else:
            rows = list(_matching(self._depot.pk, *values, **shape))
        return [dict(zip(self._columns, row, strict=True)) for row in rows]

    def decision(self, record: Columns) -> Decision | None:
        match = self._matches.get(record["key"]) if self._matches and not record["external_id"] else None
        return match.decision if match else None

    @cached_property
    def _span(self) -> list[datetime | None]:
        moments = self._kind.records(self._depot).values_list("at", flat=True)
        first, last = moments.order_by("at").first(), moments.order_by("-at").first()
        # An entry with no time may be a row from any hour of its day.
        return [first, last and last + timedelta(hours=25)]

    def of(self, record: Columns) -> Columns | None:
        if external_id := record.get("external_id"):
            return self._by_id.get(external_id)
        candidates, measure = self._by_key.get(record["key"]), self._measure
        if not candidates:
            return None
        # A row with no ID is first of all the record with none.
        candidates.sort(key=lambda stored: stored.get("external_id", ""))
        if not measure:
            return candidates[0]
        for stored in candidates:
            if _same(stored[measure], record[measure]):
                return stored
        # Another value for the same moment corrects a lone older entry, but never one of this batch.
        lone = candidates[0]
        if len(candidates) > 1 or "id" not in lone or lone["id"] in self._matched or lone["external_id"]:
            return None
        return None if self.is_repeat(lone) else lone

    def is_repeat(self, record: Columns) -> bool:
        return self._identity(record) in self._seen

    def forget(self, key: str) -> None:
        """The record that an earlier row wrote has since got another key."""
        self._seen.discard(key)

    def note(self, record: Columns, stored: Columns | None) -> None:
        """A row has been accepted, as that stored record or as a new one."""
        self._seen.add(self._identity(record))
        if stored is not None:
            if self._measure:
                self._matched.add(stored["id"])
        elif record.get("external_id"):
            self._by_id[record["external_id"]] = record
        else:
            self._by_key.setdefault(record["key"], []).append(record)

    def _identity(self, record: Columns) -> Any:
        measure = self._measure
        return record.get("external_id") or ((record["key"], record[measure]) if measure else record["key"])


def free_key(kind: Kind, record: Columns, taken: Container[Any]) -> Columns:
    """The key, and if need be the occurrence, with which a moved incident or service clashes with none."""
    columns = {"occurrence": record["occurrence"]}
    while (key := kind.key(record | columns)) in taken:
        columns["occurrence"] = (columns["occurrence"] or 1) + 1
    return columns | {"key": key}


def differences(stored: Columns, given: Columns) -> Columns:
    return {column: value for column, value in given.items() if not _same(stored[column], value)}


def _same(stored: Any, value: Any) -> bool:
    # Miles come back from km a rounding error away.
    if isinstance(stored, float) and isinstance(value, float):
        return math.isclose(stored, value, rel_tol=1e-13)
    return stored == value

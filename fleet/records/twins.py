"""Finds the stored record that a row is: by its ID, or else by its key."""

import math
from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from fleet.records.kind import Columns, Kind


class Twins:
    """Holds one chunk's stored records, and remembers the rows of all chunks so far."""

    def __init__(self, kind: Kind, stored: QuerySet[Any, Any]) -> None:
        self._measure = kind.measure
        self._stored = stored
        self._by_key: dict[Any, list[Columns]] = {}
        self._by_id: dict[str, Columns] = {}
        self._seen: set[Any] = set()
        self._matched: set[int] = set()

    def fetch(self, records: Sequence[Columns], in_bulk: bool) -> None:
        self._by_key, self._by_id = {}, {}
        if ids := [record["external_id"] for record in records if record.get("external_id")]:
            # The exclusion lets the database use its partial index.
            found = self._stored.exclude(external_id="").filter(external_id__in=ids)
            self._by_id = {stored["external_id"]: stored for stored in found}
        records = [record for record in records if not record.get("external_id")]
        if in_bulk:
            # A key holds its moment, so an entry outside the log's span can repeat only an earlier row.
            first, last = self._span
            records = [
                r for r in records if (first and last and first <= r["at"] <= last) or self.is_repeat(r)
            ]
        if records:
            for stored in self._stored.filter(key__in=[record["key"] for record in records]):
                self._by_key.setdefault(stored["key"], []).append(stored)

    @cached_property
    def _span(self) -> list[datetime | None]:
        return [self._stored.order_by(order).values_list("at", flat=True).first() for order in ("at", "-at")]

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


def differences(stored: Columns, given: Columns) -> Columns:
    return {column: value for column, value in given.items() if not _same(stored[column], value)}


def _same(stored: Any, value: Any) -> bool:
    # Miles come back from km a rounding error away.
    if isinstance(stored, float) and isinstance(value, float):
        return math.isclose(stored, value, rel_tol=1e-13)
    return stored == value

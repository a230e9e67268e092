"""Finds the stored entries that a file's rows are, where their keys no longer say so."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from datetime import UTC, datetime, time
from functools import cached_property
from typing import Any, NamedTuple

from django.db import connection
from django.db.models.expressions import RawSQL

from fleet.models import Change, Depot
from fleet.records.filerows import Decision
from fleet.records.kind import Columns, Kind

# An empty one of these is a statement (the whole vehicle, every position), not a column left unread.
_TELLING_WHEN_EMPTY = ("equipment_id", "position")


class Match(NamedTuple):
    stored: Columns | None
    decision: Decision | None


class Reexport:
    """Serves one file. `keys` holds the keys of its rows so far."""

    def __init__(self, depot: Depot, kind: Kind, keys: Container[int]) -> None:
        self._depot = depot
        self._kind = kind
        self._keys = keys
        self._rows = self._repeats = 0
        self._folded_ids: set[int] = set()
        self._taken: set[int] = set()

    def matches(self, unmatched: Sequence[Columns], matched: int) -> dict[int, Match]:
        """By key, for rows within the stored log's span. `matched` more were found by their keys."""
        self._rows += len(unmatched) + matched
        self._repeats += matched
        if not unmatched or not ("note" in self._kind.defaults or self._folding_loads):
            return {}
        nearby = self._nearby(unmatched)
        found = self._folded(unmatched, nearby)
        found |= self._given_a_package(unmatched, nearby)
        self._take(found)
        if "note" in self._kind.defaults:
            edited = self._edited([row for row in unmatched if row["key"] not in found], nearby)
            self._take(edited)
            found |= edited
        return found

    def _take(self, found: dict[int, Match]) -> None:
        self._repeats += len(found)
        self._taken.update(match.stored["id"] for match in found.values() if match.stored)

    @cached_property
    def _folding_loads(self) -> set[int]:
        """The revisions of loads that took rows with one key for one record, whatever else they held."""
        loads = self._depot.changes.filter(source=Change.Source.IMPORT, by_whole_rows=False)
        return set(loads.values_list("revision", flat=True))

    def _moments(self, row: Columns) -> set[datetime]:
        """Such a load may also have left the column of times unread."""
        if not self._folding_loads:
            return {row["at"]}
        zone = self._depot.zone
        return {row["at"], datetime.combine(row["at"].astimezone(zone), time(), zone).astimezone(UTC)}

    def _nearby(self, rows: Sequence[Columns]) -> dict[tuple[int, datetime], list[Columns]]:
        places = {(row["vehicle_id"], at) for row in rows for at in self._moments(row)}
        ops = connection.ops
        # Two lists, of vehicles and of moments, would fetch most of a log that has dates alone.
        pairs = RawSQL(
            f"SELECT entry.id FROM (VALUES {', '.join(['(%s, %s)'] * len(places))}) AS place "
            f"CROSS JOIN {ops.quote_name(self._kind.model._meta.db_table)} AS entry "
            "WHERE entry.vehicle_id = place.column1 AND entry.at = place.column2",
            [value for vehicle, at in places for value in (vehicle, ops.adapt_datetimefield_value(at))],
        )
        nearby = defaultdict(list)
        entries = self._kind.model._default_manager.filter(pk__in=pairs).order_by("pk")
        for stored in entries.values("id", "key", "added_revision", *self._kind.defaults):
            if stored.pop("added_revision") in self._folding_loads:
                self._folded_ids.add(stored["id"])
            nearby[stored["vehicle_id"], stored["at"]].append(stored)
        return nearby

    def _folded(self, rows: Sequence[Columns], nearby: dict[Any, list[Columns]]) -> dict[int, Match]:
        """A file loaded in that way adds nothing when it is loaded again."""
        twins: dict[int, Columns] = {}
        for row in rows if self._folding_loads else ():
            for at in sorted(self._moments(row), reverse=True):
                for stored in nearby.get((row["vehicle_id"], at), ()):
                    if stored["id"] in self._folded_ids and self._says_less(stored, row):
                        twins.setdefault(row["key"], stored)
        claims = Counter(stored["id"] for stored in twins.values())
        # A record with one row to it may be completed from that row.
        return {
            key: Match(stored, None)
            if claims[stored["id"]] == 1 and stored["key"] not in self._keys
            else Match(stored, Decision.FOLDED_BEFORE)
            for key, stored in twins.items()
        }

    def _says_less(self, stored: Columns, row: Columns) -> bool:
        if self._kind.measure and stored[self._kind.measure] != row[self._kind.measure]:
            return False
        unread = {c: v for c, v in stored.items() if v in (None, "") and c not in _TELLING_WHEN_EMPTY}
        return self._kind.key(row | unread | {"at": stored["at"]}) == stored["key"]

    def _given_a_package(self, rows: Sequence[Columns], nearby: dict[Any, list[Columns]]) -> dict[int, Match]:
        """A service with the row's note or order, where only one of the two names its package."""
        found: dict[int, Match] = {}
        taken = set(self._taken)
        for row in (row for row in rows if "package_id" in row and (row["note"] or row["order"])):
            for stored in nearby.get((row["vehicle_id"], row["at"]), ()):
                plain = row | {"package_id": stored["package_id"], "occurrence": stored["occurrence"]}
                if bool(row["package_id"]) == bool(stored["package_id"]):
                    continue
                free = stored["id"] not in taken and stored["key"] not in self._keys
                if free and (stored["key"], stored["order"]) == (self._kind.key(plain), row["order"]):
                    found[row["key"]] = Match(stored, None)
                    taken.add(stored["id"])
                    break
        return found

    def _edited(self, rows: Sequence[Columns], nearby: dict[Any, list[Columns]]) -> dict[int, Match]:
        """Pairs rows with stored entries that differ in the note, and that no row of the file repeats."""
        free: defaultdict[Any, list[Columns]] = defaultdict(list)
        for entries in nearby.values():
            for stored in reversed(entries):
                if stored["key"] not in self._keys and stored["id"] not in self._taken:
                    free[self._key_without_note(stored)].append(stored)
        pairs = []
        for row in rows if free else ():
            if entries := free.get(self._key_without_note(row), []):
                alike = (i for i in range(-1, -min(len(entries), 20) - 1, -1) if _alike(entries[i], row))
                pairs.append((row, entries.pop(next(alike, -1))))
        # Another log of the same days meets the stored one in a few rows, and a re-export in most.
        is_reexport = self._repeats + len(pairs) >= self._rows / 2
        return {
            row["key"]: Match(stored, Decision.NOTE_EDITED)
            if is_reexport or _alike(stored, row) or self._is_timed(row)
            else Match(None, Decision.OTHER_NOTE)
            for row, stored in pairs
        }

    def _key_without_note(self, record: Columns) -> Any:
        return self._kind.key(record | {"note": "", "occurrence": None})

    def _is_timed(self, row: Columns) -> bool:
        return row["at"].astimezone(self._depot.zone).time() != time()


def _alike(stored: Columns, row: Columns) -> bool:
    old, new = stored["note"].casefold(), row["note"].casefold()
    return old in new or new in old

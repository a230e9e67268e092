"""Finds the stored incidents that rows are, whatever type those have been given since."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

from fleet.errors import Refused
from fleet.records import INCIDENTS, Batch, Row
from fleet.records.cleaning import Cleaner
from fleet.records.filerows import FROM_FILE
from fleet.records.kind import Columns
from fleet.sorting.phrases import READ_CHARACTERS

_IDENTIFYING = ("vehicle", "date", "time", "kind", "note")
_READ = (
    "id",
    "vehicle_id",
    "at",
    "kind",
    "note",
    "external_id",
    "occurrence",
    "equipment_id",
    "equipment_guessed",
)
EDITED_NOTE_LIKENESS = 0.8
MOST_COMPARED = 20


class Recorded:
    """Serves one load. Each stored incident stands for one row, and for exact repeats of that row."""

    def __init__(self, batch: Batch) -> None:
        self._stored = INCIDENTS.records(batch.depot).filter(added_revision__lt=batch.revision)
        self._cleaner = Cleaner(batch, INCIDENTS, ())
        self._claims: dict[int, Any] = {}
        self._file = None

    def twins(self, rows: Sequence[Row]) -> list[Columns | None]:
        if not (rows and self._stored.exists()):
            return [None] * len(rows)
        origin = rows[0].get(FROM_FILE)
        if origin and origin.file != self._file:
            self._file, self._claims = origin.file, {}
        ids = [str(row.get("id") or "").strip() for row in rows]
        named = self._stored.exclude(external_id="").filter(external_id__in=set(filter(None, ids)))
        by_id = {stored["external_id"]: stored for stored in named.values(*_READ)}
        found = [by_id.get(external_id) for external_id in ids]
        entries = {i: entry for i, row in enumerate(rows) if not ids[i] and (entry := self._identify(row))}
        nearby = self._nearby([*entries.values()])
        for index, entry in entries.items():
            same = (one for one in nearby.get(_place(entry), ()) if one["note"] == entry["note"])
            found[index] = self._claim(same, rows[index])
        for index, entry in entries.items():
            if found[index] is None and FROM_FILE in rows[index]:
                others = nearby.get(_place(entry), [])[:MOST_COMPARED]
                edited = (one for one in others if _is_edited(one["note"], entry["note"]))
                found[index] = self._claim(edited, rows[index])
        return found

    def _identify(self, row: Row) -> Columns | None:
        """A row whose time is doubtful is stored without it."""
        given = {name: row.get(name) for name in _IDENTIFYING}
        for attempt in (given, given | {"time": None}):
            with suppress(Refused):
                return self._cleaner.clean(attempt, {"at": self._cleaner.batch.lookup.now})
        return None

    def _nearby(self, entries: list[Columns]) -> dict[Any, list[Columns]]:
        stored = self._stored.filter(
            vehicle__in={entry["vehicle_id"] for entry in entries}, at__in={entry["at"] for entry in entries}
        )
        nearby = defaultdict(list)
        for incident in stored.order_by("pk").values(*_READ):
            nearby[_place(incident)].append(incident)
        return nearby

    def _claim(self, candidates: Iterable[Columns], row: Row) -> Columns | None:
        cells = row[FROM_FILE].cells if FROM_FILE in row else None
        return next((one for one in candidates if self._claims.setdefault(one["id"], cells) == cells), None)


def _place(entry: Columns) -> tuple[Any, ...]:
    return entry["vehicle_id"], entry["at"], entry["kind"]


def _is_edited(stored: str, new: str) -> bool:
    short, long = sorted((stored[:READ_CHARACTERS].casefold(), new[:READ_CHARACTERS].casefold()), key=len)
    return bool(short) and (
        short in long or SequenceMatcher(None, short, long).ratio() >= EDITED_NOTE_LIKENESS
    )

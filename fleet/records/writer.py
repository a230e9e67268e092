"""Adds and updates records: checks each row, finds the record that it is, and stores the difference."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.names import UNSORTED, fold
from fleet.records import bulk
from fleet.records.batch import Batch
from fleet.records.cleaning import Cleaner, Missing
from fleet.records.filerows import FROM_FILE, Decision
from fleet.records.kind import Columns, Kind, Row
from fleet.records.kinds import KINDS
from fleet.records.packages import LISTED_IN, circle_refusal, follow_rename, smaller_first
from fleet.records.service_life import OutsideLife
from fleet.records.storing import insert_records, parents_first
from fleet.records.succession import Bearers, VehicleList
from fleet.records.twins import StoredMatches, differences

CHUNK_ROWS = 5000
# Up to this many log entries in a call are each put on the change record and told their key.
ITEMISED_ROWS = 50


class Status(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    DUPLICATE = "duplicate"
    REJECTED = "rejected"


@dataclass(slots=True)
class Outcome:
    status: Status
    # The record as stored. Its "id" is missing after a bulk insert, until `Writer.fill_ids`.
    record: Columns | None = None
    problem: Refused | None = None
    # Of an update: what the changed columns held.
    replaced: Columns | None = None
    # Of a duplicate: whether it held values that the earlier row did not.
    differs: bool = False
    # Of a row from a file: how it was taken, and why any of its cells were left empty.
    decision: Decision | None = None
    doubts: tuple[Refused, ...] = ()

    @property
    def pk(self) -> int:
        assert self.record is not None
        return self.record["id"]


class Writer:
    """Writes rows of one kind. Call `write` with one chunk after another; repeats are found across them."""

    def __init__(self, batch: Batch, kind: Kind, create_missing: Collection[str] = ()) -> None:
        self.batch = batch
        self.kind = kind
        # A package for a mistyped model would fall due on no vehicle.
        self._cleaner = Cleaner(batch, kind, () if kind.name == "packages" else {"models", *create_missing})
        self._columns = [*kind.defaults, "key"]
        self._twins = StoredMatches(batch.depot, kind)

    def write(self, rows: Sequence[Row]) -> list[Outcome]:
        """One outcome for each row. Good rows are stored; raise inside the batch to store none."""
        if not self.kind.is_log:
            return self._write_catalogue(rows)
        itemise = len(rows) <= ITEMISED_ROWS
        return [
            outcome
            for start in range(0, len(rows), CHUNK_ROWS)
            for outcome in self._write_chunk(rows[start : start + CHUNK_ROWS], itemise)
        ]

    def edit(self, pk: int, row: Row) -> Outcome:
        """Change one stored record, even in the fields that identify it."""
        stored = self._records.filter(pk=pk).values("id", *self._columns).first()
        if stored is None:
            raise Refused(_("This record no longer exists."))
        given = self._clean(row, stored)
        if "vehicle_id" in given:
            self._bearers.redirect(given)
        outcome = self._update(stored, given)
        self._after_catalogue_write()
        return outcome

    def fill_ids(self, outcomes: Sequence[Outcome]) -> None:
        """Look up the primary keys that a bulk insert did not return."""
        waiting = [o.record for o in outcomes if o.record is not None and "id" not in o.record]
        identity = ["key", "external_id", *([self.kind.measure] if self.kind.measure else [])]
        if waiting:
            added = self._records.filter(revision=self.batch.revision).values_list("id", *identity)
            if self.batch.streams(self.kind):
                # The stream's earlier batches may bear the same revision.
                added = added.order_by("-pk")[: len(self.batch.streamed)]
            ids = {row[1:]: row[0] for row in added}
            for record in waiting:
                record["id"] = ids[itemgetter(*identity)(record)]

    def _write_catalogue(self, rows: Sequence[Row]) -> list[Outcome]:
        # Row by row, since one may name another; a part may come before its assembly.
        if self.kind.name == "vehicles":
            outcomes = VehicleList(self.batch, self._write_row, self._twins.forget).write(rows)
        elif self.kind.name == "packages":
            circular = Outcome(Status.REJECTED, problem=circle_refusal())
            outcomes = {
                i: circular if loops else self._write_row(rows[i]) for i, loops in smaller_first(rows)
            }
        elif self.kind.name == "shifts":
            outcomes = dict(enumerate(self._write_shifts(rows)))
        else:
            outcomes = {index: self._write_row(rows[index]) for index in parents_first(rows)}
        self._after_catalogue_write()
        return [outcomes[index] for index in range(len(rows))]

    def _write_shifts(self, rows: Sequence[Row]) -> Iterator[Outcome]:
        """Each is checked against the others as the whole load leaves them."""
        keys, to_come = [fold(str(row.get("code") or "")) for row in rows], self.batch.lookup.shifts_to_come
        for key, row in zip(keys, rows, strict=True):
            with suppress(Refused):
                to_come.setdefault(key, self._cleaner.clean(row))
        for key, row in zip(keys, rows, strict=True):
            to_come.pop(key, None)
            yield self._write_row(row)

    def _write_row(self, row: Row) -> Outcome:
        outcome = self._write_chunk([row], itemise=True)[0]
        if self.kind.name in LISTED_IN:
            self._after_catalogue_write()
        return outcome

    @property
    def _records(self) -> QuerySet[Any]:
        return self.kind.records(self.batch.depot)

    @cached_property
    def _bearers(self) -> Bearers:
        return Bearers(self.batch.lookup)

    def _after_catalogue_write(self) -> None:
        if not self.kind.is_log:
            self.batch.forget_lookup()

    def _write_chunk(self, rows: Sequence[Row], itemise: bool) -> list[Outcome]:
        cleaned = [None] * len(rows) if itemise else self._cleaner.clean_many(rows)
        prepared = list(map(self._prepare, rows, cleaned))
        self._twins.fetch([entry[1] for entry in prepared if isinstance(entry, tuple)], in_bulk=not itemise)
        outcomes: list[Outcome] = []
        again = {}
        for row, entry in zip(rows, prepared, strict=True):
            try:
                if isinstance(entry, Refused):
                    raise entry
                outcome = self._place(*entry)
                if FROM_FILE in row:
                    outcome.doubts = row[FROM_FILE].doubts
            except Refused as problem:
                # A traceback would keep the whole chunk alive for as long as the refusal is kept.
                value = row.get(problem.field) if problem.value is None else problem.value
                outcome = Outcome(Status.REJECTED, problem=Refused(problem, problem.field, value))
                if mended := self._without_doubtful(row, problem):
                    again[len(outcomes)] = mended
            outcomes.append(outcome)
        added = [o.record for o in outcomes if o.status is Status.ADDED and o.record]
        insert_records(self.batch, self.kind, added, itemise)
        if again:
            for index, outcome in zip(again, self._write_chunk([*again.values()], itemise), strict=True):
                outcomes[index] = outcome
        return outcomes

    def _prepare(self, row: Row, given: Columns | None) -> tuple[Columns, Columns, bool] | Refused:
        """The columns that the row sets, the record that it would add, and whether that was kept apart."""
        if not self.kind.forgives_doubts and FROM_FILE in row and row[FROM_FILE].doubts:
            return row[FROM_FILE].doubts[0]
        try:
            given = given or self._clean(row)
        except Refused as problem:
            mended = self._without_doubtful(row, problem)
            if mended is None:
                return problem
            # At once, so that rows with one key are numbered in the file's order.
            row.update(mended)
            return self._prepare(row, None)
        if "vehicle_id" in given:
            self._bearers.redirect(given)
        record = self.kind.defaults | given
        record["key"] = self.kind.key(record)
        if FROM_FILE not in row:
            return given, record, False
        for doubt in row[FROM_FILE].doubts:
            # Unlike an empty cell, a doubtful one does not clear what is stored.
            if doubt.field in self.kind.by_name:
                given.pop(self.kind.by_name[doubt.field].column, None)
        apart = self.kind.is_log and self._twins.keep_apart(record, row[FROM_FILE])
        # The occurrence is counted among rows with one note, so the two are stored together.
        if "occurrence" in record and given.keys() & {"note", "occurrence"} and not record["external_id"]:
            given["occurrence"] = record["occurrence"]
        return given, record, apart

    def _without_doubtful(self, row: Row, problem: Refused) -> Row | None:
        """A file's row without the cell that it was refused for, if it can do without."""
        field = self.kind.by_name.get(problem.field)
        if FROM_FILE not in row or not self.kind.forgives_doubts or isinstance(problem, OutsideLife):
            return None
        if field is None or not field.dispensable or row.get(field.name) is None:
            return None
        doubts = (*row[FROM_FILE].doubts, Refused(problem, field.name))
        return row | {field.name: None, FROM_FILE: row[FROM_FILE]._replace(doubts=doubts)}

    def _clean(self, row: Row, stored: Columns | None = None) -> Columns:
        try:
            given = self._cleaner.clean(row, stored)
        except Missing as missing:
            given = self._clean_creating(row, stored, missing)
        if self.kind.name == "vehicles":
            given["from_log"] = False
        return given

    def _clean_creating(self, row: Row, stored: Columns | None, missing: Missing) -> Columns:
        """Create what the row names, and take it back if the row is then refused."""
        with self.batch.attempt():
            try:
                self._create(KINDS[missing.to], str(missing.value))
            except Refused as problem:
                raise Refused(problem, missing.field, missing.value) from None
            given = self._clean(row, stored)
            self._check((stored or self.kind.defaults) | given)
        return given

    def _create(self, kind: Kind, name: str) -> None:
        if kind.name != "vehicles":
            is_unsorted = kind.name == "equipment" and fold(name) == UNSORTED
            save(self.batch, kind, {kind.named_by: name} | ({"inspected": False} if is_unsorted else {}))
            return
        record: Columns = kind.defaults | {"number": name, "from_log": True}
        record["key"] = kind.key(record)
        insert_records(self.batch, kind, [record], itemise=True)
        self.batch.lookup.add_vehicle(record["id"], name)

    def _place(self, given: Columns, record: Columns, apart: bool) -> Outcome:
        stored, external_id = self._twins.of(record), record.get("external_id")
        decision = self._twins.decision(record)
        if stored and decision is Decision.FOLDED_BEFORE:
            status = Status.DUPLICATE if self._twins.is_repeat(stored) else Status.UNCHANGED
            self._twins.note(stored, stored)
            return Outcome(status, stored, decision=decision)
        if self._twins.is_repeat(record):
            if stored and self.kind.streamed and given.get("ended") and not stored["ended"]:
                return self._clear(stored, given["ended"])
            if external_id and stored and differences(stored, given):
                raise Refused(_("An earlier row has this ID with other values."), "id")
            lost = {c: v for c, v in given.items() if v not in (None, "") and c != self.kind.named_by}
            return Outcome(Status.DUPLICATE, stored, differs=bool(stored and differences(stored, lost)))
        if stored is None and self.kind.named_by and (joined := self._joined(record)):
            return Outcome(Status.UNCHANGED, joined)
        if stored is None:
            self._check(record)
            outcome = Outcome(Status.ADDED, record, decision=Decision.KEPT_APART if apart else decision)
        else:
            if not external_id:
                given.pop("external_id", None)
            if self.kind.named_by:
                given.pop(self.kind.named_by)
            # A row with one meter's reading says nothing of the other meter.
            for field in self.kind.fields:
                if field.measured and given.get(field.column) is None:
                    given.pop(field.column, None)
            outcome = self._update(stored, given)
            outcome.decision = decision if "note" in (outcome.replaced or ()) else None
        self._twins.note(record, stored)
        return outcome

    def _clear(self, stored: Columns, ended: datetime) -> Outcome:
        """A code that came on and went off within one batch is one alert."""
        if "id" in stored:
            return self._update(stored, {"ended": ended})
        self._check(stored | {"ended": ended})
        stored["ended"] = ended
        return Outcome(Status.DUPLICATE, stored)

    def _joined(self, record: Columns) -> Columns | None:
        """The record that one of this name was merged into. An old list must not bring it back."""
        pk = self.batch.lookup.merged(self.kind.name).get(record["key"])
        return self._records.values("id", *self._columns).get(pk=pk) if pk else None

    def _check(self, record: Columns) -> None:
        if self.kind.check:
            self.kind.check(record, self.batch.lookup)

    def _update(self, stored: Columns, given: Columns) -> Outcome:
        differing = differences(stored, given).keys()
        # Listing a vehicle vouches for it, but the depot's own export of every field does not.
        if not differing or (differing == {"from_log"} and len(given) >= len(self.kind.fields)):
            return Outcome(Status.UNCHANGED, stored)
        record = stored | given
        if "equipment_id" in differing and stored.get("equipment_guessed"):
            record["equipment_guessed"] = False
        self._check(record)
        record["key"] = self.kind.key(record)
        changed = differences(stored, record)
        if not changed:
            return Outcome(Status.UNCHANGED, stored)
        self._refuse_clash(record, changed)
        bulk.update(self.kind.model, stored["id"], changed | {"revision": self.batch.revision})
        if self.batch.streams(self.kind):
            self.batch.streamed.append(record)
        else:
            self.batch.record(self.kind.name, stored["id"], dict(stored), record)
        if "code" in changed and self.kind.name in LISTED_IN:
            follow_rename(self.batch, self.kind.name, stored["code"], record["code"])
        replaced = {column: stored[column] for column in changed}
        stored.update(changed)
        return Outcome(Status.UPDATED, stored, replaced=replaced)

    def _refuse_clash(self, record: Columns, changed: Columns) -> None:
        if record.get("external_id"):
            identity = ["external_id"]
        else:
            identity = [name for name in ("key", "external_id", self.kind.measure) if name in record]
        if changed.keys() & set(identity):
            others = self._records.exclude(pk=record["id"])
            if others.filter(**{name: record[name] for name in identity}).exists():
                field = "id" if record.get("external_id") else self.kind.named_by
                raise Refused(_("Another record is already the same as this one."), field)


def save(batch: Batch, kind: Kind, row: Row, pk: int | None = None) -> Outcome:
    """Write one record, or edit the one with that key. Raises `Refused`."""
    writer = Writer(batch, kind)
    outcome = writer.write([row])[0] if pk is None else writer.edit(pk, row)
    if outcome.problem:
        raise outcome.problem
    return outcome


def save_all(batch: Batch, kind: Kind, rows: Iterable[Row], create_missing: Collection[str] = ()) -> None:
    """Write any number of records. Raises `Refused` at the first bad one."""
    writer, remaining = Writer(batch, kind, create_missing), iter(rows)
    while chunk := list(islice(remaining, CHUNK_ROWS)):
        for outcome in writer.write(chunk):
            if outcome.problem:
                raise outcome.problem

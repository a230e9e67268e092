"""The transaction around every write: it holds the depot's lock, raises its revision and is recorded."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.dispatch import Signal

from fleet.compiled import Compiled
from fleet.models import Change, ChangeItem, Depot
from fleet.records import bulk, stream
from fleet.records.lookup import Lookup

if TYPE_CHECKING:
    from fleet.records.kind import Kind

# Sent after commit with `depot_id`. It only hastens the sweep, which would find the depot anyway.
depot_changed = Signal()
# Sent with `batch` as the last step of its transaction, for what must be stored with it or not at all.
batch_ending = Signal()
# Sent with `batch` by `Batch.settle`, so that other apps can write what follows from it, or refuse it.
records_written = Signal()
# The kind of the entries for work orders that follow from incidents. They follow an undo by themselves.
REPAIR_ORDERS = "repair_orders"
_encode = DjangoJSONEncoder().encode
# NO KEY lets a run store results that refer to the depot meanwhile.
_locking = Compiled(lambda pk: Depot.objects.select_for_update(no_key=True).filter(pk=pk))


def _json(state: dict[str, Any] | None) -> str | None:
    return None if state is None else _encode(state)


def _decoded(text: str | None) -> Any:
    return None if text is None else json.loads(text)


class Batch:
    def __init__(self, depot: Depot, who: str, source: str, label: str, role: str = "") -> None:
        self.depot = depot
        self.role = role  # of an API token
        self.revision = depot.revision + 1
        self.change = Change(
            depot=depot,
            revision=self.revision,
            who=who[:200],
            source=source,
            label=label[:300],
            by_whole_rows=True,
        )
        self.counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._items: list[tuple[str, int, str | None, str | None]] = []
        # The entries of a streamed kind that a program has added or altered.
        self.streamed: list[dict[str, Any]] = []

    @cached_property
    def lookup(self) -> Lookup:
        return Lookup(self.depot)

    def forget_lookup(self) -> None:
        self.__dict__.pop("lookup", None)

    def record(
        self, kind: str, record_id: int, before: dict[str, Any] | None, after: dict[str, Any] | None
    ) -> None:
        """Put one change on the record. Any app may call this for what it stores, with its own `kind`."""
        self.counts[kind]["added" if before is None else "deleted" if after is None else "updated"] += 1
        self._items.append((kind, record_id, _json(before), _json(after)))
        if len(self._items) >= 2000:
            self._store_items()

    def written(self, kind: str) -> dict[int, tuple[dict[str, Any], dict[str, Any]]]:
        """Each itemised record's columns before and after, as JSON holds them. A new one had none before."""
        return {pk: (before or {}, after) for pk, (before, after) in self.states(kind).items() if after}

    def states(self, kind: str) -> dict[int, tuple[Any, Any]]:
        """As `written`, with the deleted records too. None stands where a record did not exist."""
        if not self.counts.get(kind):
            return {}
        items = [(pk, _decoded(was), _decoded(now)) for of, pk, was, now in self._items if of == kind]
        if self.change.pk:
            stored = self.change.items.filter(kind=kind).order_by("pk")
            items = [*stored.values_list("record_id", "before", "after"), *items]
        states: dict[int, tuple[Any, Any]] = {}
        for pk, before, after in items:
            states[pk] = (states[pk][0] if pk in states else before, after)
        return states

    def settle(self) -> None:
        """Runs at the batch's end. Call it sooner to read what follows from the writes so far."""
        if self.counts:
            records_written.send(Batch, batch=self)

    def streams(self, kind: "Kind") -> bool:
        return kind.streamed and self.change.source == Change.Source.API

    def count_added(self, kind: str, number: int) -> None:
        if number:
            self.counts[kind]["added"] += number

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A part of the batch that is taken back, with its change record, if it raises."""
        self._store_items()
        counts = deepcopy(self.counts)
        try:
            with transaction.atomic():
                yield
        except Exception:
            self.counts = counts
            self._items.clear()
            self.forget_lookup()
            raise

    def _store_items(self) -> None:
        if self.change.pk is None:
            self.change.save()
        if self._items:
            columns = ["change_id", "kind", "record_id", "before", "after"]
            bulk.insert(ChangeItem, columns, [(self.change.pk, *item) for item in self._items])
        self._items.clear()

    def _finish(self) -> None:
        self.change.counts = {kind: dict(counts) for kind, counts in self.counts.items()}
        self.change.save()
        self._store_items()
        bulk.update(Depot, self.depot.pk, {"revision": self.revision})
        batch_ending.send(Batch, batch=self)
        transaction.on_commit(lambda: depot_changed.send_robust(Depot, depot_id=self.depot.pk))


def locked(depot_id: int) -> Depot:
    """The depot as it stands, with the lock that its writers take until the transaction ends."""
    for depot in _locking(depot_id):
        return depot
    raise Depot.DoesNotExist


@contextmanager
def changing(depot: Depot, who: str, source: str, label: str = "", role: str = "") -> Iterator[Batch]:
    """Write to a depot, all or nothing. A batch that changes nothing leaves no trace.

    Writers of one depot take turns, so revisions commit in order and can serve as a cursor.
    """
    with transaction.atomic():
        batch = Batch(locked(depot.pk), who, source, label, role)
        yield batch
        batch.settle()
        if batch.streamed:
            stream.tally(batch.depot, batch.change.who, [entry["at"] for entry in batch.streamed])
            stream.alerts_streamed.send(Depot, batch=batch)
        if batch.counts:
            batch._finish()
        elif batch.change.pk:
            batch.change.delete()
    depot.revision = batch.revision if batch.counts else batch.depot.revision

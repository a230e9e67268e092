"""The step of a load that sorts a column of free text into equipment types, or finds that it is needed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.options import Options, Unsettled
from fleet.importing.reader import Chunk
from fleet.names import UNSORTED, fold
from fleet.records import INCIDENTS, Batch, Kind, Outcome, Row, Status
from fleet.sorting.catalogue import type_called
from fleet.sorting.founding import first_catalogue, is_no_equipment
from fleet.sorting.intake import FreeText, Intake

# New types are taken for free text when so many of them are named by such a share of the rows,
# and in any case when there are more than any catalogue holds.
MANY_TYPES, MANY_TYPES_SHARE = 20, 0.6
TOO_MANY_TYPES = 500
# So many rows wait in memory while a first catalogue is drawn from them.
SURVEYED_NOTES = 30_000


def is_sortable(kind: Kind) -> bool:
    """Incidents, alone or in a history."""
    return {"equipment", "kind", "note"} <= kind.by_name.keys()


def with_text_column(options: Options, kind: Kind) -> Options:
    """The text is read as the note, and also as the equipment, unless that has a column of its own."""
    header = options.equipment_from
    if not header:
        return options
    if not is_sortable(kind):
        raise Refused(_("Only incidents can be sorted by their text."))
    headers = options.columns["equipment"] if header in options.columns.get("equipment", ()) else [header]
    columns = options.columns | {"equipment": options.columns.get("equipment") or headers, "note": headers}
    values = {name: value for name, value in options.values.items() if name not in ("equipment", "note")}
    return replace(options, columns=columns, values=values)


def reads_free_text(options: Options) -> bool:
    """Whether `equipment` comes from the column of text."""
    return bool(options.equipment_from) and options.equipment_from in options.columns.get("equipment", ())


class TypeFinder:
    """Serves the rows of one kind in one load. `counts` gets the new guessed and unsorted ones."""

    def __init__(self, batch: Batch, kind: Kind, options: Options, mixed: bool, counts: Counter[str]) -> None:
        self._batch = batch
        self._counts = counts
        creating = "equipment" in options.create_missing
        text = FreeText(_meanings(options), creating) if reads_free_text(options) else None
        self._intake = (
            Intake(batch, text) if kind is INCIDENTS and (mixed or options.equipment_from) else None
        )
        self._watching = kind is INCIDENTS and creating and text is None
        self._founding = kind is INCIDENTS and creating and text is not None and not text.meanings
        self._rows, self._new_names = 0, set[str]()

    def surveyed(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """The same chunks, once a depot with no types has those that the file's notes call for."""
        lookup, ahead, notes = self._batch.lookup, [], list[str]()
        if self._founding and len(lookup.equipment_codes) == len(lookup.catch_alls):
            while len(notes) < SURVEYED_NOTES and (chunk := next(chunks, None)):
                ahead.append(chunk)
                notes += (row.get("note") or "" for row in chunk.rows if isinstance(row, dict))
            for name in first_catalogue(notes):
                type_called(self._batch, name, inspected=not is_no_equipment(name))
        return chain(ahead, chunks)

    def prepare(self, rows: Sequence[Row]) -> None:
        if self._watching:
            self._refuse_free_text(rows)
        if self._intake:
            self._intake.fill(rows)

    def count(self, outcomes: Sequence[Outcome]) -> None:
        unsorted = self._batch.lookup.catch_alls.get(UNSORTED) if self._intake else None
        for outcome in outcomes if self._intake else ():
            if outcome.status is Status.ADDED and outcome.record:
                self._counts["guessed"] += outcome.record["equipment_guessed"]
                self._counts["unsorted"] += outcome.record["equipment_id"] == unsorted

    def _refuse_free_text(self, rows: Sequence[Row]) -> None:
        known = self._batch.lookup.ids("equipment")
        names = {fold(name) for name in {row.get("equipment") for row in rows} if name}
        self._new_names |= names - known.keys()
        self._rows += len(rows)
        types = len(self._new_names)
        if types >= min(max(MANY_TYPES, MANY_TYPES_SHARE * self._rows), TOO_MANY_TYPES):
            message = _(
                "The equipment looks like free text: %(rows)d rows would make %(types)d new types, most with "
                "too few incidents to plan by. Nothing was stored. Have the text sorted into types instead."
            )
            raise Unsettled(message % {"rows": self._rows, "types": types}, "equipment_from")


def _meanings(options: Options) -> frozenset[str]:
    patterns = dict(options.patterns.get("equipment", ()))
    return frozenset(map(fold, filter(None, (options.words.get("equipment", {}) | patterns).values())))


def sorting_note(counts: Counter[str]) -> dict[str, str]:
    message = _(
        "Of the new incidents, the type is a guess for %(guessed)d, and %(unsorted)d are unsorted: counted, "
        "but not planned for. Both can be settled on the page “Sorting”."
    )
    return {message % counts: ""} if counts.total() else {}

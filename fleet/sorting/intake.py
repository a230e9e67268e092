"""Gives rows of incidents an equipment type from their notes, on their way to the writer."""

from collections.abc import Sequence
from dataclasses import dataclass

from fleet.names import fold
from fleet.records import Batch, Row
from fleet.records.filerows import FROM_FILE
from fleet.records.lookup import AMBIGUOUS
from fleet.sorting.catalogue import depot_sorter, type_called, unsorted_type
from fleet.sorting.recorded import Recorded
from fleet.sorting.sorter import Sorter


@dataclass(frozen=True)
class FreeText:
    """Says that the rows' `equipment` may be anybody's words, which their `note` holds too."""

    # What the load's patterns have put in place of such words, folded.
    meanings: frozenset[str] = frozenset()
    # Whether those meanings may be added as types.
    creating: bool = False
    # Whether doubtful words are left for the writer to refuse.
    strict: bool = False


def described(row: Row) -> Row:
    """The row with the words of its `equipment` kept in its note."""
    words, note = row["equipment"].strip(), str(row.get("note") or "").strip()
    return row | {"note": f"{words}: {note}" if words and note else words or note}


class Intake:
    """Serves one load or request. Call `fill` with one chunk after another."""

    def __init__(self, batch: Batch, text: FreeText | None = None) -> None:
        self._batch = batch
        self._text = text
        self._recorded = Recorded(batch)
        self._sorter: Sorter | None = None
        # How many rows came with their type, in all and when the sorter was last taught.
        self._stated = self._learnt = 0

    def fill(self, rows: Sequence[Row]) -> None:
        """Sets `equipment` where people have not. An incident that is on record keeps its type."""
        stated, open_rows, new = list[Row](), list[Row](), list[Row]()
        for row in rows:
            (stated if row.get("equipment") and not self._text else open_rows).append(row)
        for row, twin in zip(open_rows, self._recorded.twins(open_rows), strict=True):
            if twin:
                self._give(row, twin["equipment_id"], twin["equipment_guessed"])
                row["occurrence"] = twin["occurrence"]
            else:
                (stated if self._is_stated(row) else new).append(row)
        self._stated += len(stated)
        for row, pk in zip(new, self._guess(new, stated), strict=True):
            if pk and self._is_carried(row, pk):
                self._give(row, pk, guessed=True)
            elif not (self._text and self._text.strict):
                self._give(row, unsorted_type(self._batch), guessed=False)
        for row in rows if open_rows and FROM_FILE in rows[0] else ():
            # The writer is quick only on rows with the same fields.
            row.setdefault("equipment_guessed", False)
            row.setdefault("occurrence", None)

    def _give(self, row: Row, equipment: int, guessed: bool) -> None:
        row.update(equipment=self._batch.lookup.equipment_codes[equipment], equipment_guessed=guessed)

    def _is_stated(self, row: Row) -> bool:
        """Whether the text is a type's own name, or fitted a pattern."""
        if self._text and fold(row.get("equipment") or "") in self._text.meanings:
            if self._text.creating:
                type_called(self._batch, row["equipment"])
            return True
        return self._type_of(row) != AMBIGUOUS

    def _type_of(self, row: Row) -> int:
        return self._batch.lookup.ids("equipment").get(fold(str(row.get("equipment") or "")), AMBIGUOUS)

    def _guess(self, rows: list[Row], stated: list[Row]) -> list[int | None]:
        notes = [str(row.get("note") or "") for row in rows]
        if not any(notes):
            return [None] * len(notes)
        if self._sorter is None or self._stated > 2 * self._learnt:
            self._sorter, self._learnt = depot_sorter(self._batch.depot, self._lessons(stated)), self._stated
        guesses = self._sorter.guess([*(row.get("equipment") or "" for row in rows), *notes])
        return [by_words or by_note for by_words, by_note in zip(guesses, guesses[len(rows) :], strict=False)]

    def _lessons(self, stated: list[Row]) -> list[tuple[str, int]]:
        """The rows that came with their type teach for those beside them."""
        no_lesson = {AMBIGUOUS, *self._batch.lookup.catch_alls.values()}
        decided = [row for row in stated if row.get("note") and not row.get("equipment_guessed")]
        return [(str(row["note"]), pk) for row in decided if (pk := self._type_of(row)) not in no_lesson]

    def _is_carried(self, row: Row, equipment: int) -> bool:
        lookup, position = self._batch.lookup, str(row.get("position") or 1)
        number = int(position) if position.isdecimal() and len(position) < 9 else 1
        vehicle = lookup.ids("vehicles").get(fold(str(row.get("vehicle"))))
        return lookup.carries(vehicle, equipment, number) if vehicle else number == 1

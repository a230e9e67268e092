"""Splits a mixed sheet into rows of services and rows of incidents."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.freetext import reads_free_text
from fleet.importing.history.findings import Inspections
from fleet.importing.history.kind import HISTORY, WORD_FIELDS
from fleet.importing.history.meanings import Wording, wording_reader
from fleet.importing.history.packages import PackageWords
from fleet.importing.history.proposals import Meaning
from fleet.importing.layout import Layout
from fleet.importing.matching import choice_named, choice_words
from fleet.importing.parsing import Context
from fleet.importing.reader import Chunk, read_chunks
from fleet.importing.sheet import Cells, cell_text
from fleet.importing.source import Source
from fleet.names import WHOLE_VEHICLE, fold
from fleet.records import EQUIPMENT, INCIDENTS, SERVICES, Batch, Kind, Row, save
from fleet.records.fields import Choice, Text

# Services come first, so that a fault can be credited to one that stands anywhere in the files.
STORED_AS = (SERVICES, INCIDENTS)
PLANNED = (Meaning.SERVICE, Meaning.REPLACEMENT)
FOUND_BY: dict[Meaning | None, str] = {Meaning.FINDING: "inspection", Meaning.REPORT: "release"}


@dataclass
class Tally:
    """How the rows were taken."""

    wordings: Counter[Wording] = field(default_factory=Counter)
    # Faults credited to a service on their order or day.
    credited: int = 0


class Router:
    def __init__(self, batch: Batch, context: Context, tally: Tally) -> None:
        self._batch = batch
        self._context = context
        self._tally = tally
        self._packages = PackageWords(batch.depot)

    def chunks(self, source: Source, layouts: Sequence[Layout], kind: Kind) -> Iterator[Chunk]:
        """The rows to store as that kind. Each row is counted as read once, with the services."""
        wording_of = {layout: wording_reader(layout, source.options, self._packages) for layout in layouts}
        foreign = HISTORY.by_name.keys() - kind.by_name.keys()
        named = _names_equipment(source, layouts)

        def select(layout: Layout, cells: Cells) -> bool:
            wording = wording_of[layout](cells)
            if kind is SERVICES:
                self._tally.wordings[wording] += 1
                return wording.meaning in PLANNED
            return wording.meaning not in (*PLANNED, Meaning.LEFT_OUT)

        for chunk in read_chunks(_read_as(source, kind), layouts, self._context, select):
            for index, (row, (_number, cells)) in enumerate(zip(chunk.rows, chunk.records, strict=True)):
                if isinstance(row, Refused):
                    continue
                wording = wording_of[chunk.layout](cells)
                if wording.meaning is None:
                    chunk.rows[index] = _not_understood(wording)
                    continue
                if kind is SERVICES:
                    if reads_free_text(source.options):
                        _forget_equipment(row)
                    _complete_service(row, wording)
                    self._name_package(row, wording)
                else:
                    self._complete_incident(row, wording, named)
                for name in foreign & row.keys():
                    del row[name]
            yield from [chunk] if kind is SERVICES else _by_finding(chunk)

    @cached_property
    def _inspections(self) -> Inspections:
        return Inspections(self._batch)

    @cached_property
    def _remedies(self) -> dict[str, str]:
        remedy = INCIDENTS.by_name["remedy"]
        assert isinstance(remedy, Choice)
        return choice_words(remedy)

    def _name_package(self, row: Row, wording: Wording) -> None:
        """By either column of words: “ТО-1”, or “PM” for the reason “A”."""
        lookup = self._batch.lookup
        vehicle = lookup.ids("vehicles").get(fold(row.get("vehicle") or ""))
        model = lookup.vehicles[vehicle].model_id if vehicle else None
        words = (row.get("reason") or "", "" if wording.is_plain else wording.kind)
        code = next(filter(None, (self._packages.code_for(word, model) for word in words)), None)
        # A record that is found by its ID keeps a package that a person gave it.
        if code or not row.get("id"):
            row["package"] = row.get("package") or code

    def _complete_incident(self, row: Row, wording: Wording, names_equipment: bool) -> None:
        row["kind"] = "failure" if wording.meaning is Meaning.FAILURE else "fault"
        if not row.get("equipment") and not names_equipment:
            row["equipment"] = self._whole_vehicle()
        if "reason" in row:
            row.setdefault("cause", (row["reason"] or "")[:200])
        if "action" in row:
            row.setdefault("remedy", choice_named(self._remedies, row["action"] or ""))
        if row.get("found_by"):
            return
        if wording.meaning in FOUND_BY:
            row["found_by"] = FOUND_BY[wording.meaning]
        elif wording.meaning is Meaning.FAULT and self._inspections.found(row):
            row["found_by"] = "inspection"
            self._tally.credited += 1

    def _whole_vehicle(self) -> str:
        if WHOLE_VEHICLE not in self._batch.lookup.ids("equipment"):
            save(self._batch, EQUIPMENT, {"code": WHOLE_VEHICLE, "name": _("Whole vehicle")})
        return WHOLE_VEHICLE


def _by_finding(chunk: Chunk) -> Iterator[Chunk]:
    """A row with no `found_by` keeps the stored one, and the writer is quick only on like rows."""
    said = [isinstance(row, dict) and "found_by" in row for row in chunk.rows]
    for wanted in (said, [not flag for flag in said]):
        records, rows = list(compress(chunk.records, wanted)), list(compress(chunk.rows, wanted))
        yield replace(chunk, records=records, rows=rows, read=0)


def _forget_equipment(row: Row) -> None:
    """A guess must not reset a node, so a service described in words is of the whole vehicle."""
    row.update(equipment=None, position=None, serial=None)
    if row.get("action") in ("replacement", "removal"):
        row["action"] = "repair"


def _complete_service(row: Row, wording: Wording) -> None:
    usual = "inspection"
    if wording.meaning is Meaning.REPLACEMENT:
        # Work on an unnamed part renews nothing that is known, and is no inspection either.
        usual = "replacement" if row.get("equipment") else "repair"
    row["action"] = row.get("action") or usual
    row.setdefault("note", "" if wording.kind.casefold() in Meaning.values else wording.kind)


def _not_understood(wording: Wording) -> Refused:
    if not wording.kind and not wording.reason:
        return Refused(_("Is required, but empty."), "kind")
    reason = _("Say whether this is a service, a fault or a failure, or leave its rows out.")
    return Refused(reason, "kind" if wording.kind else "reason")


def _names_equipment(source: Source, layouts: Sequence[Layout]) -> bool:
    return "equipment" in source.options.values or any(
        cell_text(cells[layout.columns["equipment"]])
        for layout in layouts
        if "equipment" in layout.columns
        for _number, cells in layout.records()
    )


def _read_as(source: Source, kind: Kind) -> Source:
    """The source for the rows of one kind: a cell that the kind has no field for cannot refuse its row.

    The two columns' words count only together, so the reader is to take each as it stands.
    """
    view, options = copy(source), source.options
    own = kind.by_name | {name: HISTORY.by_name[name] for name in ("kind", "equipment")}
    view.fields = [own.get(field.name) or Text(field.name, field.label) for field in source.fields]
    view.options = replace(
        options,
        words={name: words for name, words in options.words.items() if name not in WORD_FIELDS},
        patterns={name: words for name, words in options.patterns.items() if name not in WORD_FIELDS},
    )
    return view

"""Loads files into a depot: all of it or nothing, with every row accounted for."""

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import vocabulary
from fleet.importing.freetext import TypeFinder, sorting_note, with_text_column
from fleet.importing.history import kind as history
from fleet.importing.history.routing import STORED_AS, Router, Tally
from fleet.importing.layout import Layout
from fleet.importing.options import Options, Unsettled
from fleet.importing.parsing import Context
from fleet.importing.reader import Chunk, Rejection, read_chunks
from fleet.importing.source import Source
from fleet.models import Change, Depot
from fleet.records import Batch, Kind, Outcome, Row, Status, Writer, changing

EXAMPLES = 8


@dataclass
class Summary:
    read: int = 0
    filtered: int = 0
    statuses: Counter[Status] = field(default_factory=Counter)
    rejected: list[Rejection] = field(default_factory=list)
    # The sheet and row of each duplicate whose other values were lost with it.
    differing: list[tuple[str, int]] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)
    # How many records of other kinds were created because rows named them.
    created: dict[str, int] = field(default_factory=dict)
    # The first rows of each kind that were added and updated, as they were understood.
    examples: dict[tuple[Kind, Status], list[tuple[Row, Outcome]]] = field(default_factory=dict)
    # Of a mixed sheet.
    tally: Tally = field(default_factory=Tally)
    # How many new incidents are `guessed` and `unsorted`.
    sorting: Counter[str] = field(default_factory=Counter)
    stored: bool = False
    change_id: int | None = None

    def counts(self) -> dict[str, int]:
        return {
            "read": self.read,
            "filtered": self.filtered,
            "added": self.statuses[Status.ADDED],
            "updated": self.statuses[Status.UPDATED],
            "unchanged": self.statuses[Status.UNCHANGED],
            "duplicates": self.statuses[Status.DUPLICATE],
        }

    def as_json(self) -> dict[str, Any]:
        return self.counts() | {"rejected": [rejection._asdict() for rejection in self.rejected]}


class _TakenBack(Exception):
    pass


def open_source(path: Path, kind: Kind, options: Options, name: str = "") -> Source:
    with _naming(name or path.name):
        options = with_text_column(options, kind)
        if kind is not history.HISTORY:
            return Source(path, kind.fields, options, vocabulary.HEADERS_OF_KIND.get(kind.name), name)
        source = Source(path, kind.fields, options, history.HEADERS, name)
        history.find_kind_column(source)
        return source


def load(
    depot: Depot,
    kind: Kind,
    sources: Sequence[Source],
    who: str,
    *,
    skip_bad: bool = False,
    dry_run: bool = False,
    progress: Callable[[float], object] = lambda share: None,
) -> Summary:
    """Raises `Refused` where a file cannot be read at all. The counts are those of storing the good rows."""
    chosen = {}
    for source in sources:
        with _naming(source.name):
            chosen[source] = source.chosen()
    summary, label = Summary(), ", ".join(source.name for source in sources)
    with suppress(_TakenBack):
        with changing(depot, who, Change.Source.IMPORT, label) as batch:
            _write(batch, kind, chosen, summary, progress)
            if dry_run or (summary.rejected and not skip_bad):
                raise _TakenBack
        summary.stored, summary.change_id = True, batch.change.pk
    summary.notes = _notes(sources, summary)
    return summary


def _notes(sources: Sequence[Source], summary: Summary) -> dict[str, str]:
    notes = {note: option for source in sources for note, option in source.notes.items()}
    notes |= {note: "" for source in sources for note in source.decisions.messages()}
    notes |= sorting_note(summary.sorting)
    if summary.read and summary.filtered == summary.read:
        notes[_("The filter left out every row. Check its column and pattern.")] = ""
    if summary.differing:
        message = _(
            "Repeats of an earlier row that differ from it in other columns: %(count)d, the first in "
            "%(sheet)s, row %(row)d. The earlier row counts. If they are separate entries of a log, give "
            "them a time, a note or an ID."
        )
        sheet, row = summary.differing[0]
        notes[message % {"count": len(summary.differing), "sheet": sheet.strip(), "row": row}] = ""
    return notes


def sheet_label(source: Source, layout: Layout, several_files: bool) -> str:
    """How a rejection names its sheet."""
    name = layout.sheet.name
    return f"{source.name}: {name}" if several_files and layout.sheet.format == "book" else name


@contextmanager
def _naming(file_name: str) -> Iterator[None]:
    try:
        yield
    except Unsettled as problem:
        raise Unsettled(f"{file_name}: {problem.cause}", problem.option) from None
    except Refused as problem:
        raise Refused(f"{file_name}: {problem}") from None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Left to itself, the collector walks the whole heap after every few chunks: a third of the load."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _write(
    batch: Batch,
    kind: Kind,
    chosen: dict[Source, list[Layout]],
    summary: Summary,
    progress: Callable[[float], object],
) -> None:
    creatable = {name for source in chosen for name in source.options.create_missing}
    context = Context(batch.depot.distance_unit, lambda name: batch.lookup.ids(name))
    mixed, router = kind is history.HISTORY, Router(batch, context, summary.tally)
    targets = STORED_AS if mixed else (kind,)
    before, total = {}, 0
    for layout in (layout for layouts in chosen.values() for layout in layouts):
        before[layout], total = total, total + layout.sheet.height + 1
    for done, target in enumerate(targets):
        writer = Writer(batch, target, creatable)
        finder = TypeFinder(batch, target, next(iter(chosen)).options, mixed, summary.sorting)
        for source, layouts in chosen.items():
            chunks = (
                router.chunks(source, layouts, target) if mixed else read_chunks(source, layouts, context)
            )
            with _naming(source.name), _collector_paused():
                for chunk in finder.surveyed(chunks):
                    sheet = sheet_label(source, chunk.layout, len(chosen) > 1)
                    _write_chunk(writer, finder, chunk, summary, sheet)
                    progress((done + min(1, (before[chunk.layout] + chunk.last_row) / total)) / len(targets))
                    gc.collect(1)
    labels = [sheet_label(s, layout, len(chosen) > 1) for s, layouts in chosen.items() for layout in layouts]
    summary.rejected.sort(key=lambda rejection: (labels.index(rejection.sheet), rejection.row))
    named = batch.counts.keys() - {target.name for target in targets}
    summary.created = {name: counts["added"] for name, counts in batch.counts.items() if name in named}


def _write_chunk(writer: Writer, finder: TypeFinder, chunk: Chunk, summary: Summary, sheet: str) -> None:
    summary.read += chunk.read
    summary.filtered += chunk.read - len(chunk.rows)
    good = [row for row in chunk.rows if isinstance(row, dict)]
    finder.prepare(good)
    outcomes = writer.write(good)
    finder.count(outcomes)
    statuses = Counter([outcome.status for outcome in outcomes])
    summary.statuses.update(statuses)
    for status in (Status.ADDED, Status.UPDATED):
        examples = summary.examples.setdefault((writer.kind, status), [])
        if statuses[status] and len(examples) < EXAMPLES:
            examples += [pair for pair in zip(good, outcomes, strict=True) if pair[1].status is status]
            del examples[EXAMPLES:]
    _note_rows(chunk, iter(outcomes), summary, sheet)


def _note_rows(chunk: Chunk, outcomes: Iterator[Outcome], summary: Summary, sheet: str) -> None:
    for index, row in enumerate(chunk.rows):
        outcome = Outcome(Status.REJECTED, problem=row) if isinstance(row, Refused) else next(outcomes)
        if outcome.problem:
            summary.rejected.append(chunk.rejection(index, outcome.problem)._replace(sheet=sheet))
            continue
        if outcome.decision or outcome.doubts:
            chunk.account(index, outcome, sheet)
        if outcome.differs:
            summary.differing.append((sheet, chunk.records[index][0]))

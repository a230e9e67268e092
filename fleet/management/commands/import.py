import json
import shutil
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.importing.arguments import add_reading_arguments, add_record_arguments, reading_options
from fleet.importing.history.kind import HISTORY, LOADABLE, brings_its_vehicles
from fleet.importing.history.telling import tally_json, tally_lines
from fleet.importing.loading import Summary, load, open_source
from fleet.importing.options import ADVICE
from fleet.importing.source import Source
from fleet.management.base import WRONG_CALL, DepotCommand
from fleet.records import KINDS
from fleet.tables.writers import printable

SHOWN_REJECTIONS = 50


class Command(DepotCommand):
    help = _("Load records from CSV, Excel, OpenDocument or JSON files")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", metavar="KIND", choices=LOADABLE, help=", ".join(LOADABLE))
        parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
        add_reading_arguments(parser)
        add_record_arguments(parser)
        parser.add_argument("--skip-bad", action="store_true", help=_("store the good rows despite bad ones"))
        parser.add_argument("--dry-run", action="store_true", help=_("store nothing"))
        parser.add_argument(
            "--refused", metavar="FILE", type=Path, help=_("write refused rows to this xlsx file, to mend")
        )
        parser.add_argument("--format", choices=("text", "json"), default="text", help=_("of the summary"))

    def handle(self, *args: Any, **options: Any) -> None:
        kind = LOADABLE[options["kind"]]
        reading = reading_options(options, kind.fields)
        if options["refused"] and options["refused"].resolve() in map(Path.resolve, options["files"]):
            raise CommandError(
                _("--refused must not name a file that is being loaded."), returncode=WRONG_CALL
            )
        depot = self.depot(options, writing=True)
        if brings_its_vehicles(depot, kind):
            reading.create_missing.append("vehicles")
        with TemporaryDirectory() as folder:
            paths = {path: _rereadable(path, Path(folder)) for path in options["files"]}
            sources = [open_source(paths[path], kind, reading, path.name) for path in options["files"]]
            mode = {"skip_bad": options["skip_bad"], "dry_run": options["dry_run"]}
            with self._progress() as progress:
                summary = load(depot, kind, sources, self.who, progress=progress, **mode)
            self._explain(sources, summary)
            if options["refused"] and summary.rejected:
                from fleet.importing.refused import write_refused  # XlsxWriter is slow to import.

                with options["refused"].open("wb") as file:
                    write_refused(sources, summary.rejected, file)
        self._conclude(summary, options)

    def _conclude(self, summary: Summary, options: dict[str, Any]) -> None:
        if options["format"] == "json":
            tally = tally_json(summary.tally) if options["kind"] == HISTORY.name else {}
            self.stdout.write(json.dumps(summary.as_json() | tally, ensure_ascii=False))
        else:
            self._print(summary)
        if summary.rejected and not options["skip_bad"]:
            message = ngettext(
                "Nothing was stored, because %(count)d row was refused. Mend it, or use --skip-bad.",
                "Nothing was stored, because %(count)d rows were refused. Mend them, or use --skip-bad.",
                len(summary.rejected),
            )
            raise CommandError(message % {"count": len(summary.rejected)})
        if options["dry_run"]:
            self.note(_("This was a dry run: nothing was stored."))

    @contextmanager
    def _progress(self) -> Iterator[Callable[[float], None]]:
        if not self.stderr.isatty():
            yield lambda share: None
            return
        # Imported late, since scripts start many small loads and see no bar.
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(_("Loading"), total=None)
            yield lambda share: bar.update(task, total=1, completed=share)

    def _explain(self, sources: list[Source], summary: Summary) -> None:
        layouts = [layout for source in sources for layout in source.chosen()]
        used = {
            f"{name}={layout.headers[i]}": None for layout in layouts for name, i in layout.columns.items()
        }
        unused = {header: None for layout in layouts for header in layout.unread()}
        notes = [_("Columns read: %(columns)s") % {"columns": ", ".join(used)}] if used else []
        if unused:
            notes.append(_("Columns not read: %(columns)s") % {"columns": ", ".join(unused)})
        notes += tally_lines(summary.tally)
        notes += [f"{note} {ADVICE.get(option, '')}".strip() for note, option in summary.notes.items()]
        notes += [str(rejection) for rejection in summary.rejected[:SHOWN_REJECTIONS]]
        if len(summary.rejected) > SHOWN_REJECTIONS:
            message = _("Only the first %(count)d refused rows are shown. --format json lists them all.")
            notes.append(message % {"count": SHOWN_REJECTIONS})
        for name, count in summary.created.items() if summary.stored else ():
            notes.append(_("%(kind)s created: %(count)d") % {"kind": KINDS[name].label, "count": count})
        for note in notes:
            self.note(printable(note))

    def _print(self, summary: Summary) -> None:
        if summary.stored:
            message = _(
                "Read %(read)d: added %(added)d, updated %(updated)d, unchanged %(unchanged)d, "
                "duplicates %(duplicates)d, filtered out %(filtered)d, refused %(rejected)d."
            )
        else:
            message = _(
                "Read %(read)d: to add %(added)d, to update %(updated)d, unchanged %(unchanged)d, "
                "duplicates %(duplicates)d, filtered out %(filtered)d, refused %(rejected)d."
            )
        self.stdout.write(message % (summary.counts() | {"rejected": len(summary.rejected)}))


def _rereadable(path: Path, folder: Path) -> Path:
    """A file is read more than once, so a pipe is copied first."""
    if not path.is_fifo():
        return path
    with path.open("rb") as pipe, (folder / path.name).open("wb") as copy:
        shutil.copyfileobj(pipe, copy)
    return folder / path.name

"""A file opened for a set of fields: its sheets, laid out, and which of them to read."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.contents import find_date_column, tell_clocks_from_downtime
from fleet.importing.decisions import Decisions
from fleet.importing.deriving import derive_columns
from fleet.importing.files import open_sheets, shown_name
from fleet.importing.layout import Layout, arrange, recogniser
from fleet.importing.matching import Matcher, header_key
from fleet.importing.options import Options
from fleet.names import fold
from fleet.records.fields import Field

LISTED_HEADERS = 30
LISTED_VALUES = 12


class Source:
    def __init__(
        self,
        path: Path,
        fields: Sequence[Field],
        options: Options,
        synonyms: Mapping[str, str] | None = None,
        name: str = "",
    ) -> None:
        """`synonyms` gives further headers for a field, separated by commas."""
        self.name = shown_name(name or path.name)
        self.fields = fields
        self.options = options
        # What the user should know, each with the option that would overrule it.
        self.notes: dict[str, str] = {}
        self.decisions = Decisions()
        self.matcher = Matcher(fields, synonyms or {})
        sheets = open_sheets(path, self.name, options.encoding, recogniser(self.matcher, options))
        self.layouts = [arrange(sheet, self.matcher, options) for sheet in sheets]
        self._look_further()
        if sheets[0].encoding and not sheets[0].encoding.startswith("utf") and not options.encoding:
            message = _("The text was read as %(encoding)s.")
            self.note(message % {"encoding": sheets[0].encoding}, "encoding")
        if sheets[0].has_errors:
            message = _(
                "Some cells hold errors such as #DIV/0!, or formulas with no result, and were read as empty."
            )
            self.note(message)

    def _look_further(self) -> None:
        """Finds the fields that no header names, and sees that a header means what it seems to."""
        for layout in self.layouts:
            find_date_column(layout, self.options)
            for message in tell_clocks_from_downtime(layout, self.matcher, self.options):
                self.note(message)
        self._captioned = list(derive_columns(self.layouts, self.name, self.matcher, self.options))

    def note(self, message: str, option: str = "") -> None:
        self.notes[message] = option

    def wanted(self) -> list[Layout]:
        """The sheets that the user named, or else all that can be seen."""
        if not self.options.sheets:
            return [layout for layout in self.layouts if not layout.sheet.hidden] or self.layouts
        names = {fold(layout.sheet.name): layout for layout in self.layouts}
        for name in self.options.sheets:
            if fold(name) not in names:
                listed = ", ".join(layout.sheet.name.strip() for layout in self.layouts)
                message = _("There is no sheet “%(name)s”. The sheets are: %(sheets)s.")
                raise Refused(message % {"name": name, "sheets": listed})
        return [layout for key, layout in names.items() if key in map(fold, self.options.sheets)]

    def likely(self) -> list[Layout]:
        """The sheets to offer before the columns are settled."""
        seen = [layout for layout in self.layouts if not layout.sheet.hidden] or self.layouts
        best = [layout for layout in seen if len(layout.missing) == min(len(s.missing) for s in seen)]
        return [layout for layout in seen if layout in best or _looks_like(layout, best)]

    def chosen(self) -> list[Layout]:
        """The sheets to read. A cover or a legend is passed over, but never what looks like records."""
        wanted = self.wanted()
        if all(layout.sheet.format == "json" and not layout.headers for layout in wanted):
            return []
        self._check_named_columns(wanted)
        complete = [layout for layout in wanted if not layout.missing]
        for layout in wanted:
            if layout.missing and (self.options.sheets or _looks_like(layout, complete)):
                raise self._incomplete(layout)
        if not complete:
            raise self._incomplete(max(wanted, key=lambda layout: len(layout.columns)))
        for layout in complete:
            self._check_columns(layout)
        self._note_left_out(complete)
        self._note_captions(complete)
        return complete

    def _check_named_columns(self, layouts: list[Layout]) -> None:
        for headers in (*self.options.columns.values(), *([header] for header in self.options.only)):
            if headers and all(layout.find(name) is None for layout in layouts for name in headers):
                raise self._no_column(max(layouts, key=lambda layout: len(layout.columns)), headers[0])

    def _check_columns(self, layout: Layout) -> None:
        for header in self.options.only:
            if layout.find(header) is None:
                raise self._no_column(layout, header)
        keys = [header_key(header) for header in layout.headers]
        for index in layout.columns.values():
            twins = [other for other, key in enumerate(keys) if key == keys[index] and other != index]
            if twins and any(cells[index] != cells[twins[0]] for _row, cells in layout.records()):
                message = _("Two columns are headed “%(column)s”. Rename the one that is not meant.")
                raise self._refusal(layout, message % {"column": layout.headers[index]})

    def _note_left_out(self, complete: list[Layout]) -> None:
        names = [layout.sheet.name.strip() for layout in self.layouts if layout not in complete]
        if names and not self.options.sheets:
            message = _("These sheets were not read, being hidden or without the needed columns: %(sheets)s.")
            self.note(message % {"sheets": ", ".join(names)})
        for field in self.fields:
            lacking = [layout.sheet.name.strip() for layout in complete if field.name not in layout.columns]
            if 0 < len(lacking) < len(complete):
                message = _("These sheets have no column for %(field)s: %(sheets)s.")
                self.note(message % {"field": field.name, "sheets": ", ".join(lacking)})

    def _note_captions(self, complete: list[Layout]) -> None:
        taken: dict[str, dict[str, None]] = {}
        for layout, name in self._captioned:
            if layout in complete and layout.sample:
                index = layout.columns[name]
                taken.setdefault(layout.headers[index], {}).update(
                    {row[index]: None for row in layout.sample}
                )
        for header, values in taken.items():
            listed = ", ".join(list(values)[:LISTED_VALUES]) + ("…" if len(values) > LISTED_VALUES else "")
            message = _("For want of a column, “%(column)s” was used: %(values)s.")
            self.note(message % {"column": header, "values": listed})

    def _no_column(self, layout: Layout, header: str) -> Refused:
        message = _("There is no column “%(column)s”. The columns are: %(columns)s.")
        return self._refusal(layout, message % {"column": header, "columns": _listed(layout)})

    def _incomplete(self, layout: Layout) -> Refused:
        message = _(
            "No column was found for: %(fields)s. Name it with --map %(field)s=COLUMN, or give every row "
            "one value with --set %(field)s=VALUE. The columns are: %(columns)s."
        ) % {"fields": ", ".join(layout.missing), "field": layout.missing[0], "columns": _listed(layout)}
        if len(self.layouts) > 1:
            message += " " + _("To read only some sheets, use --sheet.")
        return self._refusal(layout, message)

    def _refusal(self, layout: Layout, message: str) -> Refused:
        if len(self.layouts) == 1:
            return Refused(message)
        return Refused(
            _("Sheet “%(sheet)s”: %(cause)s") % {"sheet": layout.sheet.name.strip(), "cause": message}
        )


def _looks_like(layout: Layout, complete: list[Layout]) -> bool:
    if not complete or next(layout.records(), None) is None:
        return False
    width = len(layout.own_headers)
    return len(layout.required) > 1 or (
        width > 2 and any(width == len(other.own_headers) for other in complete)
    )


def _listed(layout: Layout) -> str:
    return ", ".join([header[:60] for header in layout.headers if header][:LISTED_HEADERS]) or "—"

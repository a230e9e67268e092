"""The command-line options that say how a file is to be read."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Sequence
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from fleet.importing.options import DATE_ORDERS, DECIMAL_MARKS, Options
from fleet.management.base import WRONG_CALL
from fleet.records.fields import Field


def add_reading_arguments(parser: ArgumentParser) -> None:
    for name, form, purpose in (
        ("map", "FIELD=COLUMN", _("the column that holds a field; with no column, the field is left out")),
        ("set", "FIELD=VALUE", _("one value of a field for all rows")),
        ("only", "COLUMN=PATTERN", _("read only rows that fit the pattern; * stands for anything")),
        ("word", "FIELD:PATTERN=VALUE", _("read the file's words that fit the pattern as that value")),
    ):
        parser.add_argument(f"--{name}", action="append", default=[], type=_pair, metavar=form, help=purpose)
    parser.add_argument(
        "--sheet", action="append", default=[], metavar="NAME", help=_("read only this sheet")
    )
    parser.add_argument(
        "--decimal", choices=DECIMAL_MARKS, help=_("the decimal mark, where 1,234 is unclear")
    )
    parser.add_argument("--encoding", metavar="NAME", help=_("of a text file, such as cp1251"))


def add_record_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--date-order", choices=DATE_ORDERS, help=_("where 03/04/2025 is unclear"))
    parser.add_argument("--unit", choices=("km", "mi"), help=_("of the file's distances"))
    parser.add_argument(
        "--equipment-from",
        metavar="COLUMN",
        help=_("sort this column's free text into equipment types, and keep it as the note"),
    )
    parser.add_argument(
        "--create-missing",
        action="extend",
        default=[],
        type=_creatable,
        metavar="vehicles,equipment",
        help=_("add unknown vehicles or equipment types to the depot"),
    )


def reading_options(given: dict[str, Any], fields: Sequence[Field]) -> Options:
    options = Options(sheets=given["sheet"], create_missing=given.get("create_missing", []))
    for name in ("date_order", "decimal", "encoding", "unit", "equipment_from"):
        setattr(options, name, given.get(name) or "")
    for name, header in given["map"]:
        options.columns.setdefault(_field(name, fields), []).extend([header] if header else [])
    for name, value in given["set"]:
        options.values[_field(name, fields)] = value
    for header, pattern in given["only"]:
        options.only.setdefault(header, []).append(pattern)
    for subject, value in given["word"]:
        name, _colon, word = subject.partition(":")
        options.words.setdefault(_field(name, fields), {})[word] = value
        if "*" in word:
            options.patterns.setdefault(_field(name, fields), []).append((word, value))
    if both := [name for name in options.values if options.columns.get(name)]:
        message = _("%(field)s has both --map and --set. Give one of them.") % {"field": both[0]}
        raise CommandError(message, returncode=WRONG_CALL)
    notes = {*options.columns.get("note", ()), options.equipment_from}
    if options.equipment_from and (len(notes) > 1 or options.values.keys() & {"equipment", "note"}):
        message = _(
            "--equipment-from keeps its column as the note. Give no other note, and set no equipment."
        )
        raise CommandError(message, returncode=WRONG_CALL)
    return options


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ArgumentTypeError(_("expected NAME=VALUE, not “%(text)s”") % {"text": text})
    return name.strip(), value.strip()


def _creatable(text: str) -> list[str]:
    kinds = [name.strip().lower() for name in text.split(",")]
    if set(kinds) - {"vehicles", "equipment"}:
        raise ArgumentTypeError(_("only vehicles and equipment can be created"))
    return kinds


def _field(name: str, fields: Sequence[Field]) -> str:
    names = [field.name for field in fields]
    if name.lower() not in names:
        message = _("There is no field “%(name)s”. The fields are: %(fields)s.")
        raise CommandError(message % {"name": name, "fields": ", ".join(names)}, returncode=WRONG_CALL)
    return name.lower()

"""Reads lives that are not in the database from a sheet."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.importing.options import Options
from fleet.importing.reader import read_values
from fleet.importing.source import Source
from fleet.names import fold
from fleet.records.fields import Flag, Integer, Number, Text
from reliability.methods.life.data import Lives, checked

LARGEST = 1e150
MOST_ROWS_NAMED = 20
_ENDED = "1, 1.0, true, yes, f, fail, failed, failure, да, отказ, отказал"
_RUNNING = "0, 0.0, false, no, c, s, censored, suspended, suspension, running, нет, приостановка, исправен"
_OUTCOMES = dict.fromkeys(_ENDED.split(", "), True) | dict.fromkeys(_RUNNING.split(", "), False)


@dataclass(frozen=True)
class Outcome(Text):
    def clean(self, value: Any) -> Any:
        if (word := fold(str(value))) not in _OUTCOMES:
            raise Refused(
                _("Must be 1 or “failed” for a life that ended, 0 or “censored” for one that did not.")
            )
        return _OUTCOMES[word]


FIELDS = (
    Number("life", gettext_lazy("Life"), required=True, maximum=LARGEST),
    Outcome("failed", gettext_lazy("Failed"), default=True),
    Number("entry", gettext_lazy("Age at entry"), default=0.0, maximum=LARGEST),
    Integer("count", gettext_lazy("Count"), default=1),
    # The reverse of `failed`. Left unread, such a column would turn every running life into a failure.
    Flag("censored", gettext_lazy("Censored")),
)
_SYNONYMS = {
    "life": "lives, lifetime, time to failure, ttf, hours, km, miles, days, cycles, time, duration, age, "
    "наработка, наработка до отказа, ресурс, пробег",
    "failed": "failure, event, status, state, outcome, observed, отказ, событие, состояние",
    "entry": "entry age, start age, truncation, начальная наработка",
    "count": "quantity, qty, frequency, количество",
    "censored": "suspended, suspension, цензурировано",
}


def open_sheet(path: Path, options: Options, name: str = "") -> Source:
    return Source(path, FIELDS, options, _SYNONYMS, name)


def read_lives(source: Source) -> Lives:
    """Raises `Refused`, naming the bad rows. What was assumed is left in `source.notes`."""
    rows, problems = [], []
    for number, row in read_values(source):
        if isinstance(row, Refused):
            problems.append(row.reason)
        elif row["entry"] > row["life"]:
            problems.append(_("Row %(row)d: the age at entry is greater than the life.") % {"row": number})
        else:
            rows.append((row["life"], row["failed"] and not row["censored"], row["entry"], row["count"]))
        if len(problems) == MOST_ROWS_NAMED:
            break
    if problems:
        raise Refused("\n".join(problems))
    if not rows:
        raise Refused(_("The sheet holds no lives."))
    for layout in source.chosen():
        read = ", ".join(f"{field}={layout.headers[column]}" for field, column in layout.columns.items())
        source.note(_("Columns read: %(columns)s") % {"columns": read})
        if not {"failed", "censored"} & {*layout.columns, *source.options.values}:
            source.note(_("No column tells failed lives from censored ones, so all were taken as failed."))
    lives = checked(*zip(*rows, strict=True)).lives()
    if any(failed and not life for life, failed, *_rest in rows):
        source.note(_("A life that failed at 0 was taken to have ended within half the shortest other one."))
    return lives

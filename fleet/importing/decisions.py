"""Counts what was decided about a file's rows, so that the result can say so."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.records.filerows import Decision

EMPTY_READING, UNITS = "empty reading", "units"
_MESSAGES = {
    Decision.KEPT_APART: gettext_lazy(
        "Rows kept as separate records, although only their other columns tell them from an earlier row: "
        "%(count)d, the first in %(sheet)s, row %(row)d."
    ),
    Decision.NOTE_EDITED: gettext_lazy(
        "Rows taken for stored records whose note has changed, and not added again: "
        "%(count)d, the first in %(sheet)s, row %(row)d."
    ),
    Decision.OTHER_NOTE: gettext_lazy(
        "Rows added as separate records, although only their note tells them from a stored one: "
        "%(count)d, the first in %(sheet)s, row %(row)d."
    ),
    Decision.FOLDED_BEFORE: gettext_lazy(
        "Rows not added, because an earlier version of this program loaded them as repeats: "
        "%(count)d, the first in %(sheet)s, row %(row)d. To keep them apart, undo that load and load again."
    ),
    Decision.NUMBER_PASSED: gettext_lazy(
        "Numbers that passed to a new vehicle: %(count)d, the first in %(sheet)s, row %(row)d. The old "
        "vehicle keeps its records, under its number and date of retirement."
    ),
    UNITS: gettext_lazy(
        "Rows of units under a header were passed over, and count as filtered out: "
        "%(count)d, the first in %(sheet)s, row %(row)d."
    ),
    EMPTY_READING: gettext_lazy(
        "Rows with no reading were passed over, and count as filtered out: "
        "%(count)d, the first in %(sheet)s, row %(row)d."
    ),
}


class Decisions:
    def __init__(self) -> None:
        self._counts: Counter[object] = Counter()
        self._first: dict[object, dict[str, object]] = {}

    def add(self, decision: Decision | str, sheet: str, row: int) -> None:
        self._counts[decision] += 1
        self._first.setdefault(decision, {"sheet": sheet.strip(), "row": row})

    def add_doubt(self, sheet: str, row: int, column: str, value: str, reason: str) -> None:
        subject = column, reason
        self._counts[subject] += 1
        first = {"sheet": sheet.strip(), "row": row, "column": column, "value": value, "reason": reason}
        self._first.setdefault(subject, first)

    def messages(self) -> Iterator[str]:
        doubtful = _(
            "Doubtful cells in “%(column)s” were left empty: %(count)d, the first in %(sheet)s, "
            "row %(row)d, value “%(value)s”. %(reason)s"
        )
        for subject, count in self._counts.items():
            yield str(_MESSAGES.get(subject, doubtful)) % (self._first[subject] | {"count": count})

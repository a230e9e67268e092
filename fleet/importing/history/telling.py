"""Says how the rows of a mixed sheet were taken."""

from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from fleet.importing.history.meanings import Wording
from fleet.importing.history.proposals import Meaning
from fleet.importing.history.routing import Tally

SHOWN_WORDINGS = 40


def tally_json(tally: Tally) -> dict[str, Any]:
    words = [
        {"word": wording.phrase, "rows": rows, "meaning": wording.meaning, "proposed": wording.proposed}
        for wording, rows in tally.wordings.most_common()
    ]
    return {"words": words, "credited": tally.credited}


def tally_lines(tally: Tally) -> list[str]:
    """For the terminal, where each meaning is named as --word takes it."""
    wordings = tally.wordings.most_common(SHOWN_WORDINGS)
    lines = []
    if any(wording.proposed and not wording.is_plain for wording, _rows in wordings):
        lines.append(_("The words were taken as follows. Change one with --word 'kind:WORD=VALUE'."))
        lines += [f"{rows:>8}  {wording.phrase[:80]} = {_value(wording)}" for wording, rows in wordings]
        if len(tally.wordings) > SHOWN_WORDINGS:
            lines.append(_("Only the commonest words are shown. --format json lists them all."))
    return lines + credit_lines(tally)


def totals(tally: Tally) -> list[tuple[str, int]]:
    """How many rows have each meaning."""
    rows: Counter[Meaning | None] = Counter()
    for wording, count in tally.wordings.items():
        rows[wording.meaning] += count
    labels = {meaning: str(meaning.label) for meaning in Meaning} | {Meaning.LEFT_OUT: _("Left out")}
    return [(label, rows[meaning]) for meaning, label in labels.items() if rows[meaning]]


def credit_lines(tally: Tally) -> list[str]:
    message = _("Faults credited to a service on the same order or day: %(count)d.")
    return [message % {"count": tally.credited}] if tally.credited else []


def _value(wording: Wording) -> str:
    return "?" if wording.meaning is None else wording.meaning.value or _("(left out)")

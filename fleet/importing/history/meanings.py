"""What each row of a mixed sheet was: as the user has said, or else as its words suggest."""

from collections.abc import Callable, Container
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.history.kind import WORD_FIELDS
from fleet.importing.history.proposals import STORED_MEANINGS, Meaning, is_final, propose
from fleet.importing.layout import Layout
from fleet.importing.matching import visible
from fleet.importing.options import Options
from fleet.importing.patterns import Glossary
from fleet.importing.sheet import Cells, cell_text
from fleet.records import fields

_ANSWER = fields.Choice("kind", "", choices=STORED_MEANINGS)


class Wording(NamedTuple):
    """A row's own words, and what they mean: None where nobody has said and nothing is proposed."""

    kind: str
    # None where there is no such column, or the kind says it all.
    reason: str | None
    meaning: Meaning | None
    proposed: bool

    @property
    def phrase(self) -> str:
        return self.kind if self.reason is None else f"{self.kind} / {self.reason}".strip()

    @property
    def is_plain(self) -> bool:
        """Whether the file says “service”, “fault” or “failure” itself, so that there is nothing to ask."""
        return self.proposed and bool(self.kind) and self.kind.casefold() == self.meaning


def wording_reader(layout: Layout, options: Options, packages: Container[str]) -> Callable[[Cells], Wording]:
    """A service is one whatever its reason. Else what is said of the pair counts, then of either word."""
    kinds, reasons = (Glossary(options, name) for name in WORD_FIELDS)
    pairs = Glossary(options, "kind", holding="/")
    fixed_kind, fixed_reason = options.values.get("kind", ""), options.values.get("reason")
    kind_at, reason_at = (layout.columns.get(name) for name in WORD_FIELDS)

    @lru_cache(100_000)
    def read(kind_cell: object, reason_cell: object) -> Wording:
        kind = visible(cell_text(kind_cell))
        reason = None if reason_cell is None else visible(cell_text(reason_cell))
        said = _answer(kinds.meaning(kind))
        if said is None and kind in packages:
            return Wording(kind, None, Meaning.SERVICE, True)
        if reason is None or said is Meaning.SERVICE or (is_final(kind) and said in (None, propose(kind))):
            return Wording(kind, None, propose(kind) if said is None else said, said is None)
        for answer in (pairs.meaning(f"{kind} / {reason}"), reasons.meaning(reason), said):
            if answer is not None:
                return Wording(kind, reason, _answer(answer), False)
        return Wording(kind, reason, propose(kind, reason), True)

    return lambda cells: read(
        fixed_kind if kind_at is None else cells[kind_at],
        fixed_reason if reason_at is None else cells[reason_at],
    )


def _answer(value: str | None) -> Meaning | None:
    if not value:
        return None if value is None else Meaning.LEFT_OUT
    try:
        return Meaning(_ANSWER.clean(value))
    except Refused as problem:
        message = _("The value “%(value)s” given for %(field)s cannot be used. %(reason)s")
        raise Refused(message % {"value": value, "field": "kind", "reason": problem}) from None

"""Everything that is worked out for one equipment type. Types are independent, so workers can share them."""

from typing import Any, NamedTuple

import numpy as np

from reliability.analysis.breakdown import breakdown_of
from reliability.analysis.inspection import Inspection, inspection_of
from reliability.analysis.life.results import life_results
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.rates import Rates, rates_of
from reliability.history import History
from reliability.methods.arrays import Floats
from reliability.methods.curves import Curves
from reliability.storable import plain


class TypeResult(NamedTuple):
    """Stored in the section "type", under the type's id."""

    id: int
    code: str
    name: str
    rates: Rates
    inspection: Inspection
    lives: LifeSummary
    # What only one tab needs, as plain JSON. Each is stored apart, under its own name.
    sections: dict[str, Any]


def analyse_type(history: History, type: int, detail: bool = True) -> TypeResult:
    """Without `detail` the sections are left out, which halves the work."""
    facts = history.types[type]
    rates = rates_of(history, type)
    lives, sections = life_results(history, type, detail)
    if detail:
        sections["breakdown"] = breakdown_of(history, type)
    inspection = inspection_of(history, type, rates)
    return TypeResult(
        facts.id, facts.code, facts.name or facts.code, rates, inspection, lives, plain(sections)
    )


def curves_of(types: list[TypeResult]) -> Curves:
    return Curves([result.inspection.effect.curve for result in types])


def return_shares(types: list[TypeResult]) -> Floats:
    return np.array([result.inspection.effect.return_share for result in types], float)


def analyse_types(history: History, detail: bool = True) -> list[TypeResult]:
    return [analyse_type(history, type, detail) for type in range(len(history.types))]

"""Everything that is worked out for one equipment type. Types are independent, so workers can share them."""

from typing import Any

from reliability.analysis.breakdown import breakdown_of
from reliability.analysis.inspection import inspection_of
from reliability.analysis.life.results import life_results
from reliability.analysis.rates import rates_of
from reliability.history import History
from reliability.results import plain

TypeResult = dict[str, Any]


def analyse_type(history: History, type: int, detail: bool = True) -> TypeResult:
    """Plain JSON, stored in the section "type" under the type's id.

    What only one tab needs stands under "sections", and is stored apart, each under its own name.
    Without `detail` that is left out, which halves the work.
    """
    facts = history.types[type]
    rates = rates_of(history, type)
    lives, sections = life_results(history, type, detail)
    if detail:
        sections["breakdown"] = breakdown_of(history, type)
    return plain(
        {
            "id": facts.id,
            "code": facts.code,
            "name": facts.name or facts.code,
            "rates": rates,
            "inspection": inspection_of(history, type, rates),
            "lives": lives,
            "sections": sections,
        }
    )


def analyse_types(history: History, detail: bool = True) -> list[TypeResult]:
    return [analyse_type(history, type, detail) for type in range(len(history.types))]

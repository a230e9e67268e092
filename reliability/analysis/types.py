"""Everything that is worked out for one equipment type. Types are independent, so workers can share them."""

from typing import Any

from reliability.analysis.inspection import inspection_of
from reliability.analysis.lives import lives_of
from reliability.analysis.rates import rates_of
from reliability.history import History
from reliability.results import plain

TypeResult = dict[str, Any]


def analyse_type(history: History, type: int) -> TypeResult:
    """Plain JSON, stored in the section "type" under the type's id.

    What only one tab needs stands under "sections", and is stored apart, each under its own name.
    """
    facts = history.types[type]
    rates = rates_of(history, type)
    return plain(
        {
            "id": facts.id,
            "code": facts.code,
            "name": facts.name or facts.code,
            "rates": rates,
            "inspection": inspection_of(history, type, rates),
            "lives": lives_of(rates),
            "sections": {},
        }
    )


def analyse_types(history: History) -> list[TypeResult]:
    return [analyse_type(history, type) for type in range(len(history.types))]

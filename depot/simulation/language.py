"""Puts a simulated depot's names into its visitor's language. As records, no page translates them."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.utils import translation

from depot.simulation import texts
from depot.simulation.storing import WHO
from fleet.models import Alert, Change, Depot
from fleet.records import CREWS, EQUIPMENT, PACKAGES, PARAMETERS, SHIFTS, changing, save
from fleet.starter import CATALOGUE, MOTOR_PARAMETERS

_STOCK: tuple[tuple[Any, dict[str, Iterable[Any]]], ...] = (
    (SHIFTS, {"code": texts.SHIFT_CODES}),
    (CREWS, {"trade": texts.TRADES}),
    (
        EQUIPMENT,
        {
            "name": [kind.name for kind in CATALOGUE.values()],
            "trade": texts.TRADES,
            "instructions": texts.INSTRUCTIONS.values(),
        },
    ),
    (PARAMETERS, {"name": [p.name for p in MOTOR_PARAMETERS], "unit": [p.unit for p in MOTOR_PARAMETERS]}),
    (PACKAGES, {"code": texts.PACKAGE_CODES, "name": texts.PACKAGE_NAMES}),
)


def translate_names(depot: Depot, language: str) -> None:
    """What a visitor has typed stays as typed."""
    with changing(depot, WHO, Change.Source.SIMULATION) as batch:
        for kind, stock in _STOCK:
            words = {field: _into(language, options) for field, options in stock.items()}
            for record in kind.records(depot).values("pk", *stock):
                new = {field: to[record[field]] for field, to in words.items() if record[field] in to}
                if new:
                    save(batch, kind, new, record["pk"])
        if batch.counts:
            for old, text in _into(language, texts.ALERT_TEXTS.values()).items():
                # Counted, or the next run would keep the texts that the last one learnt.
                if changed := Alert.objects.filter(depot=depot, text=old).update(text=text):
                    batch.counts["alerts"]["updated"] += changed
            for old, name in _into(language, [texts.DEPOT_NAME]).items():
                Depot.objects.filter(pk=depot.pk, name=old).update(name=name)


def _into(language: str, stock: Iterable[Any]) -> dict[str, str]:
    """From each other language's wording to this one's."""

    def said(text: Any, code: str) -> str:
        with translation.override(code):
            return str(text)

    pairs = ((said(text, code), said(text, language)) for text in stock for code, _ in settings.LANGUAGES)
    return {old: new for old, new in pairs if old != new}

"""A type's lives as they are stored: a small summary, and a section for each tab."""

import logging
from typing import Any

import numpy as np

from reliability.analysis.life.events import own_events, parts_of
from reliability.analysis.life.law import TypeLaw, law_of_type
from reliability.analysis.life.observed import observe
from reliability.analysis.life.repairs import numbered_lives, trend_of
from reliability.analysis.life.study import curve_of, study_of
from reliability.analysis.life.summary import LifeSummary
from reliability.analysis.life.units import stays_of, unit_rows
from reliability.history import History

logger = logging.getLogger(__name__)
# With more incidents than this share lacking their position, nobody knows whose life each one ended.
UNPLACED_SHARE = 0.2


def life_results(history: History, type: int, detail: bool) -> tuple[LifeSummary, dict[str, Any]]:
    """One type's failed fit must not cost the depot its plan, which can go by the rates alone."""
    try:
        law = law_of_type(
            observe(history, type),
            history.confidence,
            history.types[type].life_law,
            _placed(history, type),
            every_law=detail,
        )
        return law.summary(), _sections(history, type, law) if detail else {}
    except Exception:
        logger.exception("The lives of %s could not be analysed.", history.types[type].code)
        return LifeSummary(), {}


def _placed(history: History, type: int) -> bool:
    log = history.incidents_of(type)
    unplaced = (log.position == 0) & (history.quantities[type, log.vehicle] > 1)
    return bool(unplaced.sum() <= UNPLACED_SHARE * len(log))


def _sections(history: History, type: int, law: TypeLaw) -> dict[str, Any]:
    confidence, observed = history.confidence, law.observed
    life = _life(law, confidence)
    if parts_of(history, type):
        life["whole"] = _life(law_of_type(observe(history, type, whole=True), confidence), confidence)
    sections: dict[str, Any] = {
        "life": life,
        "repairs": law.repairs._asdict()
        | {"numbered": numbered_lives(observed, confidence), "trend": trend_of(observed, confidence)},
    }
    if stays := stays_of(history, type, own_events(history, type)):
        sections["units"] = unit_rows(history, type, stays)
    return sections


def _life(law: TypeLaw, confidence: float) -> dict[str, Any]:
    observed, window = law.observed, law.observed.window
    daily_km = window.history.mileage.km_per_day[window.vehicle]
    faults = observed.spells.ended & ~observed.spells.failure
    return study_of(observed.lives, law.fits, law.refusals, confidence) | {
        "unit": window.unit,
        "km_per_day": daily_km[daily_km > 0].mean() if (daily_km > 0).any() else np.nan,
        "counts": observed.counts(),
        "choice": law.choice,
        "suggested": law.suggested,
        "fit": law.fit and vars(law.fit),
        "mixing": law.repairs.mixing,
        "failures_alone": curve_of(observed.failures_alone(), confidence) if faults.any() else None,
    }

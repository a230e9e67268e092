"""The analysis of a few vehicles, from their own records and what a full run has stored of the fleet."""

from collections.abc import Callable, Collection
from dataclasses import fields, replace
from typing import Any

import numpy as np

from reliability.analysis.diagnostics.tracks import Norms, tracks_of
from reliability.analysis.forecast.own_rates import OwnRates, updated_rates
from reliability.analysis.outlook import Outlook, outlook_at
from reliability.analysis.rates import Tally, rates_from, tally_of
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.history.coverage import Silences
from reliability.history.history import FleetFindings
from reliability.history.presence import Inferred
from reliability.methods.forecast.credibility import Differences
from reliability.storable import Sections, plain, restored, rows_by_subject, rows_restored

# Reads a section of the full run: all of it, or only some subjects.
Stored = Callable[[str, Collection[int] | None], dict[int, Any]]


def fleet_sections(history: History) -> Sections:
    """What the functions below need of a full run. The tallies of the subject 0 are the fleet's."""
    if not (history.types and len(history.vehicles)):
        return {}
    tallies, inferred = _tallies(history), history.inferred
    rows = np.concatenate([tallies, tallies.sum(axis=2, keepdims=True)], axis=2)
    ids = np.tile(np.append(history.vehicles.id, 0), len(history.types))
    findings = {
        "start": history.start,
        "silences": vars(history.silences),
        # As text, since JSON has no infinity.
        "inferred": {
            "vehicle": history.vehicles.id[inferred.vehicle],
            "start": inferred.start.astype(str),
            "end": inferred.end.astype(str),
            "sign": inferred.sign,
        },
    }
    return {
        "tallies": rows_by_subject(Tally(*rows.reshape(len(rows), -1)), ids),
        "findings": {0: plain(findings)},
    }


def within_fleet(part: History, stored: Stored) -> History:
    """The history with the fleet's window, holes and absences. A LookupError calls for a full run."""
    findings = stored("findings", None)[0]
    inferred, ids = Inferred.of(**findings["inferred"]), part.vehicles.id
    inferred = inferred.take(np.isin(inferred.vehicle, ids))
    if (inferred.end >= part.end).any():
        raise LookupError("A vehicle that was taken to be away has been heard of.")
    inferred = replace(inferred, vehicle=np.nonzero(inferred.vehicle[:, None] == ids)[1])
    found = FleetFindings(Silences.of(**findings["silences"]), inferred)
    return replace(part, start=findings["start"], findings=found)


def recounted_types(part: History, stored: Stored) -> list[TypeResult]:
    """The fleet's counts and rates, with these vehicles' share as it now stands. The fits stay."""
    ids, results = np.append(part.vehicles.id, 0), stored("type", None)
    kept = rows_restored(Tally, stored("tallies", ids.tolist()), np.tile(ids, len(part.types)))
    before = np.array(list(vars(kept).values())).reshape(len(fields(Tally)), len(part.types), len(ids))
    now = np.concatenate([_tallies(part) - before[..., :-1], before[..., -1:]], axis=2)
    return [
        restored(TypeResult, results[facts.id])._replace(
            rates=rates_from(Tally(*now[:, type]), part.confidence)
        )
        for type, facts in enumerate(part.types)
    ]


def updated_outlook(part: History, types: list[TypeResult], stored: Stored) -> Outlook:
    ids = part.vehicles.id
    kept = rows_restored(OwnRates, stored("own_rates", ids.tolist()), ids[part.nodes.vehicle])
    spread = Differences(**stored("forecast", None)[0]["differences"])
    spread = spread._replace(half_life_days=spread.half_life_days or np.inf)
    norms = {int(pk): Norms.stored(data) for pk, data in stored("bench", None)[0]["norms"].items()}
    return outlook_at(part, types, updated_rates(kept, part, types, spread), tracks_of(part, norms))[0]


def _tallies(history: History) -> Any:
    """By figure, type and vehicle."""
    by_type = [list(vars(tally_of(history, type)).values()) for type in range(len(history.types))]
    return np.array(by_type, float).swapaxes(0, 1)

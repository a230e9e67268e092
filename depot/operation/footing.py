"""What a run's due dates rested on, so that a later run can tell new records from corrected ones."""

import json
from dataclasses import fields
from functools import cached_property
from hashlib import blake2b
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from fleet.configuration import current_settings
from fleet.models import Depot
from fleet.records import KINDS
from reliability.history import History

Catalogue = dict[str, list[tuple[Any, ...]]]  # by kind; each row begins with its id
Hashes = NDArray[np.uint64]

LOGS = ("incidents", "services", "odometer", "readings")
# An addition to these is news. One to any other part of the catalogue changes how the depot is set up.
GROWING = ("vehicles", "equipment", "models")
SETTINGS_WITHOUT_EFFECT = ("name", "currency", "distance_unit", "as_of", "on_time_target")
# Ending an open repair fills these in, and corrects nothing.
REPAIR_COLUMNS = ("under_repair", "replaced", "downtime_minutes", "repair_minutes")
# More late entries than both of these mean that the run saw a depot that was still being loaded.
LOADING_RECORDS, LOADING_SHARE = 20, 0.1
_SECONDS_A_DAY = 86_400


class Footing(TypedDict):
    until: float  # the logs were read up to the start of this day
    last_ids: dict[str, int]  # by kind. No id is given out twice, so a higher one is of a later record.
    open_repairs: list[int]
    catalogue: str  # digests: of it with the settings, and of the logs
    logs: str


def read_catalogue(depot: Depot) -> Catalogue:
    """To be called in the snapshot in which the history is read."""
    catalogue = {
        name: list(kind.records(depot).order_by("pk").values_list("pk", *kind.defaults))
        for name, kind in KINDS.items()
        if not kind.is_log
    }
    # A trial sets intervals as the policy does, so its start and its end redraw the dates too.
    trials = list(depot.trials.order_by("pk").values_list("pk", "stopped_on"))
    return catalogue | ({"trials": trials} if trials else {})


class Inputs:
    """The settings and records that one run reads."""

    def __init__(self, depot: Depot, catalogue: Catalogue, history: History) -> None:
        self.catalogue, self.history = catalogue, history
        self.settings = {n: v for n, v in current_settings(depot).items() if n not in SETTINGS_WITHOUT_EFFECT}
        self.until = history.end + (depot.as_of is None)

    def footing(self, known_ids: dict[str, int]) -> Footing:
        """With the ids that earlier runs knew, so that a deleted record that comes back is no news."""
        incidents = self.history.incidents
        ids = {name: self._ids(name) for name in (*GROWING, *LOGS)}
        last_ids = {name: int(own.max(initial=known_ids.get(name, 0))) for name, own in ids.items()}
        open_repairs = incidents.id[incidents.under_repair].tolist()
        return {
            "until": self.until,
            "last_ids": last_ids,
            "open_repairs": open_repairs,
            "catalogue": self._catalogue_digest(last_ids),
            "logs": self._logs_digest(last_ids, self.until, open_repairs),
        }

    def upholds(self, footing: Footing, day: float) -> bool:
        """Whether all that a run of that day read still stands, or stands again, and was nearly all."""
        last_ids = footing["last_ids"]
        return (
            self._catalogue_digest(last_ids) == footing["catalogue"]
            and self._logs_digest(last_ids, footing["until"], footing["open_repairs"]) == footing["logs"]
            and not any(self._was_loading(name, last_ids[name], day) for name in ("vehicles", *LOGS))
        )

    def _ids(self, name: str) -> Any:
        if name in LOGS:
            return getattr(self.history, name).id
        return np.array([row[0] for row in self.catalogue[name]], np.int64)

    def _was_loading(self, name: str, last_id: int, day: float) -> bool:
        ids = self._ids(name)
        if name in LOGS:
            ids = ids[getattr(self.history, name).at < day]
        return bool((ids > last_id).sum() > max(LOADING_RECORDS, LOADING_SHARE * (ids <= last_id).sum()))

    def _catalogue_digest(self, last_ids: dict[str, int]) -> str:
        known = {
            name: [row for row in rows if name not in GROWING or row[0] <= last_ids[name]]
            for name, rows in self.catalogue.items()
        }
        return blake2b(json.dumps([self.settings, known], default=str).encode(), digest_size=8).hexdigest()

    def _logs_digest(self, last_ids: dict[str, int], until: float, open_repairs: list[int]) -> str:
        logs = {name: getattr(self.history, name) for name in LOGS}
        read = {name: (log.id <= last_ids[name]) & (log.at < until) for name, log in logs.items()}
        read["repairs"] = read["incidents"] & ~np.isin(logs["incidents"].id, open_repairs)
        sums = np.array([self._hashes[name].sum(where=rows) for name, rows in read.items()])
        return blake2b(sums.tobytes(), digest_size=8).hexdigest()

    @cached_property
    def _hashes(self) -> dict[str, Hashes]:
        """One for each entry, so that the digest of any part of a log is a quick sum."""
        hashes = {}
        for name in LOGS:
            columns = self._columns(getattr(self.history, name))
            if name == "incidents":
                hashes["repairs"] = _hashed(columns["id"], *map(columns.pop, REPAIR_COLUMNS))
            hashes[name] = _hashed(*columns.values())
        return hashes

    def _columns(self, log: Any) -> dict[str, Any]:
        """The numeric ones, with ids for the indices, which shift whenever the catalogue grows."""
        history = self.history
        ids: dict[str, Any] = {
            "vehicle": history.vehicles.id,
            "type": [facts.id for facts in history.types],
            "parameter": [facts.id for facts in history.parameters],
        }
        columns = {field.name: getattr(log, field.name) for field in fields(log)}
        columns |= {name: np.append(own, 0)[columns[name]] for name, own in ids.items() if name in columns}
        columns["at"] = np.round(log.at * _SECONDS_A_DAY)
        return {name: column for name, column in columns.items() if column.dtype != object}


def _hashed(*columns: Any) -> Hashes:
    hashes = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        hashes ^= np.where(np.isnan(column), -np.inf, column.astype(float)).view(np.uint64)
        hashes ^= hashes >> np.uint64(32)
        hashes *= np.uint64(0x9E3779B97F4A7C15)
    return hashes ^ (hashes >> np.uint64(32))

"""A number that passes from a retired vehicle to a new one.

The old vehicle is then called “101 (2024-06-30)”, by its retirement. A row that names 101 on a day of its
life still reaches it.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import Q

from fleet.errors import Refused
from fleet.models import Vehicle
from fleet.names import fold
from fleet.records import bulk
from fleet.records.batch import Batch
from fleet.records.filerows import Decision
from fleet.records.kind import Columns, Kind, Row
from fleet.records.kinds import KINDS, VEHICLES
from fleet.records.lookup import Lookup
from fleet.records.service_life import midnight

if TYPE_CHECKING:
    from fleet.records.writer import Outcome

_FORMER = re.compile(r"(.+) \(\d{4}-\d\d-\d\d\)")
_LOGS = [kind for kind in KINDS.values() if kind.is_log]
_LONGEST_NUMBER = Vehicle._meta.get_field("number").max_length or 0


class Bearers:
    """Tells which vehicle bore a number on a day."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._former: dict[int, list[int]] = {}
        ids = lookup.ids("vehicles")
        for key, pk in ids.items():
            name = key.endswith(")") and _FORMER.fullmatch(key)
            if name and name[1] in ids and lookup.vehicles[pk].retired_on:
                self._former.setdefault(ids[name[1]], []).append(pk)

    def redirect(self, given: Columns) -> None:
        present = given.get("vehicle_id")
        if present not in self._former or not (given.get("at") or given.get("first_day")):
            return
        vehicles = self._lookup.vehicles
        day = given.get("first_day") or self._lookup.local_day(given["at"])
        for pk in self._former[present]:
            held = (vehicles[pk].in_service_from or day) <= day <= (vehicles[pk].retired_on or day)
            if held and day != vehicles[present].in_service_from:
                given["vehicle_id"] = pk


class _Listed(NamedTuple):
    number: str
    entered: date | None
    retired: date | None


def _listed(row: Row) -> _Listed:
    """A row that cannot be read has no dates here; the writer then says what is wrong with it."""
    with suppress(Refused):
        names = ("number", "in_service_from", "retired_on")
        number, entered, retired = (VEHICLES.by_name[n].clean(row[n]) if row.get(n) else None for n in names)
        if number and not (entered and retired and retired < entered):
            return _Listed(number, entered, retired)
    return _Listed("", None, None)


class VehicleList:
    """Writes rows of vehicles, keeping apart those that bore one number at different times."""

    def __init__(
        self, batch: Batch, write: Callable[[Row], "Outcome"], forget: Callable[[str], None]
    ) -> None:
        """`forget` tells the writer that a key which it has seen is free again."""
        self._batch, self._write, self._forget = batch, write, forget
        self._vehicles = VEHICLES.records(batch.depot)

    def write(self, rows: Sequence[Row]) -> dict[int, "Outcome"]:
        """By each row's index. Where the rows hold two bearers of a number, the earlier is written first."""
        listed = [_listed(row) for row in rows]
        newest = {fold(each.number): each for each in sorted(listed, key=lambda v: v.entered or date.min)}
        followed = {
            index: each.retired
            for index, each in enumerate(listed)
            if each.retired and (heir := newest[fold(each.number)]) is not each
            if heir.entered and heir.entered >= each.retired
        }
        order = sorted(range(len(rows)), key=lambda index: followed.get(index, date.max))
        return {index: self._place(rows[index], listed[index], index in followed) for index in order}

    def _place(self, row: Row, listed: _Listed, followed: bool) -> "Outcome":
        number, entered, retired = listed
        present = self._vehicles.filter(key=fold(number)).first() if entered or retired else None
        if present is None:
            return self._write(row)
        if entered and present.retired_on and present.in_service_from != entered >= present.retired_on:
            return self._hand_over(present, row, entered)
        if retired and (former := self._former_number(present, listed, retired, followed)):
            outcome = self._write(row | {"number": former})
            if outcome.status == "added":
                outcome.decision = Decision.NUMBER_PASSED
                last = retired - timedelta(present.in_service_from == retired)
                self._move(present.pk, outcome.pk, Q(at__lt=midnight(self._batch.depot, last + timedelta(1))))
            return outcome
        return self._write(row)

    def _former_number(self, present: Vehicle, listed: _Listed, retired: date, followed: bool) -> str | None:
        """What to call the row's vehicle, if it is not the one that bears the number now."""
        same = Q(retired_on=retired) | (Q(in_service_from=listed.entered) if listed.entered else Q(pk__in=[]))
        for known in self._vehicles.filter(same, key__startswith=f"{present.key} ("):
            if _FORMER.fullmatch(known.number):
                return str(known.number)
        later = Q(vehicle=present, at__gte=midnight(self._batch.depot, retired + timedelta(1)))
        used = any(kind.records(self._batch.depot).filter(later).exists() for kind in _LOGS)
        entered_since = bool(present.in_service_from and present.in_service_from >= retired)
        # One sign of a later vehicle could be a date that the row corrects. Two are not.
        return f"{present.number} ({retired})" if used + entered_since + followed >= 2 else None

    def _hand_over(self, old: Vehicle, row: Row, entered: date) -> "Outcome":
        number = f"{old.number} ({old.retired_on})"
        if len(number) > _LONGEST_NUMBER or self._vehicles.filter(key=fold(number)).exists():
            return self._write(row)
        # If the new vehicle is refused, the old one keeps its number.
        with suppress(Refused), self._batch.attempt():
            self._change(VEHICLES, Q(pk=old.pk), {"number": number})
            self._forget(old.key)
            outcome = self._write(row)
            if outcome.problem:
                raise outcome.problem
            outcome.decision = Decision.NUMBER_PASSED
            first = entered + timedelta(entered == old.retired_on)
            self._move(old.pk, outcome.pk, Q(at__gte=midnight(self._batch.depot, first)))
        return outcome

    def _move(self, source: int, target: int, when: Q) -> None:
        """Entries that were logged under the number before the two vehicles were told apart."""
        for kind in _LOGS:
            self._change(kind, when & Q(vehicle=source), {"vehicle_id": target})

    def _change(self, kind: Kind, which: Q, columns: Columns) -> None:
        for before in kind.records(self._batch.depot).filter(which).values("id", "key", *kind.defaults):
            changed = columns | {"key": kind.key(before | columns)}
            bulk.update(kind.model, before["id"], changed | {"revision": self._batch.revision})
            self._batch.record(kind.name, before["id"], before, before | changed)

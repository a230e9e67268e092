"""The tables of a `History`.

`vehicle`, `type`, `model`, `parameter`, `package` and `node` are indices into the history's own tables,
with -1 for none; `id` is the database key. An unknown number is NaN, and a position of 0 was not given.
"""

from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from reliability.methods.arrays import Flags, Floats, Ints, Rows

Texts = NDArray[np.object_]
DEFAULT_INSPECTION_MINUTES = 10.0
_NONE = {"blank": -1}
_BLANKS: dict[Any, tuple[Any, Any]] = {
    Floats: (float, np.nan),
    Ints: (np.int64, 0),
    Flags: (bool, False),
    Texts: (object, ""),
}


class Action(IntEnum):
    INSPECTION = 0
    ADJUSTMENT = 1
    REPAIR = 2
    REPLACEMENT = 3
    REMOVAL = 4


@dataclass(frozen=True)
class Table(Rows):
    @classmethod
    def of(cls, **given: Any) -> Self:
        """From some of the columns; the rest are blank. The first one given sets the length."""
        length = len(next(iter(given.values()), ()))
        columns = {}
        for column in fields(cls):
            dtype, blank = _BLANKS[column.type]
            columns[column.name] = np.empty(length, dtype)
            columns[column.name][:] = given.pop(column.name, column.metadata.get("blank", blank))
        return cls(**columns, **given)

    @classmethod
    def joined(cls, *parts: Self) -> Self:
        return cls(**{c.name: np.concatenate([getattr(part, c.name) for part in parts]) for c in fields(cls)})


@dataclass(frozen=True)
class ModelFacts:
    id: int
    name: str
    type: str = ""
    load_tonnes: float | None = None
    design_km: float | None = None
    # Quantity by type index. With none, the model carries one of each type.
    fitments: dict[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class TypeFacts:
    id: int
    code: str
    name: str = ""
    parent: int | None = None  # a type index
    group: int | None = None
    safety_related: bool | None = None
    regulation_days: float | None = None
    max_days: float | None = None
    inspection_minutes: float | None = None
    running_in_days: float | None = None
    failure_cost: float | None = None
    replacement_cost: float | None = None
    replacement_minutes: float | None = None
    life_law: str = ""
    access_class: str = ""
    access_minutes: float | None = None
    inspected: bool = True
    trade: str = ""
    needs_bay: bool = True

    @property
    def minutes(self) -> float:
        return self.inspection_minutes or DEFAULT_INSPECTION_MINUTES


@dataclass(frozen=True)
class ParameterFacts:
    id: int
    code: str
    type: int
    nominal: float
    lower_limit: float | None = None
    upper_limit: float | None = None
    name: str = ""
    unit: str = ""


@dataclass(frozen=True)
class PackageFacts:
    """`includes` and `types` also hold what the included packages hold, and the parts of assemblies."""

    id: int
    code: str
    name: str = ""
    model: int | None = None  # a model index
    every_days: int | None = None
    every_km: float | None = None
    every_hours: float | None = None
    includes: tuple[int, ...] = ()  # package indices
    types: tuple[int, ...] = ()  # the type indices that it inspects
    minutes: float | None = None
    people: int = 1
    trade: str = ""
    needs_bay: bool = True
    tolerance_percent: float = 10.0
    fixed_dates: bool = False
    mandatory: bool = True
    safety_related: bool = False
    # The day on which it was entered, from which a vehicle with no service on record counts.
    entered: float = 0

    @property
    def group(self) -> int:
        """The service group that its jobs rank with."""
        return 1 if self.safety_related else 2 if self.mandatory else 3


@dataclass(frozen=True)
class Vehicles(Table):
    id: Ints
    number: Texts
    entered: Floats
    retired: Floats = field(metadata={"blank": np.inf})
    model: Ints = field(metadata=_NONE)
    from_log: Flags = field()
    listed: Floats = field()  # the day it was added, if the depot was keeping routine records by then


@dataclass(frozen=True)
class Nodes(Table):
    """Sorted by type, vehicle and position. `start` and `end` are its vehicle's, and may be equal."""

    type: Ints
    vehicle: Ints
    position: Ints
    start: Floats
    end: Floats


@dataclass(frozen=True)
class Incidents(Table):
    id: Ints
    vehicle: Ints
    type: Ints
    position: Ints
    at: Floats
    failure: Flags
    at_release: Flags  # a fault that surfaced without an inspection's help
    at_inspection: Flags  # the log says so; where it says neither, the inspection is credited
    replaced: Flags
    under_repair: Flags
    odometer_km: Floats  # as entered
    downtime_minutes: Floats
    repair_minutes: Floats
    cause: Texts
    km: Floats  # lifetime; filled by `History.incidents_of`, like `node`
    node: Ints = field(metadata=_NONE)


@dataclass(frozen=True)
class Services(Table):
    id: Ints
    vehicle: Ints
    position: Ints
    at: Floats
    action: Ints
    serial: Texts
    by_condition: Flags
    odometer_km: Floats
    downtime_minutes: Floats
    shares_stay: Flags  # its downtime is its share of that of a work order
    km: Floats  # lifetime; filled by `History.services_of`, like `node`
    type: Ints = field(metadata=_NONE)  # -1: the whole vehicle, or what its package inspects
    package: Ints = field(metadata=_NONE)
    node: Ints = field(metadata=_NONE)


@dataclass(frozen=True)
class Odometer(Table):
    id: Ints
    vehicle: Ints
    at: Floats
    odometer_km: Floats
    new_meter: Flags
    confirmed: Flags
    hours: Floats


@dataclass(frozen=True)
class Readings(Table):
    id: Ints
    vehicle: Ints
    parameter: Ints
    position: Ints
    at: Floats
    value: Floats
    confirmed: Flags

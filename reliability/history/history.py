from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from fleet.names import CATCH_ALLS, fold, quantity_carried
from reliability.history.coverage import Silences, entry_days, silences
from reliability.history.periods import Periods
from reliability.history.presence import Inferred, infer_absences
from reliability.history.running import Running, running_of
from reliability.history.tables import (
    Action,
    Incidents,
    ModelFacts,
    Nodes,
    Odometer,
    PackageFacts,
    ParameterFacts,
    Readings,
    Services,
    TypeFacts,
    Vehicles,
)
from reliability.methods.arrays import Flags, Floats, Ints, series_key
from reliability.methods.odometer import Mileage, lifetime_mileage

KM_AN_HOUR = 16


class FleetFindings(NamedTuple):
    """What only the whole fleet's records can tell, for a history that holds some of its vehicles."""

    silences: Silences
    inferred: Inferred


@dataclass(frozen=True)
class History:
    """What one run reads. The logs are in no order, and may hold records from before `start`.

    Exposure runs from `start` to `end`, the midnight that begins the day of the analysis, less what is
    `idle`. Unless that day is pinned, the logs also hold its own records, so that a failure counts at once.
    """

    start: float
    end: float
    vehicles: Vehicles
    types: list[TypeFacts]
    models: list[ModelFacts] = field(default_factory=list)
    parameters: list[ParameterFacts] = field(default_factory=list)
    incidents: Incidents = field(default_factory=Incidents.of)
    services: Services = field(default_factory=Services.of)
    odometer: Odometer = field(default_factory=Odometer.of)
    readings: Readings = field(default_factory=Readings.of)
    confidence: float = 0.9
    group_2_share: float = 0.15
    group_4_share: float = 0.05
    assume_inspection_works: bool = False
    absences: Periods = field(default_factory=Periods.of)
    # Whether a planner gave `start` and `end`, and so vouches for a silence next to them.
    start_stated: bool = True
    end_stated: bool = True
    packages: list[PackageFacts] = field(default_factory=list)
    # Rows of the odometer log with running hours; `odometer` holds those with a distance.
    hour_readings: Odometer = field(default_factory=Odometer.of)
    findings: FleetFindings | None = None

    def until(self, day: float) -> "History":
        """The history as it stood at the start of an earlier day."""
        names = "incidents", "services", "odometer", "hour_readings", "readings"
        logs = {name: getattr(self, name) for name in names}
        known = {name: log.take(log.at < day) for name, log in logs.items()}
        retired = np.where(self.vehicles.retired > day, np.inf, self.vehicles.retired)
        vehicles = replace(self.vehicles, retired=retired)
        known["absences"] = self.absences.take(self.absences.start <= day)
        return replace(self, start=min(self.start, day), end=day, vehicles=vehicles, **known)

    @cached_property
    def vehicle_start(self) -> Floats:
        return np.minimum(np.fmax(self.vehicles.entered, self.start), self.end)

    @cached_property
    def vehicle_end(self) -> Floats:
        return np.clip(self.vehicles.retired, self.vehicle_start, self.end)

    @cached_property
    def in_service(self) -> Flags:
        """For each vehicle, on the day of the analysis. One that is away counts if it is expected back."""
        gone = self.away.take(np.isinf(self.away.end)).holds(np.arange(len(self.vehicles)), self.end)
        return ~(self.vehicles.entered > self.end) & (self.vehicles.retired > self.end) & ~gone

    @cached_property
    def inferred(self) -> Inferred:
        return self.findings.inferred if self.findings else infer_absences(self)

    @cached_property
    def silences(self) -> Silences:
        """Of the whole incident log."""
        if self.findings:
            return self.findings.silences
        return silences(
            entry_days(self.incidents.at), self.start, self.end, self.start_stated, self.end_stated
        )

    @cached_property
    def away(self) -> Periods:
        """When each vehicle was, or will be, out of use: on record, or as inferred."""
        return Periods.joined(self.absences, self.inferred.periods).merged()

    def present(self, days: Any) -> Flags:
        """Whether each vehicle (row) is in service and not away on each day (column), past or future."""
        days, fleet = np.atleast_1d(days), self.vehicles
        serving = ~(fleet.entered[:, None] > days) & (fleet.retired[:, None] > days)
        return serving & ~self.away.holds(np.arange(len(fleet))[:, None], days)

    @cached_property
    def _unexposed(self) -> Periods:
        holes, count = self.silences.take(self.silences.left_out), len(self.vehicles)
        everyone = np.repeat(np.arange(count), len(holes))
        unlogged = Periods(everyone, np.tile(holes.start, count), np.tile(holes.end, count))
        return Periods.joined(self.away, unlogged).merged()

    @cached_property
    def idle(self) -> Periods:
        """What is not exposure between `vehicle_start` and `vehicle_end`: sorted, and not overlapping."""
        return self._unexposed.within(self.vehicle_start, self.vehicle_end)

    def exposed_days(self, vehicle: Any, since: Any = -np.inf, until: Any = np.inf) -> Floats:
        """The days of exposure that those vehicles had between two times. The arguments broadcast."""
        start, end = self.vehicle_start[vehicle], self.vehicle_end[vehicle]
        since = np.clip(since, start, end)
        until = np.clip(until, since, end)
        idle = self.idle.amount_before(vehicle, until) - self.idle.amount_before(vehicle, since)
        return np.maximum(until - since - idle, 0)

    @cached_property
    def measured(self) -> tuple[Floats, Floats]:
        """Each vehicle's exposure as far as odometer readings cover it: in days, and in km."""
        mileage, everyone = self.mileage, np.arange(len(self.vehicles))
        since = np.fmax(self.vehicle_start, mileage.known_from)
        until = np.where(np.isnan(mileage.known_until), since, np.clip(mileage.known_until, since, None))
        until = np.clip(self.vehicle_end, since, until)
        idle_km = self.idle.within(since, until).amount_before(everyone, until, mileage.km_at)
        run_km = mileage.km_at(everyone, until) - mileage.km_at(everyone, since) - idle_km
        return self.exposed_days(everyone, since, until), np.where(until > since, run_km, 0)

    @cached_property
    def running(self) -> Running:
        return running_of(self.vehicle_start, self.vehicle_end, self.idle, self.incidents, self.services)

    @cached_property
    def quantities(self) -> Ints:
        """How many of each type (row) each vehicle (column) carries."""
        parents = {index: facts.parent for index, facts in enumerate(self.types)}
        fitments = [*(model.fitments for model in self.models), {}]
        by_model = [[quantity_carried(fitted, parents, index) for fitted in fitments] for index in parents]
        table = np.array(by_model, np.int64).reshape(len(parents), len(fitments))[:, self.vehicles.model]
        table[[fold(facts.code) in CATCH_ALLS for facts in self.types]] = 1
        # Records from before a fitment was cut still need their node.
        log, readings = self.incidents, self.readings
        np.maximum.at(table, (log.type, log.vehicle), np.maximum(log.position, 1))
        np.maximum.at(table, (self.reading_types, readings.vehicle), np.maximum(readings.position, 1))
        return table

    @cached_property
    def reading_types(self) -> Ints:
        return np.array([parameter.type for parameter in self.parameters], np.int64)[self.readings.parameter]

    @cached_property
    def _first_node(self) -> Ints:
        return np.r_[0, np.cumsum(self.quantities)]

    @cached_property
    def nodes(self) -> Nodes:
        cell = np.repeat(np.arange(self.quantities.size), self.quantities.ravel())
        kind, vehicle = np.divmod(cell, max(len(self.vehicles), 1))
        position = np.arange(len(cell)) - self._first_node[cell] + 1
        return Nodes(kind, vehicle, position, self.vehicle_start[vehicle], self.vehicle_end[vehicle])

    def node_index(self, type: Any, vehicle: Any, position: Any) -> Ints:
        """A position of 0 gives the first node. The result is -1 where there is no such node."""
        position = np.maximum(position, 1)
        index = self._first_node[type * len(self.vehicles) + vehicle] + position - 1
        return np.where(position <= self.quantities[type, vehicle], index, -1)

    def nodes_of(self, type: int) -> slice:
        count = len(self.vehicles)
        return slice(int(self._first_node[type * count]), int(self._first_node[(type + 1) * count]))

    def has_package(self, package: PackageFacts) -> Flags:
        """For each vehicle, whether the package is for its model."""
        return np.asarray((self.vehicles.model == package.model) | (package.model is None))

    def assemblies_of(self, type: int) -> list[int]:
        """The types that this one is a part of, nearest first."""
        parent = self.types[type].parent
        return [] if parent is None else [parent, *self.assemblies_of(parent)]

    @cached_property
    def meter_points(self) -> Odometer:
        """`odometer`, followed by what the other logs noted of the vehicles that have no readings."""
        unread = np.bincount(self.odometer.vehicle, minlength=len(self.vehicles)) == 0
        parts = [self.odometer]
        for log in (self.incidents, self.services):
            used = unread[log.vehicle] & ~np.isnan(log.odometer_km)
            parts.append(
                Odometer.of(vehicle=log.vehicle[used], at=log.at[used], odometer_km=log.odometer_km[used])
            )
        return Odometer.joined(*parts)

    @cached_property
    def mileage(self) -> Mileage:
        """`suspect` follows the order of `odometer`."""
        points = self.meter_points
        mileage = lifetime_mileage(
            points.vehicle,
            points.at,
            points.odometer_km,
            points.new_meter,
            points.confirmed,
            self.vehicles.entered,
        )
        return replace(mileage, suspect=mileage.suspect[: len(self.odometer)])

    @cached_property
    def running_hours(self) -> Mileage:
        """The hour meters, cleaned as odometers are. Its `km` are hours."""
        log, no_entry = self.hour_readings, np.full(len(self.vehicles), np.nan)
        # The limits of belief are in km, so an hour is weighed as the distance that it might cover.
        meters = lifetime_mileage(
            log.vehicle, log.at, log.hours * KM_AN_HOUR, log.new_meter, log.confirmed, no_entry
        )
        return replace(meters, km=meters.km / KM_AN_HOUR, meter_offset_km=meters.meter_offset_km / KM_AN_HOUR)

    def counts(self, log: Incidents) -> Flags:
        """An incident on the day that its vehicle left, or came back, still belongs to its exposure."""
        fleet, vehicle = self.vehicles, log.vehicle
        inside = (log.at >= np.fmax(fleet.entered, self.start)[vehicle]) & (
            log.at < fleet.retired[vehicle] + 1
        )
        unexposed = replace(self._unexposed, start=self._unexposed.start + 1, end=self._unexposed.end - 1)
        return inside & ~unexposed.holds(vehicle, log.at)

    @cached_property
    def counted_incidents(self) -> Incidents:
        """Those inside their vehicle's exposure, with `node` and `km`, sorted by node and time."""
        log = self.incidents.take(self.counts(self.incidents))
        node = self.node_index(log.type, log.vehicle, self._positions(log))
        log = replace(log, node=node, km=self.mileage.event_km(log.vehicle, log.at, log.odometer_km))
        return log.take(np.argsort(series_key(node, log.at), kind="stable"))

    def unplaced(self, log: Incidents) -> Flags:
        """Incidents that do not say which of several like nodes they befell."""
        return (log.position == 0) & (self.quantities[log.type, log.vehicle] > 1)

    def _positions(self, log: Incidents) -> Ints:
        """Unplaced incidents are dealt out by a hash of their vehicle and day.

        All on the first node would make the others look sound, and dealing in turn would feign wear.
        """
        positions, rows = log.position.copy(), np.flatnonzero(self.unplaced(log))
        keys = zip(self.vehicles.number[log.vehicle[rows]], log.at[rows] // 1, strict=True)
        draws = [
            int.from_bytes(blake2b(f"{key[0]} {key[1]}".encode(), digest_size=4).digest()) for key in keys
        ]
        positions[rows] = np.array(draws, np.int64) % self.quantities[log.type[rows], log.vehicle[rows]] + 1
        return positions

    def incidents_of(self, type: int) -> Incidents:
        log = self.counted_incidents
        return log.take(slice(*np.searchsorted(log.type, [type, type + 1])))

    @cached_property
    def _ordered_services(self) -> Services:
        log = self.services.take(
            np.argsort(series_key(self.services.vehicle, self.services.at), kind="stable")
        )
        return replace(log, km=self.mileage.event_km(log.vehicle, log.at, log.odometer_km))

    @cached_property
    def service_days(self) -> Floats:
        """Each day on which a vehicle had any service, as sorted series keys."""
        log = self._ordered_services
        keys = series_key(log.vehicle, np.floor(log.at))
        return keys[np.diff(keys, prepend=-np.inf) != 0]

    def services_of(self, type: int) -> Services:
        """A row for each service and each node of the type that it covers, sorted by node and time.

        A service of the whole vehicle or of an assembly covers the parts; `type` says which it was. A repair
        or an adjustment of one does not, since it touched some part and does not say which. A package
        covers the equipment that it lists.
        """
        rows, node = self._covering(type)
        return replace(self._ordered_services.take(rows), node=node)

    def service_times(self, type: int) -> tuple[Ints, Floats, Ints]:
        """The node, time and action of `services_of`, without the cost of its other columns."""
        log, (rows, node) = self._ordered_services, self._covering(type)
        return node, log.at[rows], log.action[rows]

    def _covering(self, type: int) -> tuple[Ints, Ints]:
        log = self._ordered_services
        of_whole = np.logical_or.reduce([log.type == each for each in (-1, *self.assemblies_of(type))])
        of_whole &= np.array([*(type in package.types for package in self.packages), True])[log.package]
        local = (log.action == Action.REPAIR) | (log.action == Action.ADJUSTMENT)
        rows = np.flatnonzero((log.type == type) | (of_whole & ~local))
        vehicle, position = log.vehicle[rows], log.position[rows]
        carried = self.quantities[type, vehicle]
        # An assembly at one position holds its even share of the parts.
        holders = np.maximum(self.quantities[log.type[rows], vehicle], 1)
        each = np.maximum(carried // holders, 1)
        skipped = np.where(position > 0, (position - 1) * each, 0)
        count = np.clip(np.where(position > 0, each, carried), 0, np.maximum(carried - skipped, 0))
        first = self._first_node[type * len(self.vehicles) + vehicle] + skipped
        node = np.repeat(first - (np.cumsum(count) - count), count) + np.arange(count.sum())
        order = np.argsort(node, kind="stable")
        return np.repeat(rows, count)[order], node[order]

    @cached_property
    def last_service(self) -> Floats:
        """For each node; NaN with none on record."""
        last = np.full(len(self.nodes), np.nan)
        for type in range(len(self.types)):
            node, at, _ = self.service_times(type)
            newest = np.diff(node, append=-1) != 0
            last[node[newest]] = at[newest]
        return last

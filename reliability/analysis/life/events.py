"""What starts or ends a life: incidents, planned repairs, replacements and removals."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from reliability.history import Action, History, Incidents, Services
from reliability.history.tables import Table, Texts
from reliability.methods.arrays import Flags, Floats, Ints, series_key


class Step(IntEnum):
    """Events of one moment happen in this order."""

    ENTRY = 0  # into service, of the vehicle
    INCIDENT = 1
    NAMING = 2  # a service that only tells which unit is in place
    REMOVAL = 3
    REPLACEMENT = 4
    REPAIR = 5


_STEPS = np.array(
    [
        {Action.REPAIR: Step.REPAIR, Action.REPLACEMENT: Step.REPLACEMENT, Action.REMOVAL: Step.REMOVAL}.get(
            action, Step.NAMING
        )
        for action in Action
    ]
)


@dataclass(frozen=True)
class Events(Table):
    """`node` counts from the type's first node. The flags describe incidents."""

    node: Ints
    at: Floats
    step: Ints
    km: Floats
    serial: Texts
    failure: Flags
    hidden: Flags  # a fault that only an inspection found
    replaced: Flags

    def in_order(self) -> "Events":
        return self.take(np.lexsort((self.step, self.at, self.node)))


def parts_of(history: History, assembly: int) -> list[int]:
    """At any depth."""
    return [part for part in range(len(history.types)) if assembly in history.assemblies_of(part)]


def node_at(history: History, type: int, vehicle: Ints, position: Ints) -> Ints:
    return history.node_index(type, vehicle, position) - history.nodes_of(type).start


def held_by(history: History, assembly: int, type: int, node: Ints) -> tuple[Ints, Ints]:
    """The nodes of a part that those of an assembly hold; and for each, which of those it was."""
    holders = history.nodes.take(history.nodes_of(assembly).start + node)
    carried = history.quantities[type, holders.vehicle]
    each = np.maximum(carried // history.quantities[assembly, holders.vehicle], 1)
    skipped = (holders.position - 1) * each
    count = np.clip(carried - skipped, 0, each)
    which = np.repeat(np.arange(len(node)), count)
    position = skipped[which] + np.arange(len(which)) - (count.cumsum() - count)[which] + 1
    return node_at(history, type, holders.vehicle[which], position), which


def own_events(history: History, type: int) -> Events:
    """Those logged under the type itself, in order."""
    incidents, log = _incidents(history, type, type), history.services
    log = log.take(np.flatnonzero(log.type == type))
    log = log.take((log.action >= Action.REPAIR) | (log.serial != ""))
    return Events.joined(incidents, _after_incidents(_services(history, type, log), incidents)).in_order()


def incidents_of_parts(history: History, assembly: int) -> Events:
    """On the assembly's own nodes. A new part is only a repair of the whole."""
    parts = [_incidents(history, part, assembly) for part in parts_of(history, assembly)]
    events = Events.joined(Events.of(), *parts)
    return replace(events, replaced=np.zeros(len(events), bool))


def _incidents(history: History, type: int, onto: int) -> Events:
    """Also those from before the records are complete, which tell a node's age."""
    log = history.incidents
    early = log.take(np.flatnonzero((log.at < history.start) & (log.type == type)))
    early = replace(early, km=history.mileage.event_km(early.vehicle, early.at, early.odometer_km))
    log = Incidents.joined(early, history.incidents_of(type)) if len(early) else history.incidents_of(type)
    holders = history.quantities[onto, log.vehicle]
    each = np.maximum(history.quantities[type, log.vehicle] // np.maximum(holders, 1), 1)
    position = np.minimum((np.maximum(log.position, 1) - 1) // each + 1, holders)
    return Events.of(
        node=node_at(history, onto, log.vehicle, position),
        at=log.at,
        step=Step.INCIDENT,
        km=log.km,
        failure=log.failure,
        hidden=~log.failure & ~log.at_release,
        replaced=log.replaced,
    ).take(holders > 0)


def _services(history: History, type: int, log: Services) -> Events:
    """One with no position is of every position."""
    carried = history.quantities[type, log.vehicle]
    count = np.where(log.position > 0, log.position <= carried, carried)
    position = np.repeat(log.position - (count.cumsum() - count) + (log.position == 0), count)
    log = log.take(np.repeat(np.arange(len(log)), count))
    return Events.of(
        node=node_at(history, type, log.vehicle, position + np.arange(len(log))),
        at=log.at,
        step=_STEPS[log.action],
        km=history.mileage.event_km(log.vehicle, log.at, log.odometer_km),
        serial=log.serial,
    )


def _after_incidents(services: Events, incidents: Events) -> Events:
    """A service with no time of day, on the day of an incident, is taken to be its remedy."""
    if not len(incidents) or not len(services):
        return services
    incidents = incidents.in_order()
    days = series_key(incidents.node, np.floor(incidents.at))
    last = np.searchsorted(days, series_key(services.node, services.at), side="right") - 1
    remedy = days[last] == series_key(services.node, services.at)
    return replace(
        services,
        at=np.where(remedy, incidents.at[last], services.at),
        km=np.where(remedy & ~np.isnan(incidents.km[last]), incidents.km[last], services.km),
    )

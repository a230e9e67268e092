"""Each node's service, cut at every event, with the age of what was fitted there."""

from dataclasses import dataclass, replace

import numpy as np

from reliability.analysis.life.events import Events, Step, held_by, incidents_of_parts, own_events
from reliability.analysis.life.units import Stay, stays_of
from reliability.analysis.life.window import Window, window_of
from reliability.history import History
from reliability.methods.arrays import Flags, Floats, Ints, Rows, series_key
from reliability.methods.rates import rate

# Before the records, a node may have had incidents that nobody logged. Its age is believed while it is
# below so many mean lives: counted from the vehicle's entry into service, or from a record of the node.
BELIEVED_FROM_ENTRY, BELIEVED_FROM_RECORD = 1.0, 3.0


@dataclass(frozen=True)
class Spells(Rows):
    """From one event of a node to the next, in order. Ages are in the window's unit, and NaN if unknown."""

    node: Ints
    start: Floats  # the day; −inf where the vehicle's entry into service is unknown
    stop: Floats  # the day; inf for a node's last spell
    origin: Floats  # the clock at the start
    end: Floats  # the clock at the stop, or where the window closes
    carried: Floats  # the age since its last repair with which a moved unit came; else 0
    worn: Floats  # the age since new at that repair
    number: Ints  # incidents on record since new
    seen: Flags  # it lies in the window, at least in part
    ended: Flags  # by an incident in the window
    failure: Flags
    hidden: Flags
    continued: Flags  # the life goes on where the unit was fitted next


def spells_of(
    history: History, type: int, unit: str | None = None, whole: bool = False
) -> tuple[Spells, Window]:
    """With `whole`, an incident of any part counts as one of the assembly."""
    events, moves = _events(history, type)
    if whole:
        events = Events.joined(events, incidents_of_parts(history, type))
    window = window_of(history, type, events, unit)
    events = Events.joined(_entries(window), events).in_order()
    events = events.take(events.at < history.vehicles.retired[window.vehicle[events.node]] + 1)
    renewed = events.replaced | np.isin(events.step, [Step.ENTRY, Step.REPLACEMENT, Step.REMOVAL])
    spells = _aged(_cut(events, window), events, renewed, window)
    return _moved(spells, renewed, moves), window


def _events(history: History, type: int) -> tuple[Events, list[Stay]]:
    """The type's events and those that its assemblies bring upon it; and the stays of units that moved."""
    parts, moves = [], []
    for holder in (type, *history.assemblies_of(type)):
        events = own_events(history, holder)
        stays = stays_of(history, holder, events)
        events = Events.joined(events.take(events.step != Step.NAMING), _unlogged_removals(stays))
        stays = [stay for stay in stays if stay.before]
        if holder != type:
            events = events.take(events.replaced | (events.step != Step.INCIDENT))
            node, which = held_by(history, holder, type, events.node)
            step = np.where(events.replaced, Step.REPLACEMENT, events.step)
            events = Events.of(node=node, at=events.at[which], step=step[which], km=events.km[which])
            stays = [part for stay in stays for part in _stays_of_parts(history, holder, type, stay)]
        parts.append(events)
        moves += stays
    return Events.joined(*parts), sorted(moves, key=lambda stay: stay.fitted)


def _unlogged_removals(stays: list[Stay]) -> Events:
    left = [stay for stay in stays if stay.ending == "moved"]
    return Events.of(
        node=[stay.node for stay in left],
        at=[stay.removed for stay in left],
        km=[stay.removed_km for stay in left],
        step=Step.REMOVAL,
    )


def _stays_of_parts(history: History, assembly: int, type: int, stay: Stay) -> list[Stay]:
    assert stay.before
    nodes, which = held_by(history, assembly, type, np.array([stay.node, stay.before.node]))
    pairs = zip(nodes[which == 0], nodes[which == 1], strict=False)
    return [replace(stay, node=new, before=replace(stay.before, node=old)) for new, old in pairs]


def _entries(window: Window) -> Events:
    """A vehicle's parts are new when its odometer shows 0, even where the date of that is unknown."""
    entered, mileage = window.history.vehicles.entered[window.vehicle], window.history.mileage
    km = mileage.km_at(window.vehicle, np.nan_to_num(entered))
    return Events.of(
        node=np.arange(len(entered)),
        at=np.where(np.isnan(entered), -np.inf, entered),
        km=np.where(mileage.covers(window.vehicle, entered), km, 0),
    )


def _cut(events: Events, window: Window) -> Spells:
    node, count = events.node, len(events)
    following = events.take(np.minimum(np.arange(count) + 1, count - 1))
    last = np.diff(node, append=-1) != 0
    stop = np.where(last, np.inf, following.at)
    origin = np.where(np.isfinite(events.at), events.at, np.nan)
    if window.unit == "km":
        origin = events.km.copy()
        guessed = np.isnan(origin) & window.holds(node, events.at)
        origin[guessed] = window.history.mileage.km_at(window.vehicle[node[guessed]], events.at[guessed])
    origin -= window.skipped(node, events.at)
    ended = ~last & (following.step == Step.INCIDENT) & window.holds(node, stop)
    return Spells(
        node=node,
        start=events.at,
        stop=stop,
        origin=origin,
        end=np.where(stop <= window.until[node], np.roll(origin, -1), window.edges[1][node]),
        carried=np.zeros(count),
        worn=np.zeros(count),
        number=np.zeros(count, np.int64),
        seen=ended | (stop > window.since[node]) & (events.at <= window.until[node]),
        ended=ended,
        failure=ended & following.failure,
        hidden=ended & following.hidden,
        continued=np.zeros(count, bool),
    )


def _aged(spells: Spells, events: Events, renewed: Flags, window: Window) -> Spells:
    first, last = window.edges
    exposure, node = np.nansum(last - first), spells.node
    new = np.maximum.accumulate(np.where(renewed, np.arange(len(node)), 0))
    unlogged = np.where(spells.start < window.history.start, first[node] - spells.origin, 0)

    def doubted(count: int) -> Flags:
        """Where that many events in the window suggest that some were missed before it."""
        per_unit = rate(count, exposure)
        if per_unit is None:
            return unlogged > 0
        from_record = unlogged * per_unit.lower > BELIEVED_FROM_RECORD
        return np.where(
            events.step == Step.ENTRY, unlogged * per_unit.value > BELIEVED_FROM_ENTRY, from_record
        )

    unknown = (events.step == Step.REMOVAL) | np.isnan(spells.origin)
    replacements = int((renewed & (events.step != Step.ENTRY) & window.holds(node, events.at)).sum())
    worn = np.maximum(spells.origin - spells.origin[new], 0)
    incidents = np.cumsum(events.step == Step.INCIDENT)
    return replace(
        spells,
        carried=np.where(unknown | doubted(int(spells.ended.sum())), np.nan, 0),
        worn=np.where((unknown | doubted(replacements))[new], np.nan, worn),
        number=incidents - incidents[new],
    )


def _moved(spells: Spells, renewed: Flags, moves: list[Stay]) -> Spells:
    """A unit keeps its age when it moves. One that left at an incident comes back repaired, not new."""
    if not moves:
        return spells
    carried, worn = spells.carried.copy(), spells.worn.copy()
    number, continued = spells.number.copy(), spells.continued.copy()
    starts = series_key(spells.node, np.maximum(spells.start, -(2.0**16)))
    renewals = np.r_[np.flatnonzero(renewed), len(spells)]
    for stay in moves:
        assert stay.before
        old = np.searchsorted(starts, series_key(stay.before.node, stay.before.removed)) - 1
        new = np.searchsorted(starts, series_key(stay.node, stay.fitted), side="right") - 1
        later = slice(new, renewals[np.searchsorted(renewals, new, side="right")])
        run = np.maximum(spells.end[old] - spells.origin[old], 0)
        life = carried[old] + run
        total = worn[old] + run + np.nan_to_num(carried[old])
        worn[later] += total
        number[later] += number[old] + spells.ended[old]
        if not spells.ended[old]:
            carried[new], continued[old] = carried[new] + life, True
            worn[new] -= life
    return replace(spells, carried=carried, worn=np.maximum(worn, 0), number=number, continued=continued)

"""When each package is next due on each vehicle, by the records alone."""

from dataclasses import dataclass

import numpy as np

from depot.planning.packages.counting import Counter, counters
from depot.planning.staggering import FARTHEST_DAYS, places
from reliability.history import History
from reliability.history.tables import DEFAULT_INSPECTION_MINUTES, Table
from reliability.methods.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class PackageDates(Table):
    """A row for each vehicle and each package of its model, sorted so. Days are whole."""

    vehicle: Ints
    package: Ints
    last_done: Floats  # NaN with none on record
    due: Floats
    limit: Ints  # which of `LIMITS` is reached first
    interval: Floats  # from one service to the next, at the vehicle's present running
    fixed: Flags  # later dates run from `due`, whenever the work is done
    overdue: Flags
    assumed: Flags  # the date rests on no service, or on no reading
    unread: Flags  # one of its limits cannot be counted, for want of a reading
    due_km: Floats  # lifetime: at its limit of distance, or else as expected on the day
    km_left: Floats  # today; NaN with no such limit
    hours_left: Floats
    minutes: Floats


def package_dates(history: History, planned: Flags) -> PackageDates:
    """For the vehicles that are `planned`."""
    parts = [
        _dates(counter, np.flatnonzero(planned & history.has_package(counter.package)))
        for counter in counters(history)
    ]
    dates = PackageDates.joined(PackageDates.of(), *parts)
    return dates.take(np.argsort(dates.vehicle, kind="stable"))


def _dates(counter: Counter, vehicle: Ints) -> PackageDates:
    history, package, today = counter.history, counter.package, counter.history.end
    last, entered = counter.last_done[vehicle], history.vehicles.entered[vehicle]
    since = np.where(np.isnan(last), entered, last)
    reached, interval = counter.due_after(vehicle, np.nan_to_num(since)), counter.interval(vehicle)
    # A vehicle that was due even before the package was entered has a past that the log does not hold.
    unknown = np.isnan(last) & (np.isnan(entered) | (reached.day < package.entered))
    since = np.where(unknown, np.nan, since)
    days = np.minimum(interval.day, FARTHEST_DAYS)
    due = np.where(
        unknown, _staggered(counter, vehicle, days), np.minimum(reached.day, today + FARTHEST_DAYS)
    )
    # Once a whole interval has passed with nothing logged, it is overdue whatever went before.
    overdue = np.where(unknown, package.entered + days, due) < today
    left = np.full((3, len(vehicle)), np.nan)
    for limit, amount, meter in counter.metered:
        left[limit] = meter.at(vehicle, since) + amount - meter.now[vehicle]
    odometer = counter.meters[0]
    return PackageDates.of(
        vehicle=vehicle,
        package=counter.index,
        last_done=np.floor(last),
        due=due,
        limit=np.where(unknown, interval.limit, reached.limit),
        interval=days,
        fixed=package.fixed_dates & (interval.limit == 0) & (reached.limit == 0) & ~np.isnan(last),
        overdue=overdue & ~interval.guessed,
        assumed=unknown | interval.guessed,
        unread=counter.unread(vehicle),
        due_km=np.where(np.isnan(left[1]), odometer.at(vehicle, due), odometer.now[vehicle] + left[1]),
        km_left=left[1],
        hours_left=left[2],
        minutes=package_minutes(history, counter.index)[vehicle],
    )


def _staggered(counter: Counter, vehicle: Ints, interval: Floats) -> Floats:
    """First dates within one interval: spread over the fleet, and on those of the packages included."""
    history, package = counter.history, counter.package
    inside = [Counter(history, index, counter.meters).interval(vehicle).day for index in package.includes]
    step = np.min([interval, *(np.where(days > 1, days, np.inf) for days in inside)], axis=0)
    place, turn = places(history.vehicles.number[vehicle])
    return package.entered + np.floor(place * step) + np.floor(turn * (interval // step)) * step


def package_minutes(history: History, index: int) -> Floats:
    """On each vehicle: as stated, or else its equipment's inspections, and no less than what it includes."""
    package, count = history.packages[index], len(history.vehicles)
    if package.minutes:
        return np.full(count, package.minutes)
    each = np.array([history.types[type].minutes * history.types[type].inspected for type in package.types])
    inspections = each @ history.quantities[list(package.types)]
    included = [history.packages[other].minutes or 0 for other in package.includes]
    return np.where(inspections > 0, inspections, DEFAULT_INSPECTION_MINUTES).clip(max(included, default=0))

"""The simulated depot's shifts, crews and trades. All are made up."""

import math
from datetime import time

from depot.simulation.fleets import Fleet
from depot.simulation.texts import INSTRUCTIONS, SHIFT_CODES, TRADES
from fleet.records import CREWS, EQUIPMENT, PACKAGES, SHIFTS, Batch, save, save_all

MECHANICAL = {"MC", "COL", "DOOR", "BRK", "STR", "AIR"}
# Reached from below. The rest is on the roof, in the cab or behind a hatch.
OVER_A_PIT = {"TM", "AM", "MC", "GEN", "BRK", "STR", "AIR"}
NIGHT_STARTS, NIGHT_HOURS, PEAK_SHARE = 21, 8, 0.85
# The night has this much more than the weekly round takes, for the regime's other services and for repairs.
MARGIN = 1.4
PEOPLE_ON_A_PACKAGE = 2


def add_shifts(batch: Batch, vehicles: int, fleet: Fleet) -> None:
    """Inspections are the night's work. The day has a small crew, and few vehicles to spare."""
    day, night = map(str, SHIFT_CODES)
    electrician, fitter = map(str, TRADES)
    codes = {kind.code for kind in fleet.types}
    people = MARGIN * vehicles * fleet.round_minutes / 60 / fleet.round_days / NIGHT_HOURS
    crews = {electrician: len(codes - MECHANICAL), fitter: len(codes & MECHANICAL)}
    bays = math.ceil(people * len(codes & OVER_A_PIT) / len(codes)) + 1
    shifts = [
        {"code": day, "starts": time(6), "ends": time(18), "vehicles_needed": int(PEAK_SHARE * vehicles)},
        {"code": night, "starts": time(NIGHT_STARTS), "ends": time(NIGHT_STARTS + NIGHT_HOURS - 24)},
    ]
    save_all(batch, SHIFTS, (shift | {"bays": bays} for shift in shifts))
    for trade, types in crews.items():
        save(batch, CREWS, {"shift": day, "trade": trade, "people": math.ceil(vehicles / 100)})
        at_night = math.ceil(people * types / len(codes)) or 1
        save(batch, CREWS, {"shift": night, "trade": trade, "people": at_night})
    work = (
        {
            "code": code,
            "trade": fitter if code in MECHANICAL else electrician,
            "needs_bay": code in OVER_A_PIT,
            "instructions": str(INSTRUCTIONS.get(code, "")),
        }
        for code in sorted(codes)
    )
    save_all(batch, EQUIPMENT, work)
    for pk in PACKAGES.records(batch.depot).values_list("pk", flat=True):
        save(batch, PACKAGES, {"people": PEOPLE_ON_A_PACKAGE}, pk)

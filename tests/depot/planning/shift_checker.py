"""The limits of shifts, for `checker`. It too shares no code with the planner."""

from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo


def length_minutes(shift, day, zone):
    last = day + timedelta(shift.ends <= shift.starts)
    starts, ends = (
        datetime.combine(*moment, ZoneInfo(zone)).astimezone(UTC)
        for moment in ((day, shift.starts), (last, shift.ends))
    )
    return (ends - starts) / timedelta(minutes=1)


def broken_in_shifts(day, booked, fleet, workshop, commitments, today):
    """`booked` holds (vehicle, visit) for one date. Work orders may overrule a limit; proposals may not."""
    working = sorted((s for s in workshop.shifts if day.weekday() in s.weekdays), key=lambda s: s.starts)
    by_shift = defaultdict(list)
    for pk, visit in booked:
        by_shift[visit["shift"]].append((pk, visit["jobs"], visit["order_id"] is None))
    for visit in commitments.closed if day == today and working else ():
        by_shift[visit.shift or working[0].code].append(
            (visit.vehicle_id, [j._asdict() for j in visit.jobs], False)
        )
    for code, stays in by_shift.items():
        if any(proposed for *_, proposed in stays):
            shift = next((shift for shift in working if shift.code == code), None)
            yield from _broken(shift, day, stays, fleet, workshop) if shift else ["closed"]


def _broken(shift, day, stays, fleet, workshop):
    length, crew = length_minutes(shift, day, workshop.time_zone) + 1e-6, sum(shift.crews.values())
    staffed = any(each.crews for each in workshop.shifts)
    inside, jobs = Counter(pk for pk, *_ in stays), [job for _, own, _ in stays for job in own]
    proposals = [(pk, own) for pk, own, proposed in stays if proposed]
    proposed = [job for _, own in proposals for job in own]

    def lasts(jobs):
        return sum(job["minutes"] / job["people"] for job in jobs)

    def people(trade):
        return shift.crews.get(trade, 0) if trade else crew if staffed else 1e9

    broken = {
        "labour": sum(j["minutes"] for j in jobs) + len(stays) * workshop.visit_minutes > people("") * length,
        "trade": any(
            sum(job["minutes"] for job in jobs if job["trade"] == trade) > people(trade) * length
            for trade in {job["trade"] for job in proposed} - {""}
        ),
        "people": any(job["people"] > people(job["trade"]) for job in proposed),
        "pits": shift.bays is not None
        and any(job["needs_bay"] for job in proposed)
        and lasts(job for job in jobs if job["needs_bay"]) > shift.bays * length,
        "line": fleet - len(inside) < shift.vehicles_needed,
        "stay": any(workshop.visit_minutes + lasts(own) > length for _, own in proposals),
        "two visits": any(inside[pk] > 1 for pk, _ in proposals),
    }
    return [name for name, wrong in broken.items() if wrong]

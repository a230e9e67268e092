"""Checks a stored plan against the depot's limits. It shares no code with the planner."""

from collections import defaultdict
from datetime import date, timedelta

from tests.depot.planning.shift_checker import broken_in_shifts

FAR = date.max


def problems(sections, history, workshop, commitments):
    today = date(1970, 1, 1) + timedelta(history.end)
    end = today + timedelta(workshop.horizon_days)
    retired = {
        pk: today + timedelta(day - history.end) if day < 1e9 else FAR
        for pk, day in zip(history.vehicles.id.tolist(), history.vehicles.retired.tolist(), strict=True)
    }
    visits = [(pk, visit) for pk, own in sections["visits"].items() for visit in own]
    yield from _days(visits, today, end, retired, workshop, commitments)
    yield from _orders(visits, today, commitments)
    max_days = {facts.id: facts.max_days for facts in history.types}
    for pk, nodes in sections["nodes"].items():
        for node in nodes:
            jobs = [
                (_date(visit["date"]), visit["order_id"], job)
                for visit in sections["visits"][pk]
                for job in visit["jobs"]
                if (job["equipment_id"], job["position"]) == (node["equipment_id"], node["position"])
            ]
            for part in range(1, max((job["parts"] for *_, job in jobs), default=1) + 1):
                own = [each for each in jobs if each[2]["part"] == part]
                for problem in _node(node, own, min(end, retired[pk]), max_days[node["equipment_id"]]):
                    yield f"vehicle {pk}, {node['equipment']}: {problem}"
    if set(sections["nodes"]) != {pk for pk, day in retired.items() if day > today}:
        yield "the planned vehicles are not those in service"


def _date(text):
    return text and date.fromisoformat(text)


def _days(visits, today, end, retired, workshop, commitments):
    days = defaultdict(list)
    for pk, visit in visits:
        days[_date(visit["date"])].append((pk, visit))
    days.pop(None, None)
    for day, booked in days.items():
        proposed = [pk for pk, visit in booked if visit["order_id"] is None]
        if not proposed:
            continue  # people may overrule the limits
        fleet = sum(until > day for until in retired.values())
        broken = {
            "outside the horizon": not today <= day < end,
            "closed": day.weekday() not in workshop.working_weekdays or day in workshop.holiday_dates,
            "retired": any(retired[pk] <= day for pk in proposed),
        }
        limits = broken_in_shifts if workshop.shifts else _broken_in_a_day
        yield from (f"{day}: {name}" for name, wrong in broken.items() if wrong)
        yield from (f"{day}: {name}" for name in limits(day, booked, fleet, workshop, commitments, today))


def _broken_in_a_day(day, booked, fleet, workshop, commitments, today):
    closed = commitments.closed_today if day == today else {}
    inside = [pk for pk, _ in booked] + list(closed)
    minutes = sum(closed.values()) + sum(
        workshop.visit_minutes + sum(job["minutes"] for job in visit["jobs"]) for _, visit in booked
    )
    broken = {
        "hours": minutes > 60 * (workshop.labour_hours_per_day or 1e9) + 1e-6,
        "bays": len(set(inside)) > (workshop.bays or 1e9),
        "peak": fleet - len(set(inside)) < (workshop.peak_vehicles or 0),
        "two visits": any(inside.count(pk) > 1 for pk, visit in booked if visit["order_id"] is None),
    }
    return [name for name, wrong in broken.items() if wrong]


def _orders(visits, today, commitments):
    kept = {visit["order_id"]: (pk, _date(visit["date"]), len(visit["jobs"])) for pk, visit in visits}
    for order in commitments.visits:
        if kept.get(order.order_id) != (order.vehicle_id, max(order.day, today), len(order.jobs)):
            yield f"order {order.order_id} was changed"


def _node(node, jobs, end, max_days):
    interval, due, last = timedelta(node["interval_days"]), _date(node["due_on"]), _date(node["last_service"])
    if max_days and node["interval_days"] > max_days:
        yield "the interval exceeds max_days"
    if last and due != last + interval:
        yield "not due one interval after its last service"
    for day, _, job in jobs:
        if due is None or _date(job["due_on"]) != due:
            yield f"a job is due on {job['due_on']}, not {due}"
        elif job["late"] != (day is None or day > due):
            yield f"the job due on {due} is marked wrongly"
        due = day and day + interval
    if due and due < end:
        yield f"the job due on {due} is lost"

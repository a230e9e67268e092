"""A random depot as plain rows, and its months counted hour by hour with none of the product's code."""

import random
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import pairwise

START, END = datetime(2025, 1, 10), datetime(2025, 5, 20)
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
TYPES = {"DR": (20, 100), "TM": (45, 700)}  # minutes of an inspection, and the cost of a failure
PACKAGES = {"A": (10, 60), "B": (40, 180)}  # days and minutes; B includes A
TOLERANCE, LABOUR_COST = 0.2, 30


def random_depot(seed):
    rng = random.Random(seed)

    def moment():
        return START + rng.randrange((END - START) // HOUR) * HOUR

    def maybe(*values):
        return rng.choice([None, *values])

    rows = defaultdict(list)
    for number in map(str, range(1, 7)):
        since = rng.choice([START - 400 * DAY] * 3 + [START + rng.randrange(40) * DAY])
        until = rng.choice([END + 400 * DAY] * 3 + [END - rng.randrange(40) * DAY])
        gone = START + rng.randrange(45, 70) * DAY
        back = gone + rng.randrange(1, 15) * DAY
        rows["vehicles"].append({"number": number, "in_service_from": since, "retired_on": until})
        rows["absences"].append({"vehicle": number, "from": gone, "until": back - DAY})

        def add(log, at, **fields):
            if since <= at < min(until, END) and not gone <= at < back:  # noqa: B023
                rows[log].append({"vehicle": number, "date": at, **fields})  # noqa: B023

        for at in sorted({moment() for _ in range(rng.randrange(10, 25))}):
            downtime, repair = maybe(120, 600, 4320), maybe(30, 90)
            kind, equipment = rng.choice(["fault", "failure", "failure"]), rng.choice(list(TYPES))
            add(
                "incidents",
                at,
                kind=kind,
                equipment=equipment,
                downtime_minutes=downtime,
                repair_minutes=repair,
            )
        at = START + rng.randrange(100) * HOUR
        while at < END:
            add("services", at, package=rng.choice("AAAB"), downtime_minutes=maybe(180))
            at += rng.randrange(5 * 24, 17 * 24) * HOUR
        for _ in range(3):
            add("services", moment(), equipment=maybe(*TYPES), downtime_minutes=maybe(60))
        at = moment()
        add("holds", at, reason="Accident", ended=min(at + rng.randrange(1, 200) * HOUR, END))
        if number != "1":
            days = [max(since, START), START + 42 * DAY, END - 42 * DAY, min(until, END) - DAY]
            km = 0 if since > START else 50_000
            for before, at in pairwise([days[0], *days]):
                km += (at - before).days * rng.randrange(100, 250)
                rows["odometer"].append({"vehicle": number, "date": at, "odometer": km})
    return rows, rng.choice([4, 5])


def count_months(rows, needed):
    """`needed` gives the vehicles that the line needs at an hour, and the date that answers for it."""
    months, short = defaultdict(Counter), set()
    stops = {row["number"]: list(_stops(rows, row["number"])) for row in rows["vehicles"]}
    for at in (START + step * HOUR for step in range((END - START) // HOUR)):
        month, ready = months[f"{at:%Y-%m}"], 0
        for number in _present(rows, at):
            standing = any(since <= at < until for since, until in stops[number])
            ready += not standing
            month.update(
                vehicle_days=1 / 24, vehicle_days_lost=standing / 24, km=_km_an_hour(rows, number, at)
            )
        if ready < needed(at)[0] and needed(at)[1] >= START.date():
            short.add(needed(at)[1])
    for day in short:
        months[f"{day:%Y-%m}"]["days_short"] += 1
    _count_incidents(rows, months)
    _count_services(rows, months)
    _count_backlog(rows, months)
    return months


def _present(rows, at):
    away = {row["vehicle"] for row in rows["absences"] if row["from"] <= at < row["until"] + DAY}
    return {
        row["number"] for row in rows["vehicles"] if row["in_service_from"] <= at < row["retired_on"]
    } - away


def _stops(rows, number):
    for row in (*rows["incidents"], *rows["services"], *rows["holds"]):
        if row["vehicle"] == number:
            yield (
                row["date"],
                row.get("ended") or row["date"] + timedelta(minutes=row["downtime_minutes"] or 0),
            )


def _km_an_hour(rows, number, at):
    """Between the readings round it; after the last, at the pace of the last 90 days."""
    readings = [(row["date"], row["odometer"]) for row in rows["odometer"] if row["vehicle"] == number]
    for (since, first), (until, last) in pairwise(readings):
        if since <= at < until:
            return (last - first) / ((until - since) / HOUR)
    if not readings:
        return 0
    last = readings[-1][0]
    days = [last - back * DAY for back in range(1, min((last - readings[0][0]).days, 90) + 1)]
    return sum(_km_an_hour(rows, number, day) for day in days) / len(days)


def _count_incidents(rows, months):
    last = {}
    for row in rows["incidents"]:
        month, place = months[f"{row['date']:%Y-%m}"], (row["vehicle"], row["equipment"])
        hours = (row["repair_minutes"] or 0) / 60
        cost = TYPES[row["equipment"]][1] if row["kind"] == "failure" else hours * LABOUR_COST
        month.update({"corrective_hours": hours, ("vehicle", place[0]): cost, ("equipment", place[1]): cost})
        if row["kind"] == "failure":
            month.update(failures=1, measured_failures=row["vehicle"] != "1")
            if place in last and row["date"] - last[place]["date"] <= 30 * DAY:
                month["repeat_failures" if last[place]["kind"] == "failure" else "failures_after_fault"] += 1
        last[place] = row


def _last_done(rows, number, code, before):
    own = (row for row in rows["services"] if row["vehicle"] == number and row["date"] < before)
    return max((row["date"].date() for row in own if row.get("package") in (code, "B")), default=None)


def _count_services(rows, months):
    for row in rows["services"]:
        month = months[f"{row['date']:%Y-%m}"]
        if "package" not in row:
            month["planned_hours"] += (
                sum(TYPES[code][0] for code in TYPES if row["equipment"] in (code, None)) / 60
            )
            continue
        days, minutes = PACKAGES[row["package"]]
        month.update(packages_done=1, planned_hours=minutes / 60)
        if last := _last_done(rows, row["vehicle"], row["package"], row["date"]):
            month.update(judged=1, on_time=(row["date"].date() - last).days <= days * (1 + TOLERANCE))


def _count_backlog(rows, months):
    for end in (*(datetime(2025, month, 1) for month in range(2, 6)), END):
        month = months[f"{end - DAY:%Y-%m}"]
        for number in _present(rows, end - DAY):
            for code, (days, _minutes) in PACKAGES.items():
                last = _last_done(rows, number, code, end)
                month["overdue_packages"] += bool(last) and (end.date() - last).days > days
        retired = {row["number"] for row in rows["vehicles"] if row["retired_on"] <= end}
        for row in rows["incidents"]:
            back = row["date"] + timedelta(minutes=row["downtime_minutes"] or 0)
            month["open_defects"] += row["date"] < end < back and row["vehicle"] not in retired

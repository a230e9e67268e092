from datetime import timedelta

import pytest

from depot.operation.recompute import recompute
from depot.workshop import orders
from fleet.models import Change, Depot, Vehicle
from fleet.records import changing


class Yard:
    """Four vehicles on a weekly round. 101 is due today, 102 tomorrow, 103 and 104 the day after."""

    def __init__(self, depot, write):
        self.depot, self.write = depot, write
        self.set(policy="regulation")
        write("vehicles", *({"number": number} for number in ("101", "102", "103", "104")))
        write(
            "equipment",
            {"code": "BR", "name": "Brakes", "group": 1, "regulation_days": 7, "inspection_minutes": 30},
            {"code": "DR", "name": "Door drive", "group": 3, "regulation_days": 7, "inspection_minutes": 20},
        )
        gauge = {"code": "PAD", "equipment": "BR", "name": "Pad", "unit": "mm"}
        write("parameters", gauge | {"nominal": 12, "lower_limit": 3})
        last = {"101": -7, "102": -6, "103": -5, "104": -5}
        write("services", *({"vehicle": number, "date": self.day(days)} for number, days in last.items()))
        self.pk = dict(Vehicle.objects.filter(depot=depot).values_list("number", "pk"))
        self.recompute()

    def day(self, offset):
        return self.depot.today + timedelta(offset)

    def set(self, **settings):
        Depot.objects.filter(pk=self.depot.pk).update(**settings)
        self.depot.refresh_from_db()

    def recompute(self):
        self.run = recompute(self.depot)

    def do(self, service, *args, who="test", **kwargs):
        with changing(self.depot, who, Change.Source.COMMAND) as batch:
            return service(batch, *args, **kwargs)

    def release(self, number, offset):
        return self.do(orders.release_visit, self.pk[number], self.day(offset))

    def close(self, order, **closing):
        return self.do(orders.close, order.pk, order.revision, orders.Closing(**closing))

    def due(self, number):
        return {node["equipment"]: node["due_on"] for node in self.run.result("nodes", self.pk[number])}

    def visits(self, number):
        return [(visit["date"], visit["order_id"]) for visit in self.run.result("visits", self.pk[number])]

    def add_overdue_vehicle(self):
        self.write("vehicles", {"number": "105"})
        self.write("services", {"vehicle": "105", "date": self.day(-10)})
        self.pk["105"] = Vehicle.objects.get(number="105").pk
        self.recompute()


@pytest.fixture
def yard(depot, write):
    return Yard(depot, write)

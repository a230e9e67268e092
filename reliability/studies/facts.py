"""What a run knows that a study or a block can follow."""

import math
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from scipy.special import ndtri

from fleet.errors import Refused
from fleet.models import Depot
from fleet.names import fold
from reliability.analysis.downtime import Logged
from reliability.analysis.studies import Digest, FleetPart, StateCounts, Subject, study_sections
from reliability.history import History, Vehicles, to_day
from reliability.methods.availability.measures import YEAR_HOURS, Flow
from reliability.models import Run

ENTER_DOWNTIME = gettext_lazy("Enter or import the downtime of failures and services.")
ENTER_FAILURES = gettext_lazy("No failure is on record here: log or import incidents.")
ENTER_FAILURE_COST = gettext_lazy("Enter the cost of a failure for each equipment type.")
ENTER_LABOUR_COST = gettext_lazy("Enter the cost of a labour hour in the settings.")
ENTER_VEHICLES = gettext_lazy("Add the depot's vehicles.")


class Facts:
    def __init__(self, depot: Depot, run: Run | None) -> None:
        self.depot, self.run = depot, run
        self._sections: dict[str, dict[int, Any]] = {}

    def section(self, name: str) -> dict[int, Any]:
        """Read once, however many scenarios ask."""
        if name not in self._sections:
            self._sections[name] = self.run.section(name) if self.run else {}
        return self._sections[name]

    @cached_property
    def digest(self) -> Digest:
        if stored := self.run and self.run.result("studies"):
            return stored
        today = to_day(self.depot.today)
        return study_sections(History(today, today, Vehicles.of(), []))["studies"][0]

    @property
    def types(self) -> list[Subject]:
        return self.digest["types"]

    @property
    def confidence(self) -> float:
        return self.depot.confidence

    def equipment(self, code: str) -> Subject:
        if found := self._types_by_code.get(fold(code)):
            return found
        raise Refused(_("The depot has no equipment type with the code “%(code)s”.") % {"code": code})

    @cached_property
    def _types_by_code(self) -> dict[str, Subject]:
        return {fold(kind["code"]): kind for kind in self.types}

    def model(self, name: str) -> FleetPart:
        """The whole fleet, where no model is named."""
        if not name:
            return self.digest["fleet"]
        for model in self.digest["models"]:
            if fold(model["name"]) == fold(name):
                return model
        raise Refused(_("The depot has no vehicles of the model “%(name)s”.") % {"name": name})

    @property
    def model_choices(self) -> dict[str, Any]:
        return {"": _("All models")} | {m["name"]: m["name"] for m in self.digest["models"] if m["name"]}

    def has_downtime(self, counts: StateCounts) -> bool:
        """With no downtime on record, a vehicle is not known to be 100% available."""
        if counts["failures"]:
            return bool(self.digest["fleet"]["timed_failures"] and sum(counts["hours"]))
        return bool(counts["timed_other"] and sum(counts["hours"]))

    def vehicle_flow(self, part: FleetPart) -> Flow | None:
        """Counting corrective and preventive downtime."""
        if not self.has_downtime(part):
            return None
        hours = sum(part["hours"])
        down = sum(part["hours"][Logged.SCHEDULED :]) / hours
        return Flow(1 - down, down, part["stops"] / hours)

    def availability_bounds(self, part: FleetPart) -> tuple[float, float] | None:
        """Takes stops to come at random, so that the variance of the downtime is the sum of their squares."""
        flow = self.vehicle_flow(part)
        if flow is None or not flow.down:
            return None
        error = math.sqrt(part["squared_stop_hours"]) / (flow.down * sum(part["hours"]))
        factor = math.exp(ndtri((1 + self.confidence) / 2) * error)
        return max(1 - flow.down * factor, 0.0), 1 - flow.down / factor


def failures_per_year(subject: Subject) -> float | None:
    return subject["failures"] / subject["years"] if subject["failures"] and subject["years"] else None


def mean_life_hours(subject: Subject) -> float | None:
    """Running time between failures."""
    rate = failures_per_year(subject)
    hours = YEAR_HOURS / rate - (subject["downtime_hours"] or 0) if rate else 0
    return hours if hours > 0 else None

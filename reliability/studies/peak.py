from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.figures import fixed, percent
from fleet.models.shifts import vehicles_at_peak
from fleet.tables import Column
from reliability.analysis.downtime import Logged
from reliability.analysis.studies import FleetPart
from reliability.methods.availability.measures import Flow
from reliability.methods.availability.voting import MOST_VEHICLES, peak_chance, resized, smallest_fleet
from reliability.studies.facts import ENTER_DOWNTIME, ENTER_VEHICLES
from reliability.studies.inputs import SHARE, Range, typed_text
from reliability.studies.study import Headline, Study

ASSUMED_PEAK_SHARE = 0.8


class Model(NamedTuple):
    records: FleetPart
    label: str
    vehicles: int
    availability: float
    # Both are None where the availability is not the model's own logged one.
    flow: Flow | None
    bounds: tuple[float, float] | None


class PeakStudy(Study):
    name = "peak"
    title = gettext_lazy("Vehicles for the peak")
    description = gettext_lazy(
        "Availability by model, the chance of meeting the peak, and the fleet it takes."
    )
    columns = [
        Column("model", gettext_lazy("Model")),
        Column("vehicles", gettext_lazy("Vehicles")),
        Column("availability", gettext_lazy("Availability")),
        Column("availability_lower", gettext_lazy("Lower bound")),
        Column("availability_upper", gettext_lazy("Upper bound")),
        Column("stops", gettext_lazy("Stops on record")),
        Column("stop_rate_per_hour", gettext_lazy("λ, an hour")),
        Column("return_rate_per_hour", gettext_lazy("μ, an hour")),
        Column("corrective_share", gettext_lazy("Corrective downtime")),
        Column("preventive_share", gettext_lazy("Preventive downtime")),
        Column("needed", gettext_lazy("Needed at the peak")),
        Column("chance", gettext_lazy("Chance of meeting the peak")),
        Column("target", gettext_lazy("Target chance")),
        Column("smallest_fleet", gettext_lazy("Smallest fleet")),
        Column("reserve", gettext_lazy("Reserve needed")),
    ]

    def read(self) -> None:
        fleet, peak = self.facts.digest["fleet"], vehicles_at_peak(self.depot)
        self.needed = self.recorded(
            "needed",
            _("Needed at the peak"),
            Range(1, MOST_VEHICLES, whole=True),
            peak or round(ASSUMED_PEAK_SHARE * fleet["vehicles"]),
            _("Enter the vehicles needed at the peak in the settings."),
            assumed=not peak,
        )
        self.target = self.assumed("target", _("Target chance"), Range(0.01, 0.999999), 0.99)
        models = [model for model in self.facts.digest["models"] if model["vehicles"]] or [fleet]
        self.models = [self._read_model(model, alone=len(models) == 1) for model in models]

    def _read_model(self, model: FleetPart, alone: bool) -> Model:
        name = model["name"]
        label = name or (_("All vehicles") if alone else _("No model"))
        vehicles = self.recorded(
            f"vehicles:{name}",
            _("%(model)s: how many") % {"model": label},
            Range(0, MOST_VEHICLES, whole=True),
            model["vehicles"] or None,
            str(ENTER_VEHICLES),
        )
        own = self.facts.vehicle_flow(model)
        usual = own or self.facts.vehicle_flow(self.facts.digest["fleet"])
        availability = self.recorded(
            f"availability:{name}",
            _("%(model)s: availability") % {"model": label},
            SHARE,
            usual and usual.up,
            str(ENTER_DOWNTIME),
            assumed=own is None,
        )
        if self.inputs[-1].typed is not None:
            return Model(model, label, vehicles, availability, None, None)
        return Model(model, label, vehicles, availability, own, self.facts.availability_bounds(model))

    def solve(self) -> None:
        self.counts = np.array([model.vehicles for model in self.models])
        self.availability = np.array([model.availability for model in self.models])
        self.size = int(self.counts.sum())
        if not 0 < self.size <= MOST_VEHICLES:
            raise Refused(
                _("The fleet must have from 1 to %(most)s vehicles.") % {"most": fixed(MOST_VEHICLES)}
            )
        self.mean_availability = float(self.counts @ self.availability / self.size)
        self.chance = self.chance_with(self.size)
        self.smallest = smallest_fleet(self.needed, self.target, self.counts, self.availability)
        self.reserve = self.smallest and self.smallest - self.needed
        edges = np.array([model.bounds or (model.availability,) * 2 for model in self.models]).T
        self.bounds = edges if any(model.bounds for model in self.models) else None

    @property
    def target_text(self) -> str:
        return f"{typed_text(100 * self.target, 8)}%"

    def chance_with(self, size: int, availability: Any = None) -> float:
        availability = self.availability if availability is None else availability
        return peak_chance(self.needed, resized(self.counts, size), availability)

    def headlines(self) -> list[Headline]:
        between = ""
        if self.bounds is not None:
            lower, upper = (percent(self.chance_with(self.size, edge), 2) for edge in self.bounds)
            between = _("%(lower)s to %(upper)s") % {"lower": lower, "upper": upper} if lower != upper else ""
        target = _("for a chance of %(target)s") % {"target": self.target_text}
        return [
            Headline(_("Chance of meeting the peak"), percent(self.chance, 2), between),
            Headline(_("Availability of a vehicle"), percent(self.mean_availability, 1)),
            Headline(_("Ready on average"), fixed(self.mean_availability * self.size, 1)),
            Headline(_("Smallest fleet"), fixed(self.smallest), target),
            Headline(_("Reserve needed"), fixed(self.reserve), target),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        for model in self.models:
            flow, hours = model.flow, model.records["hours"]
            stops = flow and flow.stops_per_hour
            lower, upper = model.bounds or (None, None)
            yield {
                "model": model.records["name"] or None,
                "vehicles": model.vehicles,
                "availability": model.availability,
                "availability_lower": lower,
                "availability_upper": upper,
                "stops": flow and model.records["stops"],
                "stop_rate_per_hour": stops / flow.up if flow and stops and flow.up else None,
                "return_rate_per_hour": stops / flow.down if flow and stops and flow.down else None,
                "corrective_share": flow and sum(hours[Logged.FAULT_REPAIR :]) / sum(hours),
                "preventive_share": flow and sum(hours[Logged.SCHEDULED : Logged.FAULT_REPAIR]) / sum(hours),
                "needed": self.needed,
                "chance": self.chance,
                "target": self.target,
                "smallest_fleet": self.smallest,
                "reserve": self.reserve,
            }

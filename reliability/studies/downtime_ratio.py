from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.figures import fixed, percent
from fleet.tables import Column
from reliability.analysis.downtime import Logged
from reliability.methods.economics import DowntimeCost, reduced_hours
from reliability.studies.facts import ENTER_DOWNTIME, ENTER_FAILURE_COST, ENTER_LABOUR_COST
from reliability.studies.inputs import AMOUNT, Range
from reliability.studies.money import YEARS, MoneyStudy
from reliability.studies.reliability_cost import ReliabilityCostStudy
from reliability.studies.study import Headline, scaled


class DowntimeRatioStudy(MoneyStudy):
    name = "downtime-ratio"
    title = gettext_lazy("Best downtime ratio")
    description = gettext_lazy(
        "A vehicle's whole-life cost at today's share of downtime, and at the best one."
    )
    columns = [
        Column("level", gettext_lazy("Level")),
        Column("downtime_ratio", gettext_lazy("Downtime ratio")),
        Column("price", gettext_lazy("Price")),
        Column("running_cost", gettext_lazy("Upkeep and repair")),
        Column("total_cost", gettext_lazy("Whole-life cost")),
        Column("reduced_hours", gettext_lazy("Discounted hours")),
        Column("currency", gettext_lazy("Currency")),
    ]
    words = ReliabilityCostStudy.words

    def read(self) -> None:
        fleet, vehicle = self.facts.digest["fleet"], self.facts.digest["vehicle"]
        self.subject, hours = vehicle, fleet["hours"]
        broken = sum(hours[Logged.FAULT_REPAIR :]) if self.facts.has_downtime(fleet) else 0
        planned, sound = sum(hours[Logged.SCHEDULED : Logged.FAULT_REPAIR]), sum(hours) - broken
        self.ratio = self.recorded(
            "downtime_ratio",
            _("Downtime ratio today, K₀"),
            Range(0.000001, 1),
            broken / sum(hours) if broken else None,
            str(ENTER_DOWNTIME),
            help=_("The share of its time that a vehicle is failed or in repair."),
        )
        self.repair_per_hour = self.recorded(
            "repair_per_hour",
            self.priced(_("Repair, for each hour down")),
            AMOUNT,
            scaled(vehicle["failure_cost"], vehicle["failures"] / broken) if broken else None,
            str(ENTER_DOWNTIME if vehicle["failure_cost"] else ENTER_FAILURE_COST),
            help=_("The cost of all failures over the hours down."),
        )
        self.upkeep_per_hour = self.recorded(
            "upkeep_per_hour",
            self.priced(_("Upkeep, for each sound hour")),
            AMOUNT,
            scaled(self.depot.labour_cost_per_hour, planned / sound) if planned else None,
            str(ENTER_DOWNTIME if self.depot.labour_cost_per_hour else ENTER_LABOUR_COST),
            help=_("The labour of preventive work over all other hours."),
        )
        self.price = self.ask_price(vehicle)
        self.elasticity = self.ask_elasticity()
        self.norm_rate = self.ask_norm_rate()
        self.years = self.assumed("years", _("Service life, years"), YEARS, 12)

    def solve(self) -> None:
        if self.repair_per_hour <= self.upkeep_per_hour:
            raise Refused(
                _(
                    "An hour in repair costs no more than an hour of upkeep here, so downtime would save "
                    "money and there is no best ratio. Count the lost service in the cost of repair."
                )
            )
        self.reduced_hours = reduced_hours(self.norm_rate, self.years)
        self.cost = DowntimeCost(
            self.price,
            self.ratio,
            self.elasticity,
            self.upkeep_per_hour,
            self.repair_per_hour,
            self.reduced_hours,
        )
        self.best_ratio = self.cost.best_ratio()
        self.saving = self.cost.total(self.ratio) - self.cost.total(self.best_ratio)

    def headlines(self) -> list[Headline]:
        return [
            Headline(_("Downtime ratio today"), percent(self.ratio, 2)),
            Headline(_("Best downtime ratio"), percent(self.best_ratio, 2)),
            Headline(_("Price of such a vehicle"), self.money(self.cost.capital(self.best_ratio))),
            Headline(_("Saving on each vehicle"), self.money(self.saving), _("over its life, discounted")),
            Headline(_("Discounted hours"), fixed(self.reduced_hours)),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        for level, ratio in (("present", self.ratio), ("best", self.best_ratio)):
            yield {
                "level": level,
                "downtime_ratio": ratio,
                "price": self.cost.capital(ratio),
                "running_cost": self.cost.running(ratio),
                "total_cost": self.cost.total(ratio),
                "reduced_hours": self.reduced_hours,
                "currency": self.depot.currency or None,
            }

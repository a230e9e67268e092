"""The inputs that several economic studies share."""

from typing import Any

from django.utils.translation import gettext as _

from reliability.analysis.studies import Subject
from reliability.methods.rates import Estimate, rate
from reliability.studies.facts import ENTER_FAILURE_COST, ENTER_FAILURES, ENTER_VEHICLES, failures_per_year
from reliability.studies.inputs import POSITIVE, SHARE, Range
from reliability.studies.study import Study, scaled

YEARS = Range(1, 100, whole=True)
# No record holds a price. One assumed as so many failures' cost is of a sane size in any currency.
VEHICLE_PRICE_IN_FAILURES, EQUIPMENT_PRICE_IN_FAILURES = 500, 25


class MoneyStudy(Study):
    subject: Subject

    @property
    def logged_rate(self) -> Estimate | None:
        return rate(self.subject["failures"], self.subject["years"], self.facts.confidence)

    @property
    def assumes(self) -> bool:
        return any(entry.assumed and entry.typed is None for entry in self.inputs)

    def ask_units(self, subject: Subject) -> Any:
        label = _("Units in service") if subject["id"] else _("Vehicles in service")
        return self.recorded("units", label, Range(1, 1e7, whole=True), subject["nodes"], str(ENTER_VEHICLES))

    def ask_failures(self, subject: Subject, label: str) -> Any:
        logged = failures_per_year(subject)
        return self.recorded("failures_per_year", label, Range(1e-6, 1e5), logged, str(ENTER_FAILURES))

    def ask_failure_cost(self, subject: Subject, label: str) -> Any:
        cost = subject["failure_cost"]
        return self.recorded("failure_cost", self.priced(label), POSITIVE, cost, str(ENTER_FAILURE_COST))

    def ask_price(self, subject: Subject) -> Any:
        """Never rests on a typed figure, which would move the price along with it."""
        known = subject["overhaul_cost"] if subject["id"] else None
        worth = EQUIPMENT_PRICE_IN_FAILURES if subject["id"] else VEHICLE_PRICE_IN_FAILURES
        label = self.priced(_("Price of one unit") if subject["id"] else _("Price of a vehicle"))
        price = known or scaled(subject["failure_cost"], worth)
        return self.recorded("price", label, POSITIVE, price, _("Type the price."), assumed=not known)

    def ask_elasticity(self) -> Any:
        help = _("At 0.1, halving the trouble adds 7 in 100 to the price.")
        return self.assumed(
            "elasticity", _("α, how price grows with reliability"), Range(0.01, 5), 0.1, help=help
        )

    def ask_norm_rate(self) -> Any:
        help = _("A share of one: what money must earn in a year.")
        return self.assumed("norm_rate", _("Required return on capital"), SHARE, 0.12, help=help)

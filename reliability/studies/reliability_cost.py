from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.figures import figure, percent
from fleet.tables import Column
from reliability.methods.economics import ReliabilityCost, annuity
from reliability.studies.inputs import SHARE, Range
from reliability.studies.money import YEARS, MoneyStudy
from reliability.studies.study import Headline


class ReliabilityCostStudy(MoneyStudy):
    name = "reliability-cost"
    title = gettext_lazy("Cost and reliability")
    description = gettext_lazy("The yearly cost at today's reliability, and at the level where it is least.")
    columns = [
        Column("level", gettext_lazy("Level")),
        Column("p_no_failure", gettext_lazy("Chance of no failure")),
        Column("failures_per_year", gettext_lazy("Failures a year")),
        Column("capital", gettext_lazy("Capital")),
        Column("capital_per_year", gettext_lazy("Capital charge a year")),
        Column("failure_cost_per_year", gettext_lazy("Cost of failures a year")),
        Column("cost_per_year", gettext_lazy("Total a year")),
        Column("currency", gettext_lazy("Currency")),
    ]
    words = {"level": {"present": gettext_lazy("As it is"), "best": gettext_lazy("Best")}}

    def read(self) -> None:
        subject = self.subject = self.ask_subject()
        self.units = self.ask_units(subject)
        self.failures = self.ask_failures(subject, _("Failures a year, each"))
        self.failure_cost = self.ask_failure_cost(subject, _("Cost of a failure"))
        self.price = self.ask_price(subject)
        self.elasticity = self.ask_elasticity()
        help = _("P is the chance of running this long without a failure.")
        self.period_days = self.assumed("period_days", _("Period, days"), Range(0.1, 3650), 7, help=help)
        self.discount_rate = self.assumed(
            "discount_rate", _("Discount rate r"), SHARE, 0.1, help=_("A share of one, such as 0.1.")
        )
        self.years = self.assumed("years", _("Service life, years"), YEARS, 10)

    def solve(self) -> None:
        self.annuity = annuity(self.discount_rate, self.years)
        self.cost = ReliabilityCost(
            self.failures, self.period_days, self.failure_cost, self.price, self.elasticity, self.annuity
        )
        self.best_failures = self.cost.best_failures_per_year()
        self.present, self.best = self._row("present", self.failures), self._row("best", self.best_failures)
        self.saving = self.present["cost_per_year"] - self.best["cost_per_year"]

    def _row(self, level: str, failures: float) -> dict[str, Any]:
        capital = float(self.cost.capital(failures)) * self.units
        return {
            "level": level,
            "p_no_failure": float(self.cost.level(failures)),
            "failures_per_year": failures,
            "capital": capital,
            "capital_per_year": capital * self.annuity,
            "failure_cost_per_year": failures * self.failure_cost * self.units,
            "cost_per_year": float(self.cost.total(failures)) * self.units,
            "currency": self.depot.currency or None,
        }

    def headlines(self) -> list[Headline]:
        def failures(rate: float) -> str:
            return _("failures a year: %(rate)s") % {"rate": figure(rate)}

        return [
            Headline(_("P today"), percent(self.present["p_no_failure"], 1), failures(self.failures)),
            Headline(_("Best P"), percent(self.best["p_no_failure"], 1), failures(self.best_failures)),
            Headline(_("Extra capital"), self.money(self.best["capital"] - self.present["capital"])),
            Headline(_("Saving a year"), self.money(self.saving), _("after the charge for that capital")),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        return iter((self.present, self.best))

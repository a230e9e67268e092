from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.figures import figure
from fleet.tables import Column
from reliability.analysis.studies import Subject
from reliability.methods.economics import Stoppages, yearly_effect
from reliability.studies.facts import ENTER_DOWNTIME, ENTER_LABOUR_COST
from reliability.studies.inputs import AMOUNT, HOURS, Range
from reliability.studies.money import MoneyStudy
from reliability.studies.study import Headline, scaled

YEARLY = Range(0, 1e5)
# The improvement that the study opens with.
FEWER_FAILURES, QUICKER_REPAIR, FEWER_OVERHAULS = 0.8, 0.9, 0.9
VEHICLE_INVESTMENT_IN_FAILURES, EQUIPMENT_INVESTMENT_IN_FAILURES = 20, 1


class ImprovementStudy(MoneyStudy):
    name = "improvement"
    title = gettext_lazy("Payback")
    description = gettext_lazy(
        "The yearly effect of fewer failures, longer life and quicker repair, and its payback."
    )
    columns = [
        Column("equipment", gettext_lazy("Equipment")),
        Column("units", gettext_lazy("Units")),
        Column("investment", gettext_lazy("Investment")),
        Column("fewer_failures_per_year", gettext_lazy("From fewer failures")),
        Column("longer_life_per_year", gettext_lazy("From longer life")),
        Column("quicker_repair_per_year", gettext_lazy("From less time in repair")),
        Column("saving_per_year", gettext_lazy("Saving a year")),
        Column("effect_per_year", gettext_lazy("Yearly effect")),
        Column("payback_years", gettext_lazy("Payback, years")),
        Column("currency", gettext_lazy("Currency")),
    ]

    def read(self) -> None:
        subject = self.subject = self.ask_subject()
        self.units = self.ask_units(subject)
        worth = EQUIPMENT_INVESTMENT_IN_FAILURES if subject["id"] else VEHICLE_INVESTMENT_IN_FAILURES
        self.investment = self.assumed(
            "investment",
            self.priced(_("Investment in each")),
            AMOUNT,
            scaled(subject["failure_cost"], worth),
            advice=_("Type the investment."),
        )
        self.hour_cost = self.assumed(
            "downtime_cost_per_hour",
            self.priced(_("Cost of an hour down")),
            AMOUNT,
            self.depot.labour_cost_per_hour,
            advice=str(ENTER_LABOUR_COST),
            help=_("One labour hour, unless typed."),
        )
        self.price = self.ask_price(self.facts.digest["vehicle"])
        self.failures = self._read_failures(subject)
        self.overhauls = self._read_overhauls(subject)
        self.norm_rate = self.ask_norm_rate()

    def _read_failures(self, subject: Subject) -> tuple[Stoppages, Stoppages]:
        rate = self.ask_failures(subject, _("Failures a year, before"))
        rate_after = self.assumed(
            "failures_per_year_after", _("Failures a year, after"), YEARLY, scaled(rate, FEWER_FAILURES)
        )
        cost = self.ask_failure_cost(subject, _("Cost of a failure, before"))
        cost_after = self.assumed(
            "failure_cost_after", self.priced(_("Cost of a failure, after")), AMOUNT, cost
        )
        hours = self.recorded(
            "failure_hours",
            _("Hours down per failure, before"),
            HOURS,
            subject["downtime_hours"],
            str(ENTER_DOWNTIME),
        )
        hours_after = self.assumed(
            "failure_hours_after", _("Hours down per failure, after"), HOURS, scaled(hours, QUICKER_REPAIR)
        )
        return Stoppages(rate, cost, hours), Stoppages(rate_after, cost_after, hours_after)

    def _read_overhauls(self, subject: Subject) -> tuple[Stoppages, Stoppages]:
        """Where the records give an overhaul no cost or time, it takes a failure's."""
        logged = subject["overhauls"] / subject["years"] if subject["years"] else 0
        help = _("Planned repairs and replacements.")
        rate = self.recorded("overhauls_per_year", _("Overhauls a year, before"), YEARLY, logged, help=help)
        rate_after = self.assumed(
            "overhauls_per_year_after", _("Overhauls a year, after"), YEARLY, scaled(rate, FEWER_OVERHAULS)
        )
        known_cost, known_hours = subject["overhaul_cost"], subject["overhaul_hours"]
        label = self.priced(_("Cost of an overhaul, before"))
        cost = self.recorded(
            "overhaul_cost", label, AMOUNT, known_cost or subject["failure_cost"] or 0, assumed=not known_cost
        )
        cost_after = self.assumed(
            "overhaul_cost_after", self.priced(_("Cost of an overhaul, after")), AMOUNT, cost
        )
        label = _("Hours down per overhaul, before")
        hours = self.recorded(
            "overhaul_hours",
            label,
            HOURS,
            known_hours or subject["downtime_hours"] or 0,
            assumed=not known_hours,
        )
        hours_after = self.assumed("overhaul_hours_after", _("Hours down per overhaul, after"), HOURS, hours)
        return Stoppages(rate, cost, hours), Stoppages(rate_after, cost_after, hours_after)

    def solve(self) -> None:
        self.each = yearly_effect(self.failures, self.overhauls, self.hour_cost, self.price, self.norm_rate)
        self.saving, self.outlay = sum(self.each) * self.units, self.investment * self.units
        self.effect = self.saving - self.norm_rate * self.outlay
        self.payback_years = self.each.payback_years(self.investment)

    def headlines(self) -> list[Headline]:
        payback = _("never") if self.payback_years is None else figure(self.payback_years, 2)
        return [
            Headline(_("Payback, years"), payback),
            Headline(_("Investment"), self.money(self.outlay)),
            Headline(_("Saving a year"), self.money(self.saving)),
            Headline(_("Yearly effect"), self.money(self.effect), _("after the required return")),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        yield {
            "equipment": self.subject["code"] or None,
            "units": self.units,
            "investment": self.outlay,
            **{f"{source}_per_year": amount * self.units for source, amount in self.each._asdict().items()},
            "saving_per_year": self.saving,
            "effect_per_year": self.effect,
            "payback_years": self.payback_years,
            "currency": self.depot.currency or None,
        }

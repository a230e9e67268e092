from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from fleet.errors import Refused
from fleet.figures import day, figure, fixed
from fleet.tables import Column
from reliability.analysis.studies import Subject
from reliability.history import to_date, to_day
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.economics import Ratio, rate_ratio
from reliability.methods.rates import Estimate, rate
from reliability.studies.facts import ENTER_FAILURES
from reliability.studies.inputs import ChoiceInput, DateInput, Range
from reliability.studies.study import Headline, Study

COUNTED = {"failures": gettext_lazy("Failures"), "incidents": gettext_lazy("Failures and faults")}


class Period(NamedTuple):
    incidents: int
    years: float
    rate: Estimate | None


class BeforeAfterStudy(Study):
    name = "before-after"
    title = gettext_lazy("Before and after")
    description = gettext_lazy("Failure rates before and after a date, and their ratio with bounds.")
    columns = [
        Column("equipment", gettext_lazy("Equipment")),
        Column("date", gettext_lazy("Date")),
        Column("before", gettext_lazy("Count before")),
        Column("exposure_years_before", gettext_lazy("Exposure before, years")),
        Column("rate_before", gettext_lazy("Yearly rate before")),
        Column("after", gettext_lazy("Count after")),
        Column("exposure_years_after", gettext_lazy("Exposure after, years")),
        Column("rate_after", gettext_lazy("Yearly rate after")),
        Column("ratio", gettext_lazy("Ratio")),
        Column("ratio_lower", gettext_lazy("Lower bound")),
        Column("ratio_upper", gettext_lazy("Upper bound")),
    ]

    def read(self) -> None:
        self.start, self.end = self.facts.digest["start"], self.facts.digest["end"]
        middle = to_date((self.start + self.end) // 2).isoformat()
        help = _("The middle of the records, unless chosen.")
        self.date = date.fromisoformat(
            self.ask(DateInput("date", _("Date of the change"), middle, help, True))
        )
        self.subject = self.ask_subject()
        self.counted = self.ask(
            ChoiceInput("counted", pgettext("what to count", "Count"), "failures", choices=COUNTED)
        )
        self.window_days = self.recorded(
            "window_days",
            _("Days on each side"),
            Range(1, 100_000, whole=True),
            None,
            optional=True,
            help=_("Empty takes all the records. 365 evens out the seasons."),
        )

    def solve(self) -> None:
        self.cut = to_day(self.date)
        if self.end - self.start < 2:
            raise Refused(f"{_('No data.')} {ENTER_FAILURES}")
        if not self.start < self.cut < self.end:
            message = _("No data on one side of that date. The records run from %(first)s to %(last)s.")
            raise Refused(message % {"first": day(to_date(self.start)), "last": day(to_date(self.end - 1))})
        reach = self.window_days or self.end - self.start
        self.edges = max(self.cut - reach, self.start), self.cut, min(self.cut + reach, self.end)
        self.days = self.facts.section("days")
        self.before, self.after = self.periods(self.subject, self.edges)
        if not (self.before.rate and self.after.rate):
            raise Refused(_("No data: nothing was in service on one side of that date."))
        self.ratio = self._ratio(self.before, self.after)

    def periods(self, subject: Subject, edges: Any) -> list[Period]:
        """Between each day of `edges` and the next."""
        days = self.days[subject["id"]]

        def by_day(key: str) -> Any:
            return np.bincount(np.array(days[key][0], int), days[key][1], self.end - self.start + 1)

        def sums(amounts: Any) -> Any:
            return np.diff(np.append(0, np.cumsum(amounts))[np.array(edges, int) - self.start]).tolist()

        counts = sums(by_day("failures") + by_day("faults") * (self.counted == "incidents"))
        years = [node_days / YEAR_DAYS for node_days in sums(np.cumsum(by_day("nodes_added")))]
        return [
            Period(int(c), y, rate(c, y, self.facts.confidence)) for c, y in zip(counts, years, strict=True)
        ]

    def _ratio(self, before: Period, after: Period) -> Ratio | None:
        return rate_ratio(before.incidents, before.years, after.incidents, after.years, self.facts.confidence)

    @property
    def verdict(self) -> str:
        return verdict(self.ratio.lower, self.ratio.upper) if self.ratio else "none"

    def headlines(self) -> list[Headline]:
        def period(label: str, period: Period) -> Headline:
            value, lower, upper = map(figure, period.rate or (None,) * 3)
            figures = {"lower": lower, "upper": upper, "count": fixed(period.incidents)}
            return Headline(label, value, _("%(lower)s to %(upper)s; on record: %(count)s") % figures)

        value, lower, upper = self.ratio or (None,) * 3
        bounds = _("%(lower)s to %(upper)s") % {"lower": fixed(lower, 2), "upper": fixed(upper, 2)}
        return [
            period(_("Yearly rate before"), self.before),
            period(_("Yearly rate after"), self.after),
            Headline(_("Ratio, after to before"), fixed(value, 2), bounds if upper else ""),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        for subject in [self.subject] if self.subject["id"] else [self.subject, *self.facts.types]:
            before, after = self.periods(subject, self.edges)
            row: dict[str, Any] = {"equipment": subject["code"] or None, "date": self.date}
            for side, period in (("before", before), ("after", after)):
                row[side], row[f"exposure_years_{side}"] = period.incidents, period.years
                row[f"rate_{side}"] = period.rate and period.rate.value
            ratio = self._ratio(before, after) or (None,) * 3
            yield row | dict(zip(("ratio", "ratio_lower", "ratio_upper"), ratio, strict=True))


def verdict(lower: float, upper: float | None) -> str:
    return "fell" if upper is not None and upper < 1 else "rose" if lower > 1 else "unclear"

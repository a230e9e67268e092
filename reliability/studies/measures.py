from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.figures import figure
from fleet.tables import Column
from reliability.analysis.studies import Subject
from reliability.methods.availability.measures import (
    YEAR_HOURS,
    Flow,
    Measures,
    RepairLaw,
    WeibullLife,
    coefficient,
)
from reliability.results import type_result
from reliability.studies.facts import ENTER_DOWNTIME, ENTER_FAILURES, mean_life_hours
from reliability.studies.inputs import HOURS, POSITIVE_HOURS, SHAPE, SPREAD, ChoiceInput, Range
from reliability.studies.study import Headline, Study, scaled

FEWEST_REPAIRS_FOR_SPREAD = 10
REPAIR_LAWS = {
    "exponential": gettext_lazy("Exponential"),
    "lognormal": gettext_lazy("Lognormal"),
    "normal": gettext_lazy("Normal, cut off at zero"),
}
SPREAD_HELP = gettext_lazy("Lognormal: σ of the logarithm. Normal: σ over the mean, before the cut.")
SHAPE_HELP = gettext_lazy("Weibull shape: 1 fails at random, above 1 wears out.")


class Measure(NamedTuple):
    code: str
    name: Any
    label: Any  # of its time
    symbol: str
    range: Range


MEASURES = {
    "standby_hours": Measure(
        "standby", gettext_lazy("Standby"), gettext_lazy("Standby takes over after s, hours"), "s", HOURS
    ),
    "buffer_hours": Measure(
        "buffer", gettext_lazy("Buffer"), gettext_lazy("Buffer lasts δ, hours"), "δ", HOURS
    ),
    "renewal_hours": Measure(
        "renewal",
        gettext_lazy("Scheduled renewal"),
        gettext_lazy("Renewed every T, hours"),
        "T",
        POSITIVE_HOURS,
    ),
    "restart_hours": Measure(
        "restart", gettext_lazy("Restart delay"), gettext_lazy("Restart is delayed by ν, hours"), "ν", HOURS
    ),
    "standby_run_hours": Measure(
        "failing_standby",
        gettext_lazy("Standby that can fail"),
        gettext_lazy("Standby must hold for θ₀, hours"),
        "θ₀",
        HOURS,
    ),
}


class MeasuresStudy(Study):
    name = "measures"
    title = gettext_lazy("Measures")
    description = gettext_lazy(
        "What a standby, a buffer, renewal or a restart delay does to a block's downtime."
    )
    columns = [
        Column("measure", gettext_lazy("Measure")),
        Column("hours", gettext_lazy("Its time, hours")),
        Column("published_coefficient", gettext_lazy("Coefficient, as published")),
        Column("exact_factor", gettext_lazy("Exact factor")),
        Column("availability", gettext_lazy("Availability")),
        Column("stops_per_year", gettext_lazy("Stops a year")),
        Column("mean_stop_hours", gettext_lazy("Mean stop, hours")),
        Column("downtime_hours_per_year", gettext_lazy("Hours down a year")),
    ]
    words = {"measure": {"none": gettext_lazy("No measure")} | {m.code: m.name for m in MEASURES.values()}}

    def read(self) -> None:
        subject = self.subject = self.ask_subject()
        self.life_hours = self.recorded(
            "life_hours",
            _("Mean time between failures, hours"),
            POSITIVE_HOURS,
            mean_life_hours(subject),
            str(ENTER_FAILURES),
        )
        self.repair_hours = self.recorded(
            "repair_hours",
            _("Mean repair θ, hours"),
            POSITIVE_HOURS,
            subject["downtime_hours"],
            str(ENTER_DOWNTIME),
        )
        self.laws = self._read_laws(subject)
        usual = {
            "standby_hours": scaled(self.repair_hours, 0.25),
            "buffer_hours": scaled(self.repair_hours, 0.5),
            "renewal_hours": self.life_hours and max(self.life_hours / 2, POSITIVE_HOURS.lowest),
            "restart_hours": 0.25,
            "standby_run_hours": self.repair_hours,
        }
        self.times = {
            key: self.assumed(key, str(m.label), m.range, usual[key]) for key, m in MEASURES.items()
        }

    def _read_laws(self, subject: Subject) -> Measures:
        spread = subject["downtime_spread"] or 0
        measured = (
            subject["timed_failures"] >= FEWEST_REPAIRS_FOR_SPREAD and SPREAD.lowest < spread < SPREAD.highest
        )
        usual_law = "lognormal" if measured else "exponential"
        law = self.ask(ChoiceInput("repair_law", _("Law of repair times"), usual_law, choices=REPAIR_LAWS))
        measured = measured and law == "lognormal"
        spread = self.recorded(
            "repair_spread",
            _("Spread of repair times"),
            SPREAD,
            spread if measured else 1,
            assumed=not measured,
            help=str(SPREAD_HELP),
        )
        fitted = self._fitted_shape(subject)
        shape = self.recorded(
            "life_shape",
            _("Shape of the life law"),
            SHAPE,
            fitted or 1,
            assumed=not fitted,
            help=str(SHAPE_HELP),
        )
        return Measures(repair_law=law, repair_spread=spread, life_shape=shape)

    def _fitted_shape(self, subject: Subject) -> float | None:
        """Only one whose bounds tell it from 1: a chance excess would promise a gain from renewal."""
        result = type_result(self.run, subject["id"]) if self.run and subject["id"] else None
        weibull = result.lives.weibull if result else None
        if not weibull or not (weibull.shape.lower > 1 or weibull.shape.upper < 1):
            return None
        return min(max(weibull.shape.value, SHAPE.lowest), SHAPE.highest)

    def solve(self) -> None:
        self.bare = Flow.of_rates(1 / self.life_hours, 1 / self.repair_hours)
        self.repair = RepairLaw(self.repair_hours, self.laws.repair_law, self.laws.repair_spread)
        self.life = WeibullLife(self.life_hours, self.laws.life_shape)
        self.flows = {
            key: replace(self.laws, **{key: hours}).apply(self.bare) for key, hours in self.times.items()
        }

    def headlines(self) -> list[Headline]:
        lines = [Headline(_("No measure"), figure(self.bare.down * YEAR_HOURS), _("hours down a year"))]
        for key, flow in self.flows.items():
            note = (
                _("hours, if it takes over at once") if key == "standby_run_hours" else _("hours down a year")
            )
            lines.append(Headline(str(MEASURES[key].name), figure(flow.down * YEAR_HOURS), note))
        return lines

    def rows(self) -> Iterator[dict[str, Any]]:
        unmeasured = {"measure": "none", "hours": None, "published_coefficient": None, "exact_factor": None}
        yield unmeasured | flow_row(self.bare)
        for key, hours in self.times.items():
            published, exact = coefficient(key, hours, self.repair, self.life)
            row = {"measure": MEASURES[key].code, "hours": hours}
            yield (
                row | {"published_coefficient": published, "exact_factor": exact} | flow_row(self.flows[key])
            )


def flow_row(flow: Flow) -> dict[str, Any]:
    return {
        "availability": flow.up,
        "stops_per_year": flow.stops_per_year,
        "mean_stop_hours": flow.mean_stop_hours,
        "downtime_hours_per_year": flow.down * YEAR_HOURS,
    }

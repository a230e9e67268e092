from collections.abc import Iterator
from typing import Any, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.figures import UNKNOWN, figure, fixed, unit_label
from fleet.models import EquipmentType
from fleet.tables import Column
from reliability.analysis.studies import Check, FleetPart, Subject
from reliability.methods.arrays import YEAR_DAYS
from reliability.methods.economics import testability_coefficient, testability_standard
from reliability.studies.inputs import SHARE, ChoiceInput, Range
from reliability.studies.study import Headline, Study

MINUTES = Range(0, 600_000)
ACCESS_CLASSES: dict[str | None, Any] = dict(EquipmentType.Access.choices)
Row = dict[str, Any]


class TestabilityStudy(Study):
    """Types whose access time is unknown, or longer than their inspection, are left out of every sum."""

    name = "testability"
    title = gettext_lazy("Testability")
    description = gettext_lazy(
        "How much of an inspection goes on getting access, and what easier access would save."
    )
    columns = [
        Column("model", gettext_lazy("Model")),
        Column("equipment", gettext_lazy("Equipment")),
        Column("access_class", gettext_lazy("Access")),
        Column("basic_minutes", gettext_lazy("Checking, minutes")),
        Column("access_minutes", gettext_lazy("Getting access, minutes")),
        Column("coefficient", gettext_lazy("K")),
        Column("standard", gettext_lazy("N of one check")),
        Column("standard_under_plan", gettext_lazy("N under the plan")),
        Column("access_hours_per_year", gettext_lazy("Hours a year on access")),
        Column("hours_saved_per_year", gettext_lazy("Hours a year saved")),
    ]
    words = {"access_class": ACCESS_CLASSES}

    def read(self) -> None:
        if not self.facts.types:
            raise Refused(
                _("No data.") + " " + _("Add the equipment types, with the minutes that access takes.")
            )
        self.saved_share = self.assumed(
            "saved_share", _("Share of access time saved"), SHARE, 0.5, help=_("A share of one, such as 0.5.")
        )
        self.model = self.facts.model(
            self.ask(ChoiceInput("model", _("Model"), "", choices=self.facts.model_choices))
        )
        self.scope = [self.model] if self.model["name"] else self.facts.digest["models"]
        self.load_tonnes = self.recorded(
            "load_tonnes",
            _("Load Q, tonnes"),
            Range(0.001, 1000),
            self._mean_of("load_tonnes"),
            optional=True,
        )
        self.design_km = self.recorded(
            "design_km",
            _("Design mileage, %(unit)s") % {"unit": unit_label(self.depot)},
            Range(1, 1e9),
            self._mean_of("design_km"),
            optional=True,
            unit=self.depot.km_per_unit,
        )
        self.checks = [check.copy() for check in self.facts.digest["checks"]]
        self._read_one_type()
        self._read_unknown_access()

    def _mean_of(self, key: Literal["load_tonnes", "design_km"]) -> float | None:
        vehicles = sum(model["vehicles"] for model in self.scope if model[key])
        return sum((m[key] or 0) * m["vehicles"] for m in self.scope) / vehicles if vehicles else None

    def _read_one_type(self) -> None:
        choices = {"": _("No type")} | {kind["code"]: kind["name"] for kind in self.facts.types}
        help = _("Recalculate to get its fields.")
        if code := self.ask(ChoiceInput("equipment", _("Try other minutes for"), "", help, choices=choices)):
            check = self.checks[self.facts.types.index(self.facts.equipment(code))]
            check["minutes"] = self.recorded(
                f"inspection_minutes:{code}",
                _("Inspection, minutes"),
                Range(1e-6, MINUTES.highest),
                check["minutes"],
                assumed=check["minutes_assumed"],
            )
            check["access_minutes"] = self.recorded(
                f"access_minutes:{code}",
                _("Getting access, minutes"),
                MINUTES,
                check["access_minutes"],
                optional=True,
            )

    def _read_unknown_access(self) -> None:
        if unknown := [check for check in self.checks if check["access_minutes"] is None]:
            minutes = self.recorded(
                "other_access_minutes",
                _("Access where none is entered, minutes"),
                MINUTES,
                None,
                _("Enter for each equipment type the minutes of an inspection that go on getting access."),
                optional=len(unknown) < len(self.checks),
            )
            for check in unknown:
                check["access_minutes"] = minutes

    def solve(self) -> None:
        intervals = self.facts.section("intervals")
        self.checks_per_year = [
            YEAR_DAYS / days if (days := intervals.get(kind["id"], {}).get("interval_days")) else 0.0
            for kind in self.facts.types
        ]
        self.usable = [index for index, check in enumerate(self.checks) if _is_usable(check)]
        self.contradictory = [
            kind["name"]
            for kind, check in zip(self.facts.types, self.checks, strict=True)
            if (check["access_minutes"] or 0) > check["minutes"]
        ]
        if not self.usable:
            raise Refused(
                _("Getting access is a part of an inspection, so it cannot take longer than the whole.")
            )
        self.whole = self._model_row(self.model)
        self.models = [self._model_row(model) for model in self.scope if model["name"] and model["vehicles"]]
        rows = (self._type_row(index, kind) for index, kind in enumerate(self.facts.types))
        self.types = sorted(rows, key=lambda row: -(row["hours_saved_per_year"] or 0))

    def _model_row(self, model: FleetPart) -> Row:
        own = model is not self.model
        load = self.typed.get("load_tonnes", model["load_tonnes"]) if own else self.load_tonnes
        design_km = self.typed.get("design_km", model["design_km"]) if own else self.design_km
        carried = {index: model["carries"][index] for index in self.usable}
        row = {"model": model["name"] or None, "equipment": None, "access_class": None}
        return row | self._figures(carried, model["vehicles"], model["km_per_year"], load, design_km)

    def _type_row(self, index: int, kind: Subject) -> Row:
        one = {index: 1.0} if index in self.usable else {}
        nodes = self.model["carries"][index] * self.model["vehicles"]
        return {
            "id": kind["id"],
            "name": kind["name"],
            "model": self.model["name"] or None,
            "equipment": kind["code"],
            "access_class": self.checks[index]["access_class"] or None,
            **self._figures(one, nodes, self.model["km_per_year"], self.load_tonnes, self.design_km),
        }

    def _figures(
        self, carried: dict[int, float], count: float, km_per_year: Any, load: Any, design_km: Any
    ) -> Row:
        """For `count` vehicles or nodes, each with so many of these types."""
        minutes = access = yearly_hours = yearly_access_hours = 0.0
        for index, quantity in carried.items():
            whole, getting_at = self.checks[index]["minutes"], self.checks[index]["access_minutes"] or 0
            minutes, access = minutes + quantity * whole, access + quantity * getting_at
            yearly_hours += quantity * self.checks_per_year[index] * whole / 60
            yearly_access_hours += quantity * self.checks_per_year[index] * getting_at / 60
        if not minutes:
            return dict.fromkeys(column.key for column in self.columns[3:])
        planned = load and km_per_year and yearly_hours
        return {
            "basic_minutes": minutes - access,
            "access_minutes": access,
            "coefficient": testability_coefficient(minutes - access, access),
            "standard": testability_standard(minutes / 60, design_km, load) if load and design_km else None,
            "standard_under_plan": testability_standard(yearly_hours, km_per_year, load) if planned else None,
            "access_hours_per_year": yearly_access_hours * count if yearly_hours else None,
            "hours_saved_per_year": yearly_access_hours * count * self.saved_share if yearly_hours else None,
        }

    @property
    def classes(self) -> list[Row]:
        groups = {
            key: [row for row in self.types if row["access_class"] == key] for key in (*ACCESS_CLASSES, None)
        }
        return [
            {
                "label": ACCESS_CLASSES.get(key) or _("No class entered"),
                "types": len(rows),
                "hours": sum(row["access_hours_per_year"] or 0 for row in rows) or None,
            }
            for key, rows in groups.items()
            if rows or key
        ]

    def headlines(self) -> list[Headline]:
        first = self.types[0]
        return [
            Headline(
                _("K of a vehicle"), fixed(self.whole["coefficient"], 2), _("1 means no time on access")
            ),
            Headline(_("Hours a year on access"), figure(self.whole["access_hours_per_year"])),
            Headline(
                _("Hours a year saved"), figure(self.whole["hours_saved_per_year"]), _("over all types")
            ),
            Headline(_("Most worth opening up"), first["name"] if first["hours_saved_per_year"] else UNKNOWN),
        ]

    def rows(self) -> Iterator[Row]:
        for row in (*([] if self.model["name"] else [self.whole]), *self.models, *self.types):
            yield {column.key: row[column.key] for column in self.columns}


def _is_usable(check: Check) -> bool:
    return check["access_minutes"] is not None and check["access_minutes"] <= check["minutes"]

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.figures import readable
from fleet.models import EquipmentType
from fleet.tables import Column
from reliability.lifedata.words import PARAMETERS
from reliability.models import Run
from reliability.reports import Report
from reliability.results import type_results

_SUMMARY = [
    Column("law", _("Law")),
    Column("parameters", _("Parameters")),
    Column("unit", _("Unit")),
    Column("ended", _("Lives ended")),
    Column("censored", _("Lives censored")),
    Column("restoration_factor", _("Restoration factor")),
]
_UNITS = {"km": _("km"), "days": _("days")}


def life_rows(run: Run) -> Iterator[dict[str, Any]]:
    studies, repairs = run.section("life"), run.section("repairs")
    for id, result in type_results(run).items():
        study = studies.get(id, {})
        weibull = (study["laws"]["weibull"]["fit"] if study else None) or {"parameters": {}}
        factor = (repairs.get(id, {}).get("restoration") or {}).get("factor", {})
        whole = study.get("whole", {}).get("fit") or {}
        yield {
            "equipment": result.code,
            **{column.key: getattr(result.lives, column.key) for column in _SUMMARY},
            "restoration_lower": factor.get("lower"),
            "restoration_upper": factor.get("upper"),
            "weibull_shape": weibull["parameters"].get("shape"),
            "weibull_scale": weibull["parameters"].get("scale"),
            "assembly_law": whole.get("law"),
            "assembly_parameters": whole.get("parameters"),
        }


def _law(name: str) -> Any:
    return EquipmentType.Law(name).label


def _parameters(values: dict[str, float]) -> str:
    return readable({PARAMETERS[name]: value for name, value in values.items()})


REPORTS = [
    Report(
        "lives",
        _("Lives"),
        _("How each equipment type ages, and how much a repair restores."),
        [
            Column("equipment", _("Equipment")),
            *_SUMMARY,
            Column("restoration_lower", _("Lower bound")),
            Column("restoration_upper", _("Upper bound")),
            Column("weibull_shape", _("Weibull shape")),
            Column("weibull_scale", _("Weibull scale")),
            Column("assembly_law", _("Law with all its parts")),
            Column("assembly_parameters", _("Parameters with all its parts")),
        ],
        life_rows,
        words={
            "law": _law,
            "assembly_law": _law,
            "parameters": _parameters,
            "assembly_parameters": _parameters,
            "unit": _UNITS.get,
        },
    )
]

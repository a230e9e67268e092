"""A starter catalogue for a trolleybus depot.

Rates, return shares and running-in are those of Novosibirsk depot no. 2 in 2022 (Malozyomov et al.,
Mathematics 11 (2023) 3260, Tables 1 and 3). Groups follow Martyushev et al. (World Electr. Veh. J. 14
(2023) 334) where they name the equipment; the rest are model-labelled. The papers do not cover
`FURTHER_TYPES`, whose interval is made up, as are the limits of the diagnostic parameters.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from fleet.models import Depot
from fleet.names import fold
from fleet.records import EQUIPMENT, PARAMETERS, changing, save_all

REGULATION_DAYS = 7
MADE_UP_NOTICE = _(
    "Made up, not taken from the papers: the groups and intervals of doors, brakes, steering and air supply, "
    "and the traction motor's diagnostic limits."
)


class StarterType(NamedTuple):
    code: str
    name: Any
    group: int
    rate_per_year: float
    return_share: float
    running_in_days: float | None


class FurtherType(NamedTuple):
    code: str
    name: Any
    group: int
    running_in_days: float | None = None


class StarterParameter(NamedTuple):
    code: str
    equipment: str
    name: Any
    unit: Any
    nominal: float
    lower_limit: float | None
    upper_limit: float | None


TYPES = (
    StarterType("CB", _("Circuit breaker"), 2, 2.015, 0.225, 1.51),
    StarterType("TM", _("Traction motor"), 2, 3.235, 0.218, None),
    StarterType("AM", _("Auxiliary motor"), 2, 7.167, 0.322, None),
    StarterType("MC", _("Motor-compressor"), 2, 6.123, 0.250, None),
    StarterType("GEN", _("Generator"), 2, 3.055, 0.186, None),
    StarterType("RR", _("Current regulator relay"), 2, 3.414, 0.272, 1.24),
    StarterType("VR", _("Voltage relay"), 2, 3.235, 0.274, 1.15),
    StarterType("CR", _("Current relay"), 2, 3.305, 0.003, 1.08),
    StarterType("COL", _("Current collectors"), 2, 9.58, 0.163, None),
    StarterType("CC", _("Control circuit"), 2, 3.235, 0.139, 1.49),
    StarterType("CON", _("Contactor"), 2, 17.85, 0.197, 1.71),
    StarterType("RES", _("Starting and shunt resistors"), 1, 2.575, 0.419, None),
    StarterType("LC", _("Line contactors 4 and 5"), 2, 1.667, 0.091, 2.20),
    StarterType("INS", _("Insulation (leakage current)"), 1, 4.735, 0.393, None),
    StarterType("CTL", _("Controller and reverser"), 2, 4.378, 0.233, 1.83),
    StarterType("BAT", _("Battery"), 3, 4.735, 0.296, None),
    StarterType("PED", _("Pedals"), 1, 5.405, 0.192, None),
    StarterType("ALM", _("Alarm system"), 4, 0.915, 0.136, None),
    StarterType("SRV", _("Servomotor"), 2, 6.215, 0.135, None),
    StarterType("HL", _("Heaters and lighting"), 4, 3.355, 0.187, None),
)

FURTHER_TYPES = (
    FurtherType("DOOR", _("Doors"), 2),
    FurtherType("BRK", _("Brakes"), 1),
    FurtherType("STR", _("Steering"), 1),
    FurtherType("AIR", _("Air supply"), 2),
)
CATALOGUE: dict[str, StarterType | FurtherType] = {kind.code: kind for kind in (*TYPES, *FURTHER_TYPES)}

MOTOR_PARAMETERS = (
    StarterParameter("TM-INS", "TM", _("Insulation resistance"), _("MΩ"), 20.0, 3.0, None),
    StarterParameter("TM-CUR", "TM", _("Starting current"), _("A"), 220.0, None, 280.0),
    StarterParameter("TM-RUN", "TM", _("Armature run-out"), _("mm"), 0.02, None, 0.08),
)


def add_starter_catalogue(depot: Depot, who: str, source: str, codes: Sequence[str] = (*CATALOGUE,)) -> None:
    """Add the types and parameters that the depot lacks; its own are left as they are."""
    with changing(depot, who, source, str(_("Starter catalogue"))) as batch:
        types = [
            {
                "code": kind.code,
                "name": str(kind.name),
                "group": kind.group,
                "regulation_days": REGULATION_DAYS,
                "running_in_days": kind.running_in_days,
            }
            for code, kind in CATALOGUE.items()
            if code in codes and fold(code) not in batch.lookup.ids("equipment")
        ]
        parameters = [
            parameter._asdict() | {"name": str(parameter.name), "unit": str(parameter.unit)}
            for parameter in MOTOR_PARAMETERS
            if fold(parameter.code) not in batch.lookup.ids("parameters")
        ]
        save_all(batch, EQUIPMENT, types)
        save_all(batch, PARAMETERS, parameters)

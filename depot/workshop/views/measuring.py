"""What there is to measure, and to find fault with, during a work order's jobs."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from depot.workshop.views.job_lines import JobLine
from fleet.figures import as_entered
from fleet.models import EquipmentType, Parameter
from fleet.names import fold
from fleet.records.lookup import Lookup


class Gauge(NamedTuple):
    parameter: Parameter
    line: JobLine

    @property
    def title(self) -> str:
        unit = self.parameter.unit
        return f"{self.parameter}, {unit}" if unit else str(self.parameter)

    @property
    def limits(self) -> str:
        lower, upper = self.parameter.lower_limit, self.parameter.upper_limit
        values = {
            "nominal": as_entered(self.parameter.nominal),
            "lower": as_entered(lower),
            "upper": as_entered(upper),
        }
        if lower is None:
            text = _("nominal %(nominal)s") if upper is None else _("nominal %(nominal)s, at most %(upper)s")
        elif upper is None:
            text = _("nominal %(nominal)s, at least %(lower)s")
        else:
            text = _("nominal %(nominal)s, from %(lower)s to %(upper)s")
        return text % values


def gauges(lines: list[JobLine], parameters: list[Parameter]) -> list[Gauge]:
    nodes = {(line.equipment_id, line.position): line for job in lines for line in job.nodes or [job]}
    return [
        Gauge(p, line) for line in nodes.values() for p in parameters if p.equipment_id == line.equipment_id
    ]


def node_choices(lookup: Lookup, vehicle_id: int) -> list[tuple[str, str]]:
    """All that the vehicle carries, each as "position:code" with its name."""
    kinds = sorted(EquipmentType.objects.filter(depot=lookup.depot), key=lambda kind: fold(str(kind)))
    carried = {kind: lookup.quantity(vehicle_id, kind.pk) for kind in kinds}
    return [
        (f"{position}:{kind.code}", f"{kind} #{position}" if quantity > 1 else str(kind))
        for kind, quantity in carried.items()
        for position in range(1, quantity + 1)
    ]

"""What every tab of an equipment type's page shares. Its template extends "equipment/type.html"."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.access import DepotRequest
from fleet.models import EquipmentType
from reliability.results import published_run, type_result

TABS = (
    ("equipment-type", _("Interval")),
    ("equipment-life", _("Ageing")),
    ("equipment-repairs", _("Repair quality")),
    ("equipment-breakdown", _("Months and causes")),
    ("equipment-diagnostics", _("Diagnostics")),
    ("equipment-rules", _("Other rules")),
)


def type_frame(request: DepotRequest, pk: int) -> dict[str, Any]:
    """`equipment` is the record, and `result` its analysis: None until a run has seen it."""
    equipment = get_object_or_404(EquipmentType, depot=request.depot, pk=pk)
    run = published_run(request)
    tabs = [(reverse(route, args=[pk]), label) for route, label in TABS]
    return {"equipment": equipment, "result": type_result(run, pk) if run else None, "tabs": tabs}

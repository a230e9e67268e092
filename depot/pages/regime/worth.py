"""What the regime's hours buy, and what more hours would."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from depot.pages.regime.frame import regime_summary
from depot.planning.packages.stored import PackageSummary
from fleet.access import DepotRequest, Role, requires
from reliability.evidence import VERDICTS


@requires(Role.VIEWER)
def worth_page(request: DepotRequest) -> HttpResponse:
    summary = regime_summary(request)
    context = {
        "extra": summary["extra_hour"],
        "packages": [package | {"verdicts": _verdicts(package)} for package in summary["packages"]],
    }
    return render(request, "regime/worth.html", context)


def _verdicts(package: PackageSummary) -> list[dict[str, Any]]:
    """Its equipment by what the records show of inspecting it."""
    return [
        {"code": code, "label": label, "parts": parts, "hours": sum(part["hours_per_year"] for part in parts)}
        for code, label in VERDICTS.items()
        if (parts := [part for part in package["parts"] if part["evidence"] == code])
    ]

"""The mark of a vehicle that is out in spite of a safety hold. Every list of vehicles carries it."""

from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from depot.workshop.dispatch import cleared_despite_safety
from reliability.results import published_run

register = template.Library()


@register.simple_tag(takes_context=True)
def cleared_mark(context: Any, vehicle_id: int) -> str:
    request = context["request"]
    if not hasattr(request, "cleared_despite_safety"):
        request.cleared_despite_safety = cleared_despite_safety(request.depot, published_run(request))
    clearance = request.cleared_despite_safety.get(vehicle_id)
    if clearance is None:
        return ""
    title = f"{clearance.who}: {clearance.reason}"
    return format_html(' <span class="badge bad cleared" title="{}">{}</span>', title, _("Safety overruled"))

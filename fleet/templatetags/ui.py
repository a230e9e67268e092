"""Filters and tags that every template has without loading them."""

from typing import Any

from django import template
from django.utils.html import format_html, json_script
from django.utils.translation import gettext as _

from fleet import figures
from fleet.charts import Figure
from fleet.models import EquipmentType
from fleet.records import overtaking

register = template.Library()

for _name in ("figure", "bounds", "fixed", "percent", "distance", "day", "moment", "readable"):
    register.filter(_name, getattr(figures, _name))


@register.simple_tag
def chart(figure: Figure, description: Any, size: str = "") -> str:
    """`description` says what the chart shows, for those who cannot see it; `size` is short or tall."""
    return format_html(
        '<div class="chart {}" role="group" aria-label="{}">{}</div>', size, description, json_script(figure)
    )


@register.simple_tag(takes_context=True)
def opened_at(context: Any, carried: bool = False) -> str:
    """For a form that two people may save. A draft that spans several pages has it `carried` along."""
    request = context["request"]
    revision = overtaking.opened_at(request) if carried else None
    revision = request.depot.revision if revision is None else revision
    return format_html('<input type="hidden" name="opened_at" value="{}">', revision)


@register.simple_tag
def group_badge(group: int | None, provisional: bool = False) -> str:
    if not group:
        return figures.UNKNOWN
    title = str(EquipmentType.Group(group).label)
    if provisional:
        title = _("Provisional group %(group)s") % {"group": title}
    return format_html(
        '<span class="group group-{}{}" title="{}">{}{}</span>',
        group,
        " provisional" if provisional else "",
        title,
        group,
        "?" if provisional else "",
    )

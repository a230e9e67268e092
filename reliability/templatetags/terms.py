from django import template
from django.utils.html import format_html

from reliability.terms import TERMS

register = template.Library()


@register.simple_tag
def explain(*names: str) -> str:
    """{% explain "node" "td" %} says what these terms mean."""
    return format_html('<p class="explain">{}</p>', " ".join(str(TERMS[name].meaning) for name in names))

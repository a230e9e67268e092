"""A record's values as a page shows them."""

from datetime import time
from typing import Any

from fleet.causes import cause_text
from fleet.figures import distance, figure, readable
from fleet.models import Depot
from fleet.records import fields


def cell_text(field: fields.Field, value: Any, depot: Depot) -> str:
    if (
        value is None
        or (value == time() and not field.required)
        or (value is False and field.default is False)
    ):
        return ""
    if isinstance(field, fields.Choice):
        return str(dict(field.choices).get(value, value))
    if field.name == "cause":
        return cause_text(value)
    if isinstance(field, fields.Distance):
        return distance(value, depot)
    if isinstance(value, float):
        # What was entered is shown in full, unlike an estimate.
        digits = len(f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0"))
        return figure(value, digits)
    return readable(value)

"""OpenAPI shapes, derived from the same field declarations that check the input."""

from collections.abc import Sequence
from typing import Any

from depot.api.changes import CURSOR_PATTERN, Cursor
from depot.api.parsing import MOST_ITEMS, Items
from fleet.records import KINDS
from fleet.records.fields import (
    Choice,
    Day,
    Distance,
    Ending,
    Field,
    Flag,
    Moment,
    Number,
    Reference,
    Text,
    Time,
)

Schema = dict[str, Any]


def typed(name: str, description: str = "", *, null: bool = False, **more: Any) -> Schema:
    """`name` is a JSON type, or "date" or "date-time"."""
    schema: Schema = {"type": "string", "format": name} if name.startswith("date") else {"type": name}
    if null and "enum" in more:
        more["enum"] = [*more["enum"], None]
    return (
        schema
        | more
        | ({"nullable": True} if null else {})
        | ({"description": description} if description else {})
    )


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def list_of(item: Schema, description: str = "") -> Schema:
    return typed("array", description, items=item)


def holding(**properties: Schema) -> Schema:
    """An object in an answer: every key is always there."""
    return {"type": "object", "properties": properties, "required": list(properties)}


def accepting(fields: Sequence[Field], **more: Schema) -> Schema:
    """An object in a request."""
    properties = {field.name: value_of(field, null=not field.required) for field in fields} | more
    required = [field.name for field in fields if field.required]
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return schema | ({"required": required} if required else {})


def value_of(field: Field, *, null: bool) -> Schema:
    name, limits = type_of(field)
    return typed(name, explanation(field), null=null, **limits)


def type_of(field: Field) -> tuple[str, Schema]:
    match field:
        case Cursor():
            return "string", {"pattern": CURSOR_PATTERN}
        case Text():
            return "string", {"maxLength": field.max_length} | ({"minLength": 1} if field.required else {})
        case Number():
            limits: Schema = {"minimum": _plain(field.minimum), "maximum": _plain(field.maximum)}
            if field.positive and not field.minimum:
                limits["exclusiveMinimum"] = True
            return "integer" if field.whole else "number", limits
        case Choice():
            return "string", {"enum": [word for word, _label in field.choices]}
        case Flag():
            return "boolean", {}
        case Day():
            return "date", {}
        case Moment() | Time() | Ending():
            return "string", {}
        case Items():
            return "array", {"items": accepting(field.fields), "maxItems": MOST_ITEMS}
    raise TypeError(f"No shape is known for {type(field).__name__}")


def _plain(limit: float) -> float:
    return int(limit) if limit == int(limit) else limit


def explanation(field: Field) -> str:
    sentences = [f"{field.label}, km." if isinstance(field, Distance) else f"{field.label}.", str(field.help)]
    if isinstance(field, Reference):
        sentences.append(f"A `{KINDS[field.to].named_by}` from /{field.to}/.")
    elif type(field) is Moment:
        sentences.append(
            "2025-03-31, or with the time, as 2025-03-31T14:30:00Z. With no zone, it is the depot's."
        )
    elif type(field) is Time:
        sentences.append("14:30 or 14:30:05, in the depot's zone unless it carries an offset.")
    return " ".join(filter(None, sentences))

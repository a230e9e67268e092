"""Reads what a client sent, strictly: whatever could be misread is refused."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, NoReturn

from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _

from depot.api.problems import Problem
from fleet.errors import Refused
from fleet.records.fields import Field

MOST_MEGABYTES = 16
LARGEST_BATCH = 10_000
MOST_ITEMS = 1000


def read_body(request: HttpRequest) -> bytes:
    declared = str(request.META.get("CONTENT_LENGTH") or "")
    # Django would read either as an empty body.
    if not declared.isdecimal() and (declared or "Transfer-Encoding" in request.headers):
        raise Problem(411, _("Send the body with a Content-Length."))
    if declared and float(declared) > MOST_MEGABYTES << 20:
        message = _("The body is larger than %(limit)d MB. Send it in several batches.")
        raise Problem(413, message % {"limit": MOST_MEGABYTES})
    body = request.read()
    if body and request.content_type not in ("application/json", "application/merge-patch+json"):
        raise Problem(415, _("Send JSON, with the header Content-Type: application/json."))
    return body


def parse_json(body: bytes) -> Any:
    try:
        hook = partial(_object, count())
        return json.loads(body.decode("utf-8-sig"), parse_constant=_no_constant, object_pairs_hook=hook)
    except json.JSONDecodeError as error:
        message = _("The body is not JSON: see line %(line)d, column %(column)d.")
        raise Refused(message % {"line": error.lineno, "column": error.colno}) from None
    except UnicodeDecodeError:
        raise Refused(_("The body is not in UTF-8.")) from None
    except RecursionError:
        raise Refused(_("The body is nested too deeply.")) from None
    except ValueError:
        raise Refused(_("The body holds a number with too many digits.")) from None


def batch_too_large() -> Problem:
    return Problem(413, _("A batch holds at most %(limit)d records.") % {"limit": LARGEST_BATCH})


def _no_constant(word: str) -> NoReturn:
    raise Refused(_("JSON has no %(word)s. Send null for an unknown value.") % {"word": word})


def _object(counter: Iterator[int], pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # Millions of tiny objects fit into the largest body, so parsing stops well before them.
    if next(counter) > 10 * LARGEST_BATCH:
        raise batch_too_large()
    result = dict(pairs)
    if len(result) < len(pairs):
        seen = set()
        for name, _value in pairs:
            if name in seen:
                raise Refused(_("Is given twice."), name)
            seen.add(name)
    return result


@dataclass(frozen=True)
class Items(Field):
    """A list of objects inside a body."""

    fields: tuple[Field, ...] = ()

    def clean(self, value: Any) -> list[dict[str, Any]]:
        if type(value) is not list or len(value) > MOST_ITEMS:
            raise Refused(_("Expected a list of at most %(limit)d objects.") % {"limit": MOST_ITEMS})
        items = []
        for index, item in enumerate(value):
            try:
                items.append(clean_fields(item, self.fields))
            except Refused as problem:
                raise Refused(
                    problem, f"{self.name}.{index}.{problem.field}".rstrip("."), problem.value
                ) from None
        return items


def flat_object(item: Any, names: Collection[str], lists: Collection[str] = ()) -> dict[str, Any]:
    """An object with no name but those given, and single values in all but `lists`."""
    if type(item) is not dict:
        raise Refused(_('Expected an object, such as {"field": "value"}.'))
    for name, value in item.items():
        if name not in names:
            known = {"names": ", ".join(names) or "—"}
            raise Refused(_("Not known here. The names are: %(names)s.") % known, name)
        if (type(value) is list or type(value) is dict) and name not in lists:
            raise Refused(_("Expected a single value, not a list or an object."), name)
    return item


def clean_fields(item: Any, fields: Sequence[Field]) -> dict[str, Any]:
    """Every field's value, checked. One that is left out or empty has its default."""
    lists = [field.name for field in fields if isinstance(field, Items)]
    given = flat_object(item, [field.name for field in fields], lists)
    values = {}
    for field in fields:
        value = given.get(field.name)
        if value is None or (type(value) is str and not value.strip()):
            if field.required:
                raise Refused(_("Is required, but empty."), field.name)
            values[field.name] = field.default
            continue
        try:
            values[field.name] = field.clean(value)
        except Refused as problem:
            raise (problem if problem.field else Refused(problem, field.name, value)) from None
    return values


def clean_query(query: QueryDict, fields: Sequence[Field]) -> dict[str, Any]:
    for name, values in query.lists():
        if len(values) > 1:
            raise Refused(_("Is given twice."), name)
    return clean_fields(query.dict(), fields)

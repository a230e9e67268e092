"""Typed records as the plain JSON that a run stores, and back."""

import math
from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from reliability.methods.arrays import Floats, Ints, Rows

# Raise this when a stored result changes shape: runs of another format are ignored and recomputed.
RESULT_FORMAT = 9
# {section: {subject id: data}}. Data is plain JSON.
Sections = dict[str, dict[int, Any]]
Record = TypeVar("Record")
Numbers = TypeVar("Numbers", bound=Rows)


def plain(value: Any) -> Any:
    """As JSON can hold it: arrays become lists, named tuples objects, and NaN and infinity None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else value


def restored(kind: type[Record], data: Any) -> Record:
    """The named tuple that `plain` made this of. A number that was not finite is None or NaN."""
    return _reader(kind)(data)  # type: ignore[arg-type]


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    if kind == Floats:
        return lambda data: np.array(data, float)
    if kind is float:
        return lambda data: math.nan if data is None else data
    if hasattr(kind, "_fields"):
        readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}
        return lambda data: kind(**{name: read(data[name]) for name, read in readers.items()})
    origin, parts = get_origin(kind), [part for part in get_args(kind) if part is not NoneType]
    if origin in (Union, UnionType):
        return lambda data: None if data is None else _reader(parts[0])(data)
    if origin is list:
        return lambda data: list(map(_reader(parts[0]), data))
    return lambda data: data


def rows_by_subject(table: Rows, subject_ids: Ints) -> dict[int, Any]:
    """A table of numbers as a section, to the last bit. As text, they would take twenty times as long."""
    columns = [getattr(table, field.name) for field in fields(table)]
    shapes, order = [list(column.shape[1:]) for column in columns], np.argsort(subject_ids, kind="stable")
    ids, firsts = np.unique(subject_ids[order], return_index=True)
    parts = np.split(np.column_stack(columns).astype("<f8")[order], firsts[1:])
    return {
        pk: {"shapes": shapes, "rows": b64encode(part.tobytes()).decode()}
        for pk, part in zip(ids.tolist(), parts, strict=False)
    }


def rows_restored(kind: type[Numbers], section: Mapping[int, Any], subject_ids: Ints) -> Numbers:
    """The table with a row for each of those ids. A LookupError means that other rows were stored."""
    ids, counts = np.unique(subject_ids, return_counts=True)
    stored = [section[pk] for pk in ids.tolist()]
    shapes = stored[0]["shapes"]
    widths = [math.prod(shape) for shape in shapes]
    parts = [np.frombuffer(b64decode(each["rows"]), "<f8").reshape(-1, sum(widths)) for each in stored]
    if [len(part) for part in parts] != counts.tolist():
        raise LookupError("A subject has another number of rows than was stored.")
    rows = np.concatenate(parts)[np.argsort(np.argsort(subject_ids, kind="stable"))]
    columns = np.split(rows, np.cumsum(widths)[:-1], axis=1)
    return kind(*(column.reshape(-1, *shape) for column, shape in zip(columns, shapes, strict=True)))

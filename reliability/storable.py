"""Typed records as the plain JSON that a run stores, and back."""

import math
from collections.abc import Callable, Mapping
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from reliability.methods.arrays import Floats

# Raise this when a stored result changes shape: runs of another format are ignored and recomputed.
RESULT_FORMAT = 5
# {section: {subject id: data}}. Data is plain JSON.
Sections = dict[str, dict[int, Any]]
Record = TypeVar("Record")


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

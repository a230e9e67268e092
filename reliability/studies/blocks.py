"""The JSON form of a block diagram, which files and saved scenarios share, and its checks."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import fixed
from reliability.studies.inputs import NAME, POSITIVE_HOURS, SHAPE, SHARE, SPREAD, Range
from reliability.studies.measures import MEASURES, REPAIR_LAWS

Block = dict[str, Any]
# The index of each part on the way down from the whole.
Path = tuple[int, ...]

MOST_BLOCKS, MOST_LEVELS, MOST_COPIES, MOST_BYTES = 5000, 50, 1_000_000, 2_000_000

# A kind's required keys, the first of which tells it from the others, and its optional ones.
KINDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "availability": (("availability",), ("mean_repair_hours",)),
    "rates": (("failure_rate", "repair_rate"), ()),
    "equipment": (("equipment",), ()),
    "vehicle": (("vehicle_model",), ()),
    "fleet": (("fleet_needs",), ()),
    "series": (("series",), ()),
    "parallel": (("parallel",), ()),
    "of": (("of", "k"), ()),
    "each": (("each", "k", "n"), ()),
}
LISTS = ("series", "parallel", "of")
MEASURE_KEYS = (*MEASURES, "repair_law", "repair_spread", "life_shape")
COMMON_KEYS = ("name", "assumed", *MEASURE_KEYS)
_COUNT = Range(1, MOST_COPIES, whole=True)
RANGES = {
    "availability": SHARE,
    "mean_repair_hours": POSITIVE_HOURS,
    "failure_rate": Range(0, 1e6),
    "repair_rate": Range(1e-12, 1e6),
    "fleet_needs": _COUNT,
    "k": _COUNT,
    "n": _COUNT,
    "repair_spread": SPREAD,
    "life_shape": SHAPE,
} | {key: measure.range for key, measure in MEASURES.items()}


def kind_of(block: Block) -> str:
    return next(kind for kind, (required, _optional) in KINDS.items() if required[0] in block)


def parts_of(block: Block) -> list[Block]:
    """For a list of parts, the list itself."""
    return [block["each"]] if "each" in block else next((block[key] for key in LISTS if key in block), [])


def needed_of(block: Block) -> int:
    """How many of a group's parts must work."""
    return len(block["series"]) if "series" in block else int(block.get("k", 1))


def walk(block: Block, path: Path = ()) -> Iterator[tuple[Path, Block]]:
    """Depth first, which is also the order of an `Evaluation`."""
    yield path, block
    for index, part in enumerate(parts_of(block)):
        yield from walk(part, (*path, index))


def number_of(path: Path) -> str:
    """1 is the whole diagram, and 1.2 its second part."""
    return ".".join(str(index + 1) for index in (0, *path))


def at_block(path: Path, block: Any, problem: Refused) -> Refused:
    name = block.get("name") if isinstance(block, dict) else None
    place = _("Block %(number)s") % {"number": number_of(path)}
    if name and isinstance(name, str) and name.isprintable():
        place += f" ({name[:100]})"
    return Refused(f"{place}, {problem.field}: {problem}" if problem.field else f"{place}: {problem}")


def read_diagram(text: str | bytes) -> Block:
    if len(text) > MOST_BYTES:
        raise Refused(_("A diagram may take at most %(most)s bytes.") % {"most": fixed(MOST_BYTES)})
    try:
        diagram = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _("This is not valid JSON: see line %(line)d, column %(column)d.")
        raise Refused(message % {"line": error.lineno, "column": error.colno}) from None
    except ValueError:
        raise Refused(_("This cannot be read as JSON in UTF-8.")) from None
    except RecursionError:
        raise _too_deep() from None
    check_diagram(diagram)
    return diagram


def _without_repeats(pairs: list[tuple[str, Any]]) -> Block:
    block: Block = {}
    for key, value in pairs:
        if key in block:
            raise Refused(_("A block has the key %(key)s twice.") % {"key": _quoted(key)})
        block[key] = value
    return block


def _quoted(key: str) -> str:
    return "“" + "".join(filter(str.isprintable, key[:40])) + "”"


def _too_deep() -> Refused:
    return Refused(_("A diagram may be at most %(most)d levels deep.") % {"most": MOST_LEVELS})


def check_diagram(diagram: Any) -> None:
    # The walk is lazy, so it enters only blocks that have been checked.
    for count, (path, block) in enumerate(walk(diagram), 1):
        if count > MOST_BLOCKS:
            raise Refused(_("A diagram may have at most %(most)s blocks.") % {"most": fixed(MOST_BLOCKS)})
        if len(path) >= MOST_LEVELS:
            raise _too_deep()
        try:
            check_block(block)
        except Refused as problem:
            raise at_block(path, block, problem) from None


def check_block(block: Any) -> None:
    """The block itself, and not its parts."""
    if not isinstance(block, dict):
        raise Refused(
            _("A block is a JSON object, such as %(example)s.") % {"example": '{"availability": 0.9}'}
        )
    marks = [required[0] for required, _optional in KINDS.values()]
    if sum(mark in block for mark in marks) != 1:
        raise Refused(_("A block needs exactly one of these keys: %(keys)s.") % {"keys": ", ".join(marks)})
    required, optional = KINDS[kind_of(block)]
    for key in block:
        if key not in (*required, *optional, *COMMON_KEYS):
            raise Refused(_("This kind of block has no key %(key)s.") % {"key": _quoted(key)})
    for key in (*required, *block):
        try:
            _check_value(block, key)
        except Refused as problem:
            raise Refused(problem.reason, key) from None
    count = block.get("n") or len(parts_of(block))
    if block.get("k", 0) > count:
        message = _("It cannot need %(k)d working parts when it has only %(n)d.")
        raise Refused(message % {"k": block["k"], "n": count}, "k")


def _check_value(block: Block, key: str) -> None:
    if key not in block:
        raise Refused(_("This is required."))
    value = block[key]
    if value is None and key in ("name", "vehicle_model", "fleet_needs"):
        return
    if key in RANGES:
        RANGES[key].check(value)
    elif key in LISTS and not (isinstance(value, list) and value):
        raise Refused(_("Must be a list of at least one block."))
    elif key == "assumed" and not isinstance(value, bool):
        raise Refused(_("Must be true or false."))
    elif key == "repair_law" and value not in list(REPAIR_LAWS):
        raise Refused(_("Must be one of: %(choices)s.") % {"choices": ", ".join(REPAIR_LAWS)})
    elif key in ("name", "equipment", "vehicle_model"):
        if not isinstance(value, str):
            raise Refused(_("Expected text."))
        NAME.clean(value)

"""The builder's moves. Each changes a diagram in place, and returns the path of the block to edit next."""

from collections.abc import Callable
from copy import deepcopy

from django.utils.translation import gettext as _

from fleet.errors import Refused
from reliability.studies.blocks import LISTS, MEASURE_KEYS, Block, Path, kind_of, parts_of


def new_block() -> Block:
    return {"availability": 0.99, "mean_repair_hours": 2}


def block_at(diagram: Block, path: Path) -> Block:
    for index in path:
        diagram = parts_of(diagram)[index]
    return diagram


def parts_for(block: Block, kind: str) -> Block:
    """The key that holds the parts once the block is of that kind. A single block becomes the first part."""
    parts = parts_of(block) or [{key: value for key, value in block.items() if key not in MEASURE_KEYS}]
    if kind != "each":
        return {kind: parts} if kind in LISTS else {}
    return {"each": parts[0] if len(parts) == 1 else {"series": parts}}


def become(block: Block, other: Block) -> None:
    block.clear()
    block.update(other)


def add_part(diagram: Block, path: Path) -> Path:
    block = block_at(diagram, path)
    if kind_of(block) not in LISTS:
        return add_in_series(diagram, path)
    parts_of(block).append(new_block())
    return (*path, len(parts_of(block)) - 1)


def add_in_series(diagram: Block, path: Path) -> Path:
    return _add_beside(diagram, path, "series", new_block())


def add_in_parallel(diagram: Block, path: Path) -> Path:
    return _add_beside(diagram, path, "parallel", new_block())


def duplicate(diagram: Block, path: Path) -> Path:
    kind = kind_of(block_at(diagram, path[:-1])) if path else ""
    return _add_beside(
        diagram, path, kind if kind in LISTS else "parallel", deepcopy(block_at(diagram, path))
    )


def _add_beside(diagram: Block, path: Path, kind: str, added: Block) -> Path:
    if path and kind in (group := block_at(diagram, path[:-1])):
        group[kind].insert(path[-1] + 1, added)
        return (*path[:-1], path[-1] + 1)
    block = block_at(diagram, path)
    become(block, {kind: [dict(block), added]})
    return (*path, 1)


def move_up(diagram: Block, path: Path) -> Path:
    return _move(diagram, path, -1)


def move_down(diagram: Block, path: Path) -> Path:
    return _move(diagram, path, 1)


def _move(diagram: Block, path: Path, step: int) -> Path:
    parts = parts_of(block_at(diagram, path[:-1]))
    if not path or not 0 <= path[-1] + step < len(parts):
        return path
    parts.insert(path[-1] + step, parts.pop(path[-1]))
    return (*path[:-1], path[-1] + step)


def remove(diagram: Block, path: Path) -> Path:
    group = block_at(diagram, path[:-1])
    parts = parts_of(group)
    if not path or len(parts) == 1:
        raise Refused(_("A diagram or a group cannot be left empty. Change this block, or remove its group."))
    del parts[path[-1]]
    # A plain group of one is its part: this takes back what adding beside a block did.
    if len(parts) == 1 and len(group) == 1:
        become(group, parts[0])
    return path[:-1]


MOVES: dict[str, Callable[[Block, Path], Path]] = {
    "add-part": add_part,
    "add-series": add_in_series,
    "add-parallel": add_in_parallel,
    "duplicate": duplicate,
    "up": move_up,
    "down": move_down,
    "remove": remove,
}

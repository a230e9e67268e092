"""Which of a sheet's columns tell one row from another: all but a row number."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat

from fleet.importing import vocabulary
from fleet.importing.layout import Layout
from fleet.importing.matching import plain_words
from fleet.importing.sheet import Cells, cell_text

# These are compared as they were understood, however they are spelt.
_UNDERSTOOD = ("vehicle", "date", "time")


def telling_columns(layout: Layout) -> list[int]:
    sample = layout.sample
    understood = {layout.columns.get(name) for name in _UNDERSTOOD}
    return [
        index
        for index, header in enumerate(layout.headers)
        if index not in understood
        and (index in layout.columns.values() or not _numbers_rows(header, [row[index] for row in sample]))
    ]


def cell_hashes(columns: Sequence[Cells], telling: Sequence[int]) -> Iterator[int]:
    """For each row, a number that is the same where the cells are, but for case and spaces."""
    texts = [map({cell: _plain(cell) for cell in set(columns[i])}.get, columns[i]) for i in telling]
    return map(hash, zip(*texts, strict=True)) if texts else repeat(0, len(columns[0]))


def _plain(cell: object) -> object:
    return cell.replace(" ", "").casefold() if type(cell) is str else cell_text(cell)


def _numbers_rows(header: str, cells: Cells) -> bool:
    texts = [text.removesuffix(".") for text in map(cell_text, cells) if text]
    if not texts or not all(text.isdecimal() and len(text) < 16 for text in texts):
        return False
    name = " ".join(plain_words(header))
    if name in vocabulary.ROW_NUMBERS or re.fullmatch(r"unnamed 0|column ?1|", name):
        return True
    # “No” and “ID” may as well be an order's number, which does not count up in ones.
    steps = [int(after) - int(before) == 1 for before, after in pairwise(texts)]
    if name in vocabulary.NUMBERS:
        return sum(steps) >= len(steps) / 2
    return len(steps) >= 5 and all(steps) and int(texts[0]) <= 1

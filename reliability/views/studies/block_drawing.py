"""Lays a block diagram out as boxes, frames and wires, for the page's SVG."""

from dataclasses import dataclass, field, replace

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fleet.figures import fixed
from reliability.studies.blocks import Block, Path, needed_of, number_of, parts_of
from reliability.studies.diagram import Diagram
from reliability.studies.inputs import typed_text
from reliability.studies.measures import MEASURES
from reliability.studies.systems import availability_text, block_name, rule_text

MOST_DRAWN = 150
ROW_WIDTH = 1060
BOX_WIDTH, BOX_HEIGHT, GAP, CAPTION = 180, 62, 16, 40
LETTER_WIDTH, WIDE_LETTER_WIDTH = 7, 8.5


@dataclass(frozen=True)
class Shape:
    """A wire runs from its corner to the opposite one."""

    kind: str
    x: int
    y: int
    width: int
    height: int
    name: str = ""
    full_name: str = ""
    figures: str = ""
    notes: str = ""
    number: str = ""


@dataclass
class Piece:
    """Its wire comes in on the left and leaves on the right, `axis` below its top."""

    width: int
    height: int
    axis: int
    shapes: list[Shape] = field(default_factory=list)

    def place(self, other: "Piece", x: int, y: int) -> None:
        self.shapes += [replace(shape, x=shape.x + x, y=shape.y + y) for shape in other.shapes]

    def wire(self, x: int, y: int, to_x: int, to_y: int) -> None:
        self.shapes.append(Shape("wire", x, y, to_x - x, to_y - y))


class Drawing:
    """Without an evaluation, it shows the structure alone."""

    def __init__(self, root: Block, diagram: Diagram | None) -> None:
        self._flows = {each.path: each.flow for each in diagram.blocks} if diagram else {}
        self._left = MOST_DRAWN
        # The frame of the whole would only repeat the headline; without it a long series can wrap.
        self.piece = _rows(self._parts(root, ()) if "series" in root else [self._block(root, ())])

    def _block(self, block: Block, path: Path) -> Piece:
        self._left -= 1
        if not parts_of(block):
            return _box(self._labelled("box", block, path, BOX_WIDTH, BOX_HEIGHT))
        parts = self._parts(block, path)
        if block.get("n", 1) > 1:
            more = _("%(count)s more alike") % {"count": fixed(block["n"] - 1)}
            parts.append(_box(Shape("alike", 0, 0, BOX_WIDTH, 28, more, more)))
        inner = (
            _series(parts) if needed_of(block) == block.get("n", len(parts_of(block))) else _parallel(parts)
        )
        width = max(inner.width, BOX_WIDTH + 4 * GAP)
        frame = Piece(width, inner.height + CAPTION + GAP // 2, inner.axis + CAPTION)
        frame.shapes.append(self._labelled("frame", block, path, width, frame.height))
        frame.place(inner, 0, CAPTION)
        frame.wire(inner.width, frame.axis, width, frame.axis)
        return frame

    def _parts(self, block: Block, path: Path) -> list[Piece]:
        parts = parts_of(block)
        pieces: list[Piece] = []
        for index, part in enumerate(parts):
            if self._left <= 0:
                more = _("%(count)s more, not drawn") % {"count": fixed(len(parts) - index)}
                return [*pieces, _box(Shape("box", 0, 0, BOX_WIDTH, BOX_HEIGHT, more, more))]
            pieces.append(self._block(part, (*path, index)))
        return pieces

    def _labelled(self, kind: str, block: Block, path: Path, width: int, height: int) -> Shape:
        name, number = block_name(block), number_of(path)
        figures = [number, availability_text(self._flows[path])] if self._flows else [number]
        if "k" in block and block.get("name"):
            name = f"{rule_text(block)}: {name}"
        notes = [_("assumed")] if block.get("assumed") else []
        notes += [f"{m.symbol}={typed_text(block[key], 3)}" for key, m in MEASURES.items() if key in block]
        if kind == "frame":
            figures, notes = [*figures, *notes], []
        texts = name, " · ".join(figures), " · ".join(notes)
        # Cyrillic letters in bold are wider than Latin ones.
        letters = LETTER_WIDTH if name.isascii() else WIDE_LETTER_WIDTH, LETTER_WIDTH, LETTER_WIDTH
        first, second, third = (
            Truncator(text).chars(int((width - 12) / letter))
            for text, letter in zip(texts, letters, strict=True)
        )
        return Shape(kind, 0, 0, width, height, first, " · ".join(filter(None, texts)), second, third, number)


def _box(shape: Shape) -> Piece:
    return Piece(shape.width, shape.height, shape.height // 2, [shape])


def _series(parts: list[Piece]) -> Piece:
    axis = max(part.axis for part in parts)
    piece = Piece(GAP, axis + max(part.height - part.axis for part in parts), axis)
    piece.wire(0, axis, GAP, axis)
    for part in parts:
        piece.place(part, piece.width, axis - part.axis)
        piece.width += part.width + GAP
        piece.wire(piece.width - GAP, axis, piece.width, axis)
    return piece


def _parallel(parts: list[Piece]) -> Piece:
    piece = Piece(max(part.width for part in parts) + 4 * GAP, 0, 0)
    left, right, axes = GAP, piece.width - GAP, []
    for part in parts:
        x, axis = (piece.width - part.width) // 2, piece.height + part.axis
        piece.place(part, x, piece.height)
        piece.wire(left, axis, x, axis)
        piece.wire(x + part.width, axis, right, axis)
        piece.height += part.height + GAP // 2
        axes.append(axis)
    piece.height, piece.axis = piece.height - GAP // 2, (axes[0] + axes[-1]) // 2
    for rail, edge in ((left, 0), (right, piece.width)):
        piece.wire(rail, axes[0], rail, axes[-1])
        piece.wire(rail, piece.axis, edge, piece.axis)
    return piece


def _rows(parts: list[Piece]) -> Piece:
    """A series that runs on from row to row, as text does."""
    rows: list[list[Piece]] = [[]]
    for part in parts:
        if rows[-1] and sum(other.width + GAP for other in (*rows[-1], part)) > ROW_WIDTH:
            rows.append([])
        rows[-1].append(part)
    piece = Piece(0, 0, 0)
    for index, row in enumerate(map(_series, rows)):
        top, axis = piece.height, piece.height + row.axis
        piece.place(row, 0, top)
        piece.width, piece.height = max(piece.width, row.width), top + row.height
        if index:
            piece.wire(0, top - GAP, 0, axis)
        if index < len(rows) - 1:
            turn = piece.height + GAP
            piece.wire(row.width, axis, row.width, turn)
            piece.wire(row.width, turn, 0, turn)
            piece.height = turn + GAP
    return piece

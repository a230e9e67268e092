"""The states as boxes, and the usual moves between them as arrows."""

from typing import Any

import numpy as np

from fleet.figures import figure, percent
from reliability.studies.states import FAILED, STATES, StatesStudy

# Rarer moves are in the table only: with all of them, no arrow could be followed.
LEAST_SHARE_DRAWN = 0.1
_HALF_BOX = np.array([84, 27])
_BOW = 36
# On a ring no arrow crosses a box. This order puts the states of the usual moves next to each other.
_PLACES = np.array([0, 1, 6, 5, 4, 2, 3])
_ANGLES = 2 * np.pi * (_PLACES - 0.5) / len(_PLACES)
_CENTRES = np.column_stack([392 + 305 * np.sin(_ANGLES), 208 - 195 * np.cos(_ANGLES)])


def draw_states(study: StatesStudy) -> dict[str, Any]:
    moves = study.moves
    usual = (moves >= LEAST_SHARE_DRAWN * moves.sum(axis=1, keepdims=True)) | (moves == moves.max(axis=0))
    boxes = [
        {
            "label": label,
            "share": percent(share, 1),
            "x": f"{x:.0f}",
            "y": f"{y:.0f}",
            "down": state >= FAILED,
        }
        for state, (label, share, (x, y)) in enumerate(
            zip(STATES.values(), study.shares, _CENTRES, strict=True)
        )
    ]
    arrows = [
        _arrow(a, b) | {"rate": figure(study.rates[a, b], 2)} for a, b in np.argwhere(usual & (moves > 0))
    ]
    return {"boxes": boxes, "arrows": arrows}


def _arrow(origin: int, target: int) -> dict[str, str]:
    """Bowed to its left, so that the arrow back does not cover it."""
    start, end = _CENTRES[origin], _CENTRES[target]
    along = (end - start) / np.linalg.norm(end - start)
    left = np.array([along[1], -along[0]])
    control = (start + end) / 2 + left * _BOW
    start, end = _edge(start, control), _edge(end, control)
    label = 0.25 * start + 0.5 * control + 0.25 * end
    return {
        "path": "M{:.0f},{:.0f} Q{:.0f},{:.0f} {:.0f},{:.0f}".format(*start, *control, *end),
        "x": f"{label[0]:.0f}",
        "y": f"{label[1] + 4:.0f}",
    }


def _edge(centre: Any, towards: Any) -> Any:
    return centre + (towards - centre) / np.max(np.abs(towards - centre) / (_HALF_BOX + 3))

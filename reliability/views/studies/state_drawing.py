"""The states as boxes, and the usual moves between them as arrows."""

from typing import Any

import numpy as np

from fleet.figures import figure, percent
from reliability.studies.states import STATES, StatesStudy

# Rarer moves are in the table only: with all of them, no arrow could be followed.
LEAST_SHARE_DRAWN = 0.1
_HALF_BOX = np.array([84, 27])
_BOW = 22
_CENTRES = np.array([(95, 215), (385, 215), (240, 40), (240, 400), (530, 400), (690, 215), (545, 40)], float)


def draw_states(study: StatesStudy) -> dict[str, Any]:
    moves = study.moves
    usual = (moves >= LEAST_SHARE_DRAWN * moves.sum(axis=1, keepdims=True)) | (moves == moves.max(axis=0))
    boxes = [
        {"label": label, "share": percent(share, 1), "x": f"{x:.0f}", "y": f"{y:.0f}", "down": state > 2}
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
    # One that would cross the box in the middle goes round it.
    crosses = abs((_CENTRES[1] - start) @ left) < 40 and 1 not in (origin, target)
    control = (start + end) / 2 + left * (130 if crosses else 2 * _BOW)
    start, end = _edge(start, control), _edge(end, control)
    label = 0.25 * start + 0.5 * control + 0.25 * end
    return {
        "path": "M{:.0f},{:.0f} Q{:.0f},{:.0f} {:.0f},{:.0f}".format(*start, *control, *end),
        "x": f"{label[0]:.0f}",
        "y": f"{label[1] + 4:.0f}",
    }


def _edge(centre: Any, towards: Any) -> Any:
    return centre + (towards - centre) / np.max(np.abs(towards - centre) / (_HALF_BOX + 3))

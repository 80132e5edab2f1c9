"""The straight lines of a figure, and the boxes in which they hang together."""

from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.operations.contours import trace_contours
from morpholab.operations.morphology import closing, dilation, morphological_gradient, opening

GAPS = (1, 5, 13)
"""The gaps to bridge in a line, in pixels: noise, the gaps at crossings, and those between dashes."""
SMALLEST_CELL = 8
_FAINTEST = 5
"""The least contrast of a line, in grey levels after smoothing."""


class Edges(NamedTuple):
    """Two binary pictures. `vertical` is transposed, so that the same code serves both."""

    horizontal: Array
    vertical: Array


def _row(length: int) -> Array:
    return np.ones((1, length | 1), dtype=np.bool_)


def _step_down(grey: Array) -> Array:
    """How much the grey level changes from row to row. A mean along the row removes noise and hatching."""
    wide = np.pad(grey, ((0, 0), (2, 2)), mode="edge").astype(np.uint16)
    smooth = sum(wide[:, k : k + grey.shape[1]] for k in range(5)) // 5
    return morphological_gradient(np.asarray(smooth, dtype=np.uint8), _row(3).T)


def edges_of(grey: Array) -> Edges:
    """The gradient finds dark lines, light lines and the sides of shaded cells alike."""

    def clear(across: Array, along: Array) -> Array:
        # JPEG puts faint echoes beside a strong edge.
        is_echo = across < dilation(across, _row(9).T) // 4
        least = _FAINTEST + 2 * int(np.percentile(across[::7, ::7], 25))
        return np.asarray((across > along.astype(np.int16) + least) & ~is_echo)

    down, right = _step_down(grey), _step_down(grey.T)
    return Edges(clear(down, right.T), clear(right, down.T))


def bridged(edges: Edges, gap: int) -> Edges:
    """A closing with a line joins the pieces of a broken line."""
    return Edges(*(closing(side, _row(gap + 1)) for side in edges))


def longer_than(edges: Edges, length: int) -> Edges:
    """An opening with a line removes letters and dots, which are shorter than it."""
    return Edges(*(opening(side, _row(length), border="background") for side in edges))


def boxes_of(edges: Edges) -> list[tuple[int, int, int, int]]:
    """(top, left, bottom, right) of each connected set of lines that could hold a grid, the largest first."""
    boxes = set()
    for gap, length in zip(GAPS, (13, 9, 25), strict=True):
        lines = longer_than(bridged(edges, gap), length)
        joined = dilation(lines.horizontal | lines.vertical.T, "square:5")[::2, ::2]
        contours = sorted(trace_contours(joined, "outer"), key=lambda contour: -len(contour.points))
        for contour in contours[:20]:
            (top, left), (bottom, right) = 2 * contour.points.min(axis=0), 2 * contour.points.max(axis=0) + 2
            if (side := min(bottom - top, right - left)) > SMALLEST_CELL + 2 and max(
                bottom - top, right - left
            ) < 40 * side:
                boxes.add((int(top), int(left), int(bottom), int(right)))
    return sorted(boxes, key=lambda box: (-(box[2] - box[0]) * (box[3] - box[1]), box))

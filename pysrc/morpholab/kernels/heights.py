"""The minimum or maximum under a structuring element with heights.

Every cell is one term: a shifted picture plus a height. In a large element few of them matter. So the cells
are grouped into squares, and the browser skips each square that cannot change the result: one whose lowest
pixel plus lowest weight is no lower than the minimum so far.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.kernels.twins import c, check_extent, primitive
from morpholab.kernels.vector import LANES, Extreme, Fold, Program, run_folds, whole_vectors

TERM = np.dtype([("weight", np.float64), ("source", np.int32), ("covered", np.int32)], align=True)
"""A term that covers none is a cell. Any other is a bound on that many terms after it."""

_SIDES = (4, 16)
_MOST_CELLS_UNBOUNDED = 100
# The working copies of a strip. The extremes of the squares of each side lie in the last ones.
_SOURCE, _RESULT, _SQUARES = 0, 1, 2


def heights_filter(
    element: Element, extreme: Extreme, rows: int, pitch: int, channels: int
) -> tuple[Array, Callable[[], None]]:
    """The working copies for a strip of so many rows, and what fills the second from the first."""
    sides = _SIDES if np.count_nonzero(element.members) > _MOST_CELLS_UNBOUNDED else ()
    overhang = max(sides, default=0) * (pitch + channels) + 4 * LANES
    size = whole_vectors((rows + element.shape[0]) * pitch + overhang)
    cells = np.zeros((_SQUARES + len(sides), size), dtype=np.float64)
    terms = _terms(element, extreme, sides, (size, pitch, channels))
    folds, source = [], _SOURCE * size
    for level, (smaller, side) in enumerate(pairwise((1, *sides))):
        for step, target in (channels, _RESULT * size), (pitch, (_SQUARES + level) * size):
            reads = range(source, source + side * step, smaller * step)
            folds.append(
                Fold(target, whole_vectors(size - (reads[-1] - source)) - LANES, tuple(reads), extreme)
            )
            source = target

    program = Program(folds) if folds else None

    def run() -> None:
        if program:
            run_folds(cells.reshape(-1), program)
        extreme_of_terms(cells.reshape(-1), _RESULT * size, whole_vectors(rows * pitch), terms, extreme)

    return cells, run


@lru_cache(maxsize=4)
def _terms(element: Element, extreme: Extreme, sides: tuple[int, ...], steps: tuple[int, int, int]) -> Array:
    """The cells, each square's together and after its bound. The highest come first, as the likeliest."""
    size, pitch, channels = steps
    places = np.argwhere(element.members)
    # On multiples of 2⁻³², adding a height to a 16-bit value and taking it off again is exact.
    heights = np.round(element.cells[element.members] * 2**32) / 2**32
    sources, covered = places @ (pitch, channels), np.zeros(len(places), np.int32)
    order = [np.arange(len(places))]
    for level, side in enumerate(sides):
        corners, squares = np.unique(places // side * side @ (pitch, channels), return_inverse=True)
        highest = np.full(len(corners), -np.inf)
        np.maximum.at(highest, squares, heights)
        numbers = np.concatenate([squares, np.arange(len(corners))])
        order = [np.pad(key, (0, len(corners)), constant_values=-1) for key in order]
        order.append(np.argsort(np.argsort(-highest, kind="stable"))[numbers])
        places = np.concatenate([places, places[np.unique(squares, return_index=True)[1]]])
        heights = np.concatenate([heights, highest])
        sources = np.concatenate([sources, corners + (_SQUARES + level) * size])
        covered = np.concatenate([covered, np.bincount(squares)])
    terms = np.empty(len(heights), TERM)
    terms["weight"] = -heights if extreme == "minimum" else heights
    terms["source"], terms["covered"] = sources, covered
    return terms[np.lexsort(order)]


@primitive
def extreme_of_terms(cells: Array, target: int, length: int, terms: Array, extreme: Extreme) -> None:
    """cells[target + i] = the extreme of cells[source + i] + weight over the terms, for i below `length`.

    `cells` is flat and float64, and the picture lies before the target.
    """
    out, term = cells[target : target + length], np.empty(length, dtype=np.float64)
    out[:] = np.inf if extreme == "minimum" else -np.inf
    for weight, source, _ in terms[terms["covered"] == 0].tolist():
        getattr(np, extreme)(out, np.add(cells[source : source + length], weight, out=term), out=out)


@extreme_of_terms.twin
def _extreme_of_terms(cells: Array, target: int, length: int, terms: Array, extreme: Extreme) -> None:
    check_extent(cells, max(target, terms["source"].max()) + length)
    has_nan = bool(np.isnan(cells[:target].min()))
    c.extreme_of_terms(cells, target, length, terms, len(terms), extreme == "maximum", has_nan)

"""Connected components, and the choice among them."""

import operator
from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array, extremes
from morpholab.core.notation import element
from morpholab.core.strips import strips
from morpholab.kernels.bits import packed
from morpholab.kernels.regions import stretches
from morpholab.kernels.runs import extreme_filter
from morpholab.kernels.tables import looked_up, tally
from morpholab.kernels.twins import c, primitive

Connectivity: TypeAlias = Literal[4, 8]

_COUNTED_AT_ONCE = 2**20
"""Pixels per strip. It is large because each strip's seam has a fixed cost."""
NEIGHBOURHOODS = {4: element("cross:3"), 8: element("square:3")}


@primitive
def label(mask: Array, connectivity: Connectivity) -> tuple[Array, int]:
    """The components numbered from 1 in raster order, and how many there are."""
    from scipy import ndimage

    labels = np.empty(mask.shape, dtype=np.int32)
    return labels, int(ndimage.label(mask, NEIGHBOURHOODS[connectivity].members, output=labels))


@label.twin
def _label(mask: Array, connectivity: Connectivity) -> tuple[Array, int]:
    runs, labels = stretches(mask), np.zeros(mask.size + 8, dtype=np.int32)
    parents = np.empty_like(runs[0])
    count = c.label_runs(*runs, len(parents), connectivity == 8, parents, labels, mask.shape[1])
    return labels[: mask.size].reshape(mask.shape), count


def count_of(mask: Array, connectivity: Connectivity) -> int:
    """The number of components. Only a strip is labelled at a time, with the last row of the one before."""
    total, owners = 0, list[int]()
    for rows in strips(len(mask), mask.shape[1], _COUNTED_AT_ONCE):
        labels, found = label(mask[max(rows.start - 1, 0) : rows.stop], connectivity)
        total += found
        # The row that two strips share joins their components: negative numbers for the earlier strip's.
        parents: dict[int, int] = {}
        for earlier, later in zip(owners, _run_labels(labels[0]), strict=False):
            first, second = _root(parents, -earlier), _root(parents, later)
            if first != second:
                parents[min(first, second)] = max(first, second)
                total -= 1
        owners = [_root(parents, one) for one in _run_labels(labels[-1])]
    return total


def _run_labels(row: Array) -> list[int]:
    return list(row[np.diff(row, prepend=0) > 0].tolist())


def _root(parents: dict[int, int], node: int) -> int:
    while (parent := parents.get(node, node)) != node:
        parents[node] = parents.get(parent, parent)
        node = parent
    return node


def touched(labels: Array, count: int, seeds: Array | tuple[Array, Array]) -> Array:
    """For each label from 0 to `count`, whether a seed lies on it; never for 0."""
    chosen = np.zeros(count + 1, dtype=np.bool_)
    chosen[labels[seeds]] = True
    chosen[0] = False
    return chosen


def containing(mask: Array, seeds: Array | tuple[Array, Array], connectivity: Connectivity) -> Array:
    """The components of `mask` that hold a seed: binary reconstruction."""
    labels, count = label(mask, connectivity)
    return looked_up(touched(labels, count, seeds), labels)


def areas(labels: Array, count: int) -> Array:
    return tally(labels, count + 1)


def frame_of(image: Array) -> Array:
    """True on the outermost rows and columns."""
    frame = np.ones(image.shape[:2], dtype=np.bool_)
    frame[1:-1, 1:-1] = False
    return frame


def highest_near(image: Array, connectivity: Connectivity) -> Array:
    """The maximum of each pixel and its neighbours inside the frame."""
    return extreme_filter(image, NEIGHBOURHOODS[connectivity], "maximum", extremes(image.dtype)[0])


def euler(mask: Array, connectivity: Connectivity) -> int:
    """Objects minus holes, as corners − edges + faces of the squares that pixels make or lie between."""
    pixels, length = packed(mask)
    join = operator.and_ if connectivity == 4 else operator.or_
    across, down = join(pixels, pixels << 1), join(pixels, pixels << length)
    blocks = join(across, across << length)
    return int(pixels.bit_count() - across.bit_count() - down.bit_count() + blocks.bit_count())

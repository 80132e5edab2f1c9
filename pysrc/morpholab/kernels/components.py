"""Connected components, and the choice among them."""

import operator
from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array, extremes
from morpholab.core.notation import element
from morpholab.kernels.bits import packed
from morpholab.kernels.runs import extreme_filter

Connectivity: TypeAlias = Literal[4, 8]

NEIGHBOURHOODS = {4: element("cross:3"), 8: element("square:3")}


def label(mask: Array, connectivity: Connectivity) -> tuple[Array, int]:
    """The components numbered from 1 in raster order, and how many there are."""
    from scipy import ndimage

    labels = np.empty(mask.shape, dtype=np.int32)
    return labels, int(ndimage.label(mask, NEIGHBOURHOODS[connectivity].members, output=labels))


def touched(labels: Array, count: int, seeds: Array | tuple[Array, Array]) -> Array:
    """For each label from 0 to `count`, whether a seed lies on it; never for 0."""
    chosen = np.zeros(count + 1, dtype=np.bool_)
    chosen[labels[seeds]] = True
    chosen[0] = False
    return chosen


def containing(mask: Array, seeds: Array | tuple[Array, Array], connectivity: Connectivity) -> Array:
    """The components of `mask` that hold a seed: binary reconstruction."""
    labels, count = label(mask, connectivity)
    return touched(labels, count, seeds).take(labels)


def areas(labels: Array, count: int) -> Array:
    return np.bincount(labels.ravel(), minlength=count + 1)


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

"""Distance maps, and their inverse: painting a disc round every pixel."""

from itertools import product
from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size

Metric: TypeAlias = Literal["chessboard", "city-block", "euclidean"]


def to_background(mask: Array, metric: Metric) -> Array:
    """Each pixel's distance to the nearest background pixel, those beyond the frame included.

    The grid metrics give uint16, which is enough within the pixel limit; the Euclidean one gives float64.
    """
    from scipy import ndimage

    padded = np.pad(mask, 1)
    if metric == "euclidean":
        return np.sqrt(nearest(~padded)[1][1:-1, 1:-1], dtype=np.float64)
    distances = ndimage.distance_transform_cdt(padded, "taxicab" if metric == "city-block" else metric)
    return np.asarray(distances[1:-1, 1:-1], dtype=np.uint16)


def nearest(sites: Array) -> tuple[Array, Array]:
    """For each pixel, the flat index of the nearest site (the first in raster order), and its distance²."""
    from scipy import ndimage

    # SciPy breaks ties by column first, so it is given the transpose.
    columns, rows = ndimage.distance_transform_edt(~sites.T, return_distances=False, return_indices=True)
    wide = np.int32 if max(sites.shape) < 2**15 else np.int64
    down = rows - np.arange(sites.shape[0], dtype=wide)
    across = columns - np.arange(sites.shape[1], dtype=wide)[:, None]
    squared, index = down * down + across * across, rows * sites.shape[1] + columns
    return np.ascontiguousarray(index.T), np.ascontiguousarray(squared.T)


def paint_diamonds(radii: Array) -> Array:
    """The pixels whose city-block distance from some q is less than radii[q].

    What is left of a radius spreads as a running maximum, each way along each axis.
    """
    left = radii.astype(np.int32)
    for axis, size in enumerate(left.shape):
        place = np.arange(size, dtype=np.int32).reshape((-1, 1) if axis == 0 else (1, -1))
        for _ in range(2):
            left = np.flip(np.maximum.accumulate(left + place, axis=axis) - place, axis)
    return left > 0


def paint_squares(radii: Array) -> Array:
    """At each pixel, the largest d = radii[q] whose square of side 2d − 1 round q covers it.

    Every square is four overlapping ones whose side is a power of two, and each of those is four of half that
    side. Working down from the largest takes one round for each power.
    """
    rows, columns = np.nonzero(radii)
    sizes = radii[rows, columns]
    reach = sizes.astype(np.int32) - 1
    height, width = radii.shape
    room = np.minimum(np.minimum(rows, height - 1 - rows), np.minimum(columns, width - 1 - columns))
    margin = int((reach - room).max(initial=0))
    check_padded_size(height + 2 * margin, width + 2 * margin)

    painted = np.zeros((height + 2 * margin, width + 2 * margin), dtype=radii.dtype)
    corners = (rows + margin - reach) * painted.shape[1] + columns + margin - reach
    sides = 2 * reach + 1
    for power in reversed(range(int(sides.max(initial=0)).bit_length())):
        side = 1 << power
        painted[side:] = np.maximum(painted[side:], painted[:-side])
        painted[:, side:] = np.maximum(painted[:, side:], painted[:, :-side])
        now = np.flatnonzero(sides >> power == 1)
        corner, slack, size = corners[now], sides[now] - side, sizes[now]
        for step in (0, 1, painted.shape[1], painted.shape[1] + 1):
            np.maximum.at(painted.reshape(-1), corner + slack * step, size)
    return np.ascontiguousarray(painted[margin : margin + height, margin : margin + width])


def nearest_site(shape: tuple[int, ...], sites: Array) -> Array:
    """For each pixel, the position in the list `sites` of the nearest one; a tie goes to the first.

    Each tile compares only the sites that are near enough to its centre to win a pixel in it.
    """
    side, sites = 32, sites.astype(np.int64)
    found = np.empty(shape, dtype=np.int32)
    for top, left in product(range(0, shape[0], side), range(0, shape[1], side)):
        tile = found[top : top + side, left : left + side]
        to_centre = np.hypot(sites[:, 0] - top - side / 2, sites[:, 1] - left - side / 2)
        near = np.flatnonzero(to_centre <= to_centre.min() + 1.5 * side)  # more than the tile's diagonal
        down = np.arange(top, top + tile.shape[0])[:, None, None] - sites[near, 0]
        across = np.arange(left, left + tile.shape[1])[:, None] - sites[near, 1]
        tile[...] = near[np.argmin(down * down + across * across, axis=2)]
    return found

"""Distance maps, and their inverse: painting a disc round every pixel."""

from itertools import product
from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size
from morpholab.kernels.twins import c, contiguous, primitive

Metric: TypeAlias = Literal["chessboard", "city-block", "euclidean"]


@primitive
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


@to_background.twin
def _to_background(mask: Array, metric: Metric) -> Array:
    if metric == "euclidean":
        _find_nearest(mask, False, distances := np.empty(mask.shape, dtype=np.float64))
        return distances
    steps = np.zeros((len(mask) + 2, mask.shape[1] + 2), np.uint16)
    c.count_steps(contiguous(mask), steps, *steps.shape, metric == "chessboard")
    return steps[1:-1, 1:-1].copy()


def nearest(sites: Array) -> tuple[Array, Array]:
    """For each pixel, the flat index of the nearest site (the first in raster order), and its distance²."""
    index, wide = nearest_index(sites), np.int32 if max(sites.shape) < 2**15 else np.int64
    rows, columns = np.divmod(index, sites.shape[1])
    down = rows - np.arange(sites.shape[0], dtype=wide)[:, None]
    across = columns - np.arange(sites.shape[1], dtype=wide)
    return index, down * down + across * across


@primitive
def nearest_index(sites: Array) -> Array:
    """That index alone, as int32. Without any site it is 0."""
    from scipy import ndimage

    # SciPy breaks ties by column first, so it is given the transpose.
    columns, rows = ndimage.distance_transform_edt(~sites.T, return_distances=False, return_indices=True)
    return np.ascontiguousarray((rows * sites.shape[1] + columns).T * sites.any())


@nearest_index.twin
def _nearest_index(sites: Array) -> Array:
    return _find_nearest(sites, True, None) if sites.any() else np.zeros(sites.shape, np.int32)


def _find_nearest(marks: Array, site: bool, distances: Array | None) -> Array:
    found, width = np.empty(marks.shape, np.int32), marks.shape[1]
    work = np.empty(width, np.int32), np.empty((width + 2, 3), np.int64)
    c.find_nearest(contiguous(marks), site, *marks.shape, found, distances, *work)
    return found


@primitive
def nearest_points(points: Array, count: int) -> tuple[Array, Array]:
    """For each point, the distances to its `count` nearest, itself first, and which they are.

    There must be that many, and no two at the same distance.
    """
    from scipy.spatial import KDTree

    distances, found = KDTree(points).query(points, range(1, count + 1))
    return distances, found.astype(np.int32)


@nearest_points.twin
def _nearest_points(points: Array, count: int) -> tuple[Array, Array]:
    order = np.argsort(points[:, 0]).astype(np.int32)
    squares, found = np.empty((len(points), count)), np.zeros((len(points), count), np.int32)
    c.nearest_points(contiguous(points[order], np.float64), len(points), count, squares, found)
    back = np.argsort(order)
    return np.sqrt(squares[back]), order.take(found[back])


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

"""All contours of a binary picture at once.

A crack is an object pixel with the even direction of a background neighbour. Walking with the object on the
right, each crack has one successor, so the cracks fall into cycles: the contours.
"""

from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.paths import follow
from morpholab.kernels.twins import c, primitive
from morpholab.kernels.vector import LANES

THROUGH = ("object", "background", "midpoint", "dual")


class Cracks(NamedTuple):
    pixel: Array
    """Flat index into the picture; cracks are in raster order."""
    direction: Array
    successor: Array
    step: Array
    """How far the successor's pixel is: 0, 1 or √2."""
    first: Array
    """The first crack of the contour, which identifies the contour."""

    def to_end(self, lengths: Array) -> Array:
        """The sum of `lengths` from each crack on, until its contour is back at its first crack."""
        end = len(self.pixel)
        sums = np.append(lengths, lengths.dtype.type(0))
        follow(np.append(np.where(self.successor == self.first, end, self.successor), end), sums)
        return sums[:-1]


def cracks_of(image: Array) -> Cracks:
    padded = np.pad(image, 1)
    width = padded.shape[1]
    steps = np.array([row * width + column for row, column in RING])
    solid = padded[1:-1, 2:] & padded[1:-1, :-2] & padded[2:, 1:-1] & padded[:-2, 1:-1]
    edge = np.flatnonzero(np.pad(image & ~solid, 1))
    is_crack = ~padded.take(edge[:, None] + steps[::2])
    which, side = np.nonzero(is_crack)
    pixel, direction = edge.take(which), 2 * side

    corner, ahead = pixel + steps.take(direction - 1), pixel + steps.take(direction - 2)
    turns_out = padded.take(corner)
    goes_on = ~turns_out & padded.take(ahead)
    to_pixel = np.where(turns_out, corner, np.where(goes_on, ahead, pixel))
    to_side = (side + 2 * turns_out + goes_on - 1) % 4
    place = np.zeros(padded.size, dtype=np.intp)
    place[edge] = np.arange(len(edge))
    successor = (np.cumsum(is_crack, dtype=np.intp) - 1).take(4 * place.take(to_pixel) + to_side)

    # The least index in a stretch that doubles each round; once no stretch improves, all have gone round.
    first, far = np.arange(len(pixel)), successor
    while not np.array_equal(lower := np.minimum(first, first.take(far)), first):
        first, far = lower, far.take(far)
    row, column = np.divmod(pixel, width)
    unpadded = (row - 1) * image.shape[1] + column - 1
    return Cracks(unpadded, direction, successor, np.sqrt(2) * turns_out + goes_on, first)


@primitive
def contours_of(image: Array, through: str) -> tuple[Array, Array, Array]:
    """The points of all contours end to end, where each contour ends, and whether it goes round a hole.

    Midpoints are doubled, so that all points are whole numbers.
    """
    cracks = cracks_of(image)
    firsts, contour, sizes = np.unique(cracks.first, return_inverse=True, return_counts=True)
    is_inner = cracks.direction[firsts] == 6
    west = np.searchsorted(
        8 * cracks.pixel.astype(np.int64) + cracks.direction, 8 * cracks.pixel[firsts].astype(np.int64) + 4
    )
    starts, left = np.where(is_inner, cracks.successor[firsts], west), cracks.to_end(np.ones_like(contour))
    begins = np.cumsum(sizes) - sizes
    order = np.empty_like(contour)
    order[begins[contour] + (left[starts][contour] - left) % sizes[contour]] = np.arange(len(order))

    inside = np.stack(np.divmod(cracks.pixel[order], image.shape[1]), axis=1)
    outside = inside + np.array(RING)[cracks.direction[order]]
    points = {"object": inside, "midpoint": inside + outside}.get(through, outside)
    # Several cracks in a row can share a pixel. It is listed at the first, and not again at the end.
    moves = cracks.step[order] != (np.sqrt(2) if through == "dual" else 0)
    moves_made = np.cumsum(moves) - moves
    last_move = np.repeat((moves_made + moves)[begins + sizes - 1], sizes)
    is_listed = np.roll(moves, 1) & (moves_made < last_move)
    is_listed[begins] = True
    ends = np.cumsum(is_listed, dtype=np.int32)[begins + sizes - 1]
    return points[is_listed].astype(np.int32), ends, is_inner


@contours_of.twin
def _contours_of(image: Array, through: str) -> tuple[Array, Array, Array]:
    pitch = image.shape[1] + 2
    size = (len(image) + 2) * pitch
    pixels = np.zeros(size + LANES, np.uint8)
    pixels[:size].reshape(-1, pitch)[1:-1, 1:-1] = image.view(np.uint8)
    cracks = c.count_cracks(pixels, size, pitch)
    points, contours = np.empty((cracks, 2), np.int32), np.empty((cracks // 4, 2), np.int32)
    ends, is_inner = contours[: c.trace(pixels, size, pitch, THROUGH.index(through), points, contours)].T
    return points[: ends.max(initial=0)], ends, is_inner != 0

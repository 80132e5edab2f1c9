"""All contours of a binary picture at once.

A crack is an object pixel with the even direction of a background neighbour. Walking with the object on the
right, each crack has one successor, so the cracks fall into cycles: the contours.
"""

from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.paths import follow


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

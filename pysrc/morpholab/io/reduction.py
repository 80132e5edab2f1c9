"""A smaller copy of a large picture, to try a recipe on."""

import numpy as np

from morpholab.core.images import Array, kind_of, round_half_up
from morpholab.core.strips import from_strips


def reduced(image: Array, factor: int) -> Array:
    """The mean of each block of `factor` × `factor` pixels, in the picture's own dtype.

    >>> reduced(np.uint8([[1, 2, 9], [3, 5, 8]]), 2).tolist()
    [[3, 9]]
    """
    if kind_of(image) == "labels":
        return np.ascontiguousarray(image[::factor, ::factor])
    # On a tie, choose the rarer value, so that thin lines are kept.
    ties_are_true = image.dtype == np.bool_ and 2 * np.count_nonzero(image) < image.size

    def strip(rows: slice) -> Array:
        means = _block_means(image[rows.start * factor : rows.stop * factor], factor)
        if image.dtype == np.bool_:
            return means >= 0.5 if ties_are_true else means > 0.5
        return np.asarray(means if image.dtype.kind == "f" else round_half_up(means), dtype=image.dtype)

    return from_strips(strip, *image[::factor, ::factor].shape[:2])


def _block_means(image: Array, factor: int) -> Array:
    sums = np.zeros(image[::factor, ::factor].shape, dtype=np.float64)
    counts = np.zeros(sums.shape[:2] + (1,) * (image.ndim - 2), dtype=np.int32)
    for row, column in np.ndindex(factor, factor):
        part = image[row::factor, column::factor]
        sums[: part.shape[0], : part.shape[1]] += part
        counts[: part.shape[0], : part.shape[1]] += 1
    sums /= counts
    return sums

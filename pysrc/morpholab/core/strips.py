"""Working on a few rows at a time, so that temporary arrays stay small however large the picture is."""

from collections.abc import Callable, Iterator

import numpy as np

from morpholab.core.images import Array

STRIP_PIXELS = 1 << 15


def strips(rows: int, columns: int, pixels: int | None = None) -> Iterator[slice]:
    """The rows of a picture of this size, from the top."""
    height = max(1, (pixels or STRIP_PIXELS) // columns)
    return (slice(top, min(top + height, rows)) for top in range(0, rows, height))


def from_strips(make: Callable[[slice], Array], rows: int, columns: int) -> Array:
    """A new array, of which `make` gives the rows that it is asked for, always in one dtype."""
    first, *others = strips(rows, columns)
    start = make(first)
    whole = np.empty((rows, *start.shape[1:]), start.dtype)
    whole[first] = start
    for strip in others:
        whole[strip] = make(strip)
    return whole


def by_strips(function: Callable[..., Array], *images: Array) -> Array:
    """`function(*images)`, for a function that treats each row by itself.

    >>> by_strips(lambda a: np.uint8(a * 0.75), np.uint8([[200, 4]])).tolist()
    [[150, 3]]
    """
    return from_strips(lambda rows: function(*(image[rows] for image in images)), *images[0].shape[:2])

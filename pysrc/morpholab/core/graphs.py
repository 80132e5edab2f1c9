"""The connected parts of a graph that is given as a list of links."""

import numpy as np

from morpholab.core.images import Array


def least_connected(count: int, first: Array, second: Array) -> Array:
    """For each of `count` nodes, the least node that the links join it to.

    Each round hangs every tree under its least neighbour, so the rounds grow only as log(count).

    >>> least_connected(5, np.array([4, 2]), np.array([2, 1])).tolist()
    [0, 1, 1, 3, 1]
    """
    roots = np.arange(count, dtype=np.int32)
    while len(first):
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(further := roots.take(roots), roots):
            roots = further
        first, second = roots.take(first), roots.take(second)
        first, second = first[first != second], second[first != second]
    return roots

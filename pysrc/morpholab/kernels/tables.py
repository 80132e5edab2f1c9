"""Tables with an entry for each whole number: looking a picture up in one, and counting it into one."""

import math
from typing import Any

import numpy as np
import PIL.Image

from morpholab.core.images import Array
from morpholab.core.strips import strips
from morpholab.kernels.twins import WHOLE_CODES, c, contiguous, primitive


@primitive
def looked_up(table: Array, indices: Array) -> Array:
    """table[indices], where an index past an end gives that end."""
    found = np.empty(indices.shape, dtype=table.dtype)
    for rows in strips(len(indices), math.prod(indices.shape[1:])):  # `take` copies the indices as 64 bits
        table.take(indices[rows], out=found[rows], mode="clip")
    return found


@looked_up.twin
def _looked_up(table: Array, indices: Array) -> Any:
    if indices.dtype not in WHOLE_CODES or table.itemsize > 8 or table.dtype.hasobject:
        return NotImplemented
    if indices.dtype == np.uint8 and table.size < 256:
        table = table.take(np.arange(256), mode="clip")
    found = np.empty(indices.shape, dtype=table.dtype)
    indices, table = contiguous(indices), contiguous(table)
    if indices.itemsize == table.itemsize == 1 and found.size >= 2**16:
        c.look_up_pairs(indices, found.size, table, np.empty(2**16, np.uint16), found)
    else:
        c.look_up(
            indices, WHOLE_CODES[indices.dtype], found.size, table, table.size - 1, found, table.itemsize
        )
    return found


@primitive
def tally(image: Array, size: int) -> Array:
    """How often each whole number below `size` occurs in a picture that has no others."""
    counts = np.zeros(size, dtype=np.int64)
    for rows in strips(len(image), image.shape[1], 2**20):
        if image.dtype == np.uint8:  # Pillow counts bytes as they are, where np.bincount first widens them
            some = np.array(PIL.Image.fromarray(image[rows]).histogram()[:size])
        else:
            some = np.bincount(image[rows].ravel())
        counts[: len(some)] += some
    return counts


@tally.twin
def _tally(image: Array, size: int) -> Any:
    if image.dtype not in WHOLE_CODES:
        return NotImplemented
    counts = np.zeros(size, dtype=np.int32)
    for rows in [slice(None)] if image.flags.c_contiguous else strips(*image.shape[:2]):
        c.tally(contiguous(image[rows]), WHOLE_CODES[image.dtype], image[rows].size, counts, size - 1)
    return counts.astype(np.int64)

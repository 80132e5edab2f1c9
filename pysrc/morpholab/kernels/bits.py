"""A binary picture as one Python integer, on which a shift, AND or OR handles many pixels a step."""

import numpy as np

from morpholab.core.images import Array


def packed(image: Array) -> tuple[int, int]:
    """The integer, and its row length: pixel (r, c) is bit r · length + c. Each row ends in background."""
    rows = np.packbits(np.pad(image, ((0, 0), (0, 1))), axis=1, bitorder="little")
    return int.from_bytes(rows.tobytes(), "little"), 8 * rows.shape[1]


def unpacked(number: int, length: int, shape: tuple[int, ...]) -> Array:
    rows = np.frombuffer(number.to_bytes(shape[0] * length // 8, "little"), np.uint8).reshape(shape[0], -1)
    return np.unpackbits(rows, axis=1, count=shape[1], bitorder="little").view(np.bool_)

"""A binary picture as one Python integer, on which a shift, AND or OR handles many pixels a step."""

import numpy as np

from morpholab.core.images import Array


def packed_rows(image: Array, length: int) -> Array:
    """Each row as `length` bytes, its first pixel in the lowest bit. np.packbits is slow in the browser."""
    pixels = np.zeros((len(image), 8 * length), dtype=np.bool_)
    pixels[:, : image.shape[1]] = image
    words = pixels.view("<u8")
    words *= 0x0102040810204080  # gathers the lowest bit of each byte in the highest byte
    return np.ascontiguousarray(words.view(np.uint8)[:, 7::8])


def packed(image: Array) -> tuple[int, int]:
    """The integer, and its row length: pixel (r, c) is bit r · length + c. Each row ends in background."""
    rows = packed_rows(image, image.shape[1] // 8 + 1)
    return int.from_bytes(rows.tobytes(), "little"), 8 * rows.shape[1]


def unpacked(number: int, length: int, shape: tuple[int, ...]) -> Array:
    rows = np.frombuffer(number.to_bytes(shape[0] * length // 8, "little"), np.uint8).reshape(shape[0], -1)
    return np.unpackbits(rows, axis=1, count=shape[1], bitorder="little").view(np.bool_)

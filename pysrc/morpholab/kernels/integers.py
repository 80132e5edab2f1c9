"""Exact work on integers of every width. A float holds only 53 bits of them."""

import numpy as np

from morpholab.core.images import Array


def is_wide(image: Array) -> bool:
    return image.dtype.kind in "iu" and image.dtype.itemsize == 8


def subtract_floor(image: Array, floor: Array | np.generic) -> Array:
    """image − floor, where that is nowhere negative, in the unsigned type of their width: it always fits."""
    unsigned = f"u{image.dtype.itemsize}"
    return np.asarray(image.view(unsigned) - np.asarray(floor, image.dtype).view(unsigned))


def add_floor(heights: Array, floor: np.generic) -> Array:
    """floor + heights, in the floor's type: the inverse of `subtract_floor`."""
    unsigned = f"u{floor.dtype.itemsize}"
    return np.asarray(heights.astype(unsigned) + np.asarray(floor).view(unsigned)).view(floor.dtype)


def in_one_type(image: Array, other: Array) -> tuple[Array, Array]:
    """Both in a type that holds them. For uint64 and a signed type numpy would choose floats."""
    common = np.result_type(image, other)
    if common.kind == "f" and {image.dtype.kind, other.dtype.kind} == {"i", "u"}:
        if max(int(image.max()), int(other.max())) < 2**63:
            common = np.dtype(np.int64)
        elif min(int(image.min()), int(other.min())) >= 0:
            common = np.dtype(np.uint64)
    return image.astype(common, copy=False), other.astype(common, copy=False)


def exact_sum(*terms: tuple[int, Array]) -> Array:
    """Σ weight · picture, for integer pictures and small weights, as float64 that is rounded only once."""
    high, low = np.zeros((2, *np.broadcast_shapes(*(image.shape for _, image in terms))))
    for weight, image in terms:
        wide = image if is_wide(image) else image.astype(np.int64)
        high += float(weight) * (wide >> 32)
        low += float(weight) * (wide & 0xFFFFFFFF)
    return np.asarray(high * 2.0**32 + low)


def difference(image: Array, other: Array) -> Array:
    """image − other of integers: in their common type if that holds every difference, and else as float64."""
    first, second = in_one_type(image, other)
    if first.dtype.kind != "f" and not (first < second).any():
        first, second = np.broadcast_arrays(first, second)
        gap = subtract_floor(first, second)
        if first.dtype.kind == "u" or gap.max() <= np.iinfo(first.dtype).max:
            return gap.view(first.dtype)
    if is_wide(image) or is_wide(other):
        return exact_sum((1, image), (-1, other))
    return np.asarray(np.subtract(image, other, dtype=np.float64))

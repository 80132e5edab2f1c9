"""Cases that float64 cannot handle: integers of 64 bits, rounding noise, and squares that overflow."""

import math
from typing import Any

import numpy as np

from morpholab.core.images import Array, finite_range, round_half_up
from morpholab.kernels.integers import exact_sum, is_wide

EPSILON = 2.0**-52
"""The gap between 1 and the next float64."""


def is_huge(image: Array) -> bool:
    """Whether these are integers so large that float64 may round them, or sums of them."""
    return is_wide(image) and max(-int(image.min()), int(image.max())) > 2**32


def halves(image: Array) -> tuple[Array, Array]:
    """Integers of 64 bits as the sum of two exact floats: a multiple of 2³², and the rest."""
    return (image >> 32) * 2.0**32, (image & 0xFFFFFFFF).astype(np.float64)


def minus(image: Array, other: Array) -> Array:
    """image − other as float64. Integers are subtracted before they are rounded."""
    if "f" not in (image.dtype.kind, other.dtype.kind) and (is_huge(image) or is_huge(other)):
        return exact_sum((1, image), (-1, other))
    with np.errstate(invalid="ignore", over="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
        return np.asarray(np.subtract(image, other, dtype=np.float64))


def plus(image: Array, change: Array | float) -> Array:
    """image + change, for `to_dtype`: float64, or for huge integers Python's own, rounded half up."""
    if is_huge(image) and np.isfinite(change).all():
        return np.asarray(image.astype(object) + np.frompyfunc(int, 1, 1)(round_half_up(np.asarray(change))))
    return np.asarray(np.add(image, change, dtype=np.float64))


def typical_value(image: Array) -> Array:
    """A value from the middle of the picture's own, which a few stray pixels do not move."""
    sample = image[:: len(image) // 64 + 1, :: image.shape[1] // 64 + 1]
    ascending = np.sort(sample[np.isfinite(sample)])
    return np.asarray(ascending[len(ascending) // 2] if len(ascending) else 0, dtype=image.dtype)


def centred(image: Array) -> Array:
    """For a filter that ignores a constant: subtract a typical value from huge integers, to fit float64."""
    return minus(image, typical_value(image)) if is_huge(image) else image


def largest(image: Array) -> float:
    """The greatest finite absolute value."""
    return max(map(abs, finite_range(image)))


def unit_of(image: Array) -> float:
    """A power of two to divide by, so that squares neither overflow nor vanish. Nearly always it is 1."""
    size = largest(image) if image.dtype.kind == "f" and image.itemsize >= 8 else 0
    return 1.0 if size == 0 or 1e-100 < size < 1e100 else math.ldexp(0.5, math.frexp(size)[1])


def is_one_level(low: Any, high: Any) -> bool:
    """Whether a picture with these extremes, as numpy's scalars, is flat but for rounding noise."""
    if low.dtype != np.float64 or (low % 1 == high % 1 == 0 and abs(high) < 2**53):
        return bool(low == high)
    return bool(high - 32 * EPSILON * abs(high) <= low)

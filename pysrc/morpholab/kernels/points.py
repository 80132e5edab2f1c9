"""Work on each pixel by itself, which the browser's numpy would do a byte at a time."""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.strips import by_strips
from morpholab.kernels.precision import is_huge
from morpholab.kernels.twins import c, contiguous, primitive


@primitive
def split_at(image: Array, level: Any, is_above: bool) -> Array:
    """image ≥ level, or else image < level."""
    return np.asarray(image >= level if is_above else image < level)


@split_at.twin
def _split_at(image: Array, level: Any, is_above: bool) -> Any:
    if image.dtype != np.uint8 or level not in range(256):
        return NotImplemented
    out = np.empty(image.shape, np.bool_)
    c.split_at(contiguous(image), out.size, int(level), is_above, out)
    return out


@primitive
def weighted_mean(colour: Array, shares: tuple[int, ...]) -> Array:
    """The mean of the channels, in whole shares. Integers are rounded half up, exactly."""
    is_float = colour.dtype.kind == "f"
    wide = np.int32 if colour.itemsize <= 2 else object if is_huge(colour) else np.int64

    def mean(rgb: Array) -> Array:
        exact = np.float64 if is_float else wide
        total: Any = sum(rgb[..., k].astype(exact) * share for k, share in enumerate(shares) if share)
        grey: Array = total / sum(shares) if is_float else (total + sum(shares) // 2) // sum(shares)
        return grey.astype(colour.dtype)

    with np.errstate(invalid="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
        return by_strips(mean, colour)


@weighted_mean.twin
def _weighted_mean(colour: Array, shares: tuple[int, ...]) -> Any:
    if colour.dtype != np.uint8 or sum(shares) > 10_000:  # beyond that, single precision could round wrongly
        return NotImplemented
    out = np.empty(colour.shape[:2], np.uint8)
    c.weighted_mean(contiguous(colour), out.size, *shares, out)
    return out

"""Arithmetic that never overflows."""

from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array, dtype_for, finite_range, full_scale
from morpholab.core.messages import note
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.integers import difference

RangeRule: TypeAlias = Literal["keep", "clip", "shift"]


def subtract(image: Array, other: Array) -> Array:
    """image − other; for binary pictures, the set difference.

    Integers keep their dtype if it holds every difference, and become signed (float64) if not.
    """
    result: Array
    if image.dtype == other.dtype == np.bool_:
        result = _set_difference(image, other)
    elif image.dtype.kind in "iu" and other.dtype.kind in "iu":
        result = difference(image, other)
    else:
        common = np.result_type(image, other)
        with np.errstate(invalid="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
            result = np.subtract(image, other, dtype=common if common.kind == "f" else np.float64)
    return result


def _set_difference(image: Array, other: Array) -> Array:
    if image.size % 8 or image.shape != other.shape:
        return np.asarray(image & ~other)
    # Eight pixels to a word, since the browser's numpy would take them one by one.
    words, others = (one.ravel().view(np.uint64) for one in (image, other))
    result = np.invert(others)
    result &= words
    return np.asarray(result.view(np.bool_).reshape(image.shape))


def apply_range_rule(values: Array, image: Array, rule: RangeRule, other: Array | None = None) -> Array:
    """Apply a range rule to values worked out from a picture, or from two."""
    if rule == "keep":
        return values
    if rule == "shift":
        return values - min(finite_range(values)[0], 0)
    sources = [image] if other is None else [image, other]
    dtype, white = np.result_type(*sources), max(map(full_scale, sources))
    clipped: Array = np.clip(values, 0, white)
    if dtype.kind == "f":
        return clipped.astype(dtype_for(dtype, *finite_range(clipped)), copy=False)
    if (is_undefined := clipped != clipped).any():
        note("Undefined pixels set to 0: {count}.", count=np.count_nonzero(is_undefined))
        clipped[is_undefined] = 0
    if dtype.kind == "b":
        return clipped >= 0.5
    return to_dtype(clipped, dtype_for(dtype, 0, min(int(clipped.max() + 0.5), white)))


def inverted(image: Array) -> Array:
    """The picture with the order of its values reversed, exactly; twice gives the picture back."""
    return np.negative(image) if image.dtype.kind == "f" else np.invert(image)


def scalar_like(value: float, image: Array) -> Array:
    """The value in the picture's dtype if that holds it, and as float64 if not."""
    fits = (image.dtype.kind == "f" or value % 1 == 0) and dtype_for(image.dtype, value, value) == image.dtype
    return np.array(value, dtype=image.dtype if fits else np.float64)

"""Arithmetic that never wraps."""

from typing import Any, Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array, depth_for, extremes, finite_range, full_scale, round_half_up

RangeRule: TypeAlias = Literal["keep", "clip", "shift"]


def subtract(image: Array, other: Array) -> Array:
    """image − other; for binary pictures, the set difference.

    Integers keep their dtype if it holds every difference, and become signed (float64) if not.
    """
    result: Array
    if image.dtype == other.dtype == np.bool_:
        result = _without(image, other)
    elif image.dtype.kind == other.dtype.kind == "u" and not (image < other).any():
        result = image - other
    else:
        common = np.result_type(image, other)
        with np.errstate(invalid="ignore"):  # ∞ − ∞ is undefined, which NaN says
            result = np.subtract(image, other, dtype=common if common.kind == "f" else np.float64)
        if common.kind == "i" and result.min() >= 0 and result.max() < np.iinfo(common).max:
            result = result.astype(common)
    return result


def _without(image: Array, other: Array) -> Array:
    if image.size % 8 or image.shape != other.shape:
        return np.asarray(image & ~other)
    # Eight pixels to a word, since the browser's numpy would take them one by one.
    words, others = (one.ravel().view(np.uint64) for one in (image, other))
    result = np.invert(others)
    result &= words
    return np.asarray(result.view(np.bool_).reshape(image.shape))


def ranged(values: Array, image: Any, rule: RangeRule, other: Array | None = None) -> Array:
    """Apply a range rule to float values worked out from a picture, or from two."""
    if rule == "keep":
        return values
    if rule == "shift":
        return values - min(finite_range(values)[0], 0)
    sources = [
        np.zeros(1, image) if isinstance(image, np.dtype) else image,
        *([] if other is None else [other]),
    ]
    dtype = np.result_type(*sources)
    clipped: Array = np.clip(values, 0, float(max(map(full_scale, sources))))
    if dtype.kind != "f":
        clipped = round_half_up(np.nan_to_num(clipped))
    return clipped.astype(depth_for(dtype, *finite_range(clipped)))


def inverted(image: Array) -> Array:
    """The picture with the order of its values reversed, exactly; twice gives the picture back."""
    return np.negative(image) if image.dtype.kind == "f" else np.invert(image)


def scalar_like(value: float, image: Array) -> Array:
    """The value in the picture's dtype if that holds it, and as float64 if not."""
    lowest, highest = extremes(image.dtype)
    fits = image.dtype.kind == "f" or (value % 1 == 0 and lowest <= value <= highest)
    return np.array(value, dtype=image.dtype if fits else np.float64)

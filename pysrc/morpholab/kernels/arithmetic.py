"""Subtraction that never wraps."""

import numpy as np

from morpholab.core.images import Array


def subtract(image: Array, other: Array) -> Array:
    """image − other; for binary pictures, the set difference.

    Integers keep their dtype if it holds every difference, and become signed (float64) if not.
    """
    result: Array
    if image.dtype == other.dtype == np.bool_:
        result = image & ~other
    elif image.dtype.kind == other.dtype.kind == "u" and not (image < other).any():
        result = image - other
    else:
        common = np.result_type(image, other)
        with np.errstate(invalid="ignore"):  # ∞ − ∞ is undefined, which NaN says
            result = np.subtract(image, other, dtype=common if common.kind == "f" else np.float64)
        if common.kind == "i" and result.min() >= 0 and result.max() < np.iinfo(common).max:
            result = result.astype(common)
    return result

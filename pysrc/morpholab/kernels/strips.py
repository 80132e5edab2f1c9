"""Filtering a few rows at a time, so that only the result is as large as the picture."""

from collections.abc import Callable

import numpy as np

from morpholab.core.images import Array
from morpholab.core.strips import strips

_CELLS = 2**19
"""A filter takes a while to set up, so it gets more at once than a point operation does."""


def filter_by_strips(
    function: Callable[[Array], Array],
    image: Array,
    reach: int,
    border: str = "replicate",
    finish: Callable[[Array], Array] = np.asarray,
    cells: int = _CELLS,
) -> Array:
    """`finish(function(image))`, for a function that reads `reach` rows up and down under this border rule.

    `finish` sees each pixel once, and always gives one dtype.
    """
    height, width, out = len(image), image[0].size, None
    cells = max(cells, 20 * reach * width) if reach else 2**16  # so that the rows worked twice are few
    if image.size <= 1.5 * cells:
        return finish(function(image))
    for rows in strips(height, width, cells):
        top, bottom = rows.start - reach, rows.stop + reach
        if border == "wrap":
            part = image[np.arange(top, bottom) % height]
        else:
            top = max(top, 0)
            part = image[top:bottom]
        part = finish(function(part)[rows.start - top : rows.stop - top])
        if out is None:
            out = np.empty((height, *part.shape[1:]), dtype=part.dtype)
        out[rows] = part
    return np.asarray(out)

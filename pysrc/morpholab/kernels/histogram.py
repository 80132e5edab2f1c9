"""Counting grey levels, and mapping them to others."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import PIL.Image

from morpholab.core.images import Array, extremes, white_level


def count_levels(image: Array) -> tuple[Array, Array]:
    """The finite values that occur in a binary or grey picture, ascending, and how often each does."""
    if image.dtype == np.bool_:
        objects = np.count_nonzero(image)
        counts = np.array([image.size - objects, objects], dtype=np.int64)
    elif image.dtype == np.uint8:
        # Pillow counts bytes as they are, where np.bincount first widens them all.
        counts = np.array(PIL.Image.fromarray(image).histogram(), dtype=np.int64)
    elif image.dtype == np.uint16:
        counts = np.bincount(image.ravel()).astype(np.int64)
    else:
        levels, counts = np.unique(image[np.isfinite(image)], return_counts=True)
        return levels, counts.astype(np.int64)
    levels = np.flatnonzero(counts)
    return levels, counts[levels]


def binned(levels: Array, counts: Array, low: float, high: float, bins: int) -> tuple[Array, Array]:
    """The start of each bin from `low` to `high`, and its count. Whole levels get bins of whole width."""
    if levels.dtype.kind == "f":
        width = (high - low) / bins
        starts = low + width * np.arange(bins if width else 1)
    else:
        width = math.ceil((high - low + 1) / bins)
        starts = int(low) + width * np.arange(int(high - low) // width + 1, dtype=np.int64)
    places = np.minimum((levels.astype(np.float64) - low) / (width or 1), len(starts) - 1).astype(np.intp)
    return starts, np.bincount(places, counts, len(starts)).astype(np.int64)


def mapped(image: Array, function: Callable[[Array], Array]) -> Array:
    """A function of the level, given as float64, at every pixel: through a table where the depth allows."""
    if image.dtype in (np.uint8, np.uint16):
        return function(np.arange(white_level(image.dtype) + 1, dtype=np.float64)).take(image)
    return function(image.astype(np.float64))


def at_depth(values: Array, dtype: np.dtype[Any]) -> Array:
    """Float values in a picture's dtype, rounded half up and held to its range. `values` is used up."""
    if dtype.kind in "fb":
        return values.astype(dtype if dtype.kind == "f" else np.float64, copy=False)
    values += 0.5
    if dtype.kind == "i":  # for the others, the cast itself rounds down
        np.floor(values, out=values)
    lowest, highest = extremes(dtype)
    return np.asarray(np.clip(values, lowest, min(highest, 2**62), out=values).astype(dtype))

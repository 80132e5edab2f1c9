"""Counting grey levels, and mapping them to others."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from morpholab.core.images import Array, extremes, white_level
from morpholab.core.strips import by_strips, strips
from morpholab.kernels.precision import is_one_level
from morpholab.kernels.tables import looked_up, tally


def count_levels(image: Array) -> tuple[Array, Array]:
    """The finite values that occur in a binary or grey picture, ascending, and how often each does."""
    if image.dtype == np.bool_:
        objects = np.count_nonzero(image)
        counts = np.array([image.size - objects, objects], dtype=np.int64)
    elif image.dtype in (np.uint8, np.uint16):
        counts = tally(image, 256**image.itemsize)
    else:
        return _count_any(image)
    levels = np.flatnonzero(counts)
    return levels, counts[levels]


def _count_any(image: Array) -> tuple[Array, Array]:
    """Strip by strip while the levels are few, and otherwise by sorting a copy of the picture."""
    levels, counts = np.empty(0, dtype=image.dtype), np.empty(0, dtype=np.int64)
    for rows in strips(len(image), image.shape[1], 2**18):
        new, more = _runs(np.sort(image[rows], axis=None))
        known, levels = levels, _runs(np.sort(np.concatenate([levels, new])))[0]
        if len(levels) > 2**15:
            return _runs(np.sort(image, axis=None))
        before, counts = counts, np.zeros(len(levels), dtype=np.int64)
        counts[np.searchsorted(levels, known)] = before
        counts[np.searchsorted(levels, new)] += more
    return levels, counts


def _runs(ascending: Array) -> tuple[Array, Array]:
    if ascending.dtype.kind == "f":
        bottom, top = np.array([-np.inf, np.inf], dtype=ascending.dtype)
        ascending = ascending[ascending.searchsorted(bottom, "right") : ascending.searchsorted(top)]
    is_start = np.ones(len(ascending) + 1, dtype=np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=is_start[1:-1])
    counts = np.diff(np.flatnonzero(is_start)).astype(np.int64, copy=False)
    return ascending[is_start[:-1]], counts


def binned(levels: Array, counts: Array, low: float, high: float, bins: int) -> tuple[Array, Array]:
    """The start of each bin from `low` to `high`, and its count. Whole levels get bins of whole width."""
    if levels.dtype.kind == "f":
        width = (high - low) / bins
        starts = low + width * np.arange(bins if width else 1)
        places = np.minimum((levels.astype(np.float64) - low) / (width or 1), len(starts) - 1).astype(np.intp)
    else:
        whole = range(int(low), int(high) + 1, (int(high) - int(low)) // bins + 1)
        starts = np.array(whole, dtype=np.int64 if high < 2**63 else np.uint64)
        places = np.searchsorted(starts, levels.astype(starts.dtype), "right") - 1
    return starts, np.bincount(places, counts, len(starts)).astype(np.int64)


def without_outliers(levels: Array, counts: Array) -> tuple[float, float]:
    """The range of the levels, without outliers: levels in the outer 1% that lie far from the rest."""
    g, t = levels.astype(np.float64), np.cumsum(counts)
    rare = math.ceil(t[-1] / 100)
    first, last = np.searchsorted(t, [rare, t[-1] - 1 - rare], "right")
    if first >= last or is_one_level(g[first], g[last]):
        return float(g[0]), float(g[-1])

    def end(tail: Array) -> int:
        """How many levels of a tail stay; they are given by their distance from the bulk's other end."""
        gaps = np.flatnonzero(tail[1:] > 4 * tail[:-1])
        kept = int(gaps[0]) if len(gaps) else len(tail) - 1
        # Many hot pixels leave no gap, but would leave the bulk only a few bins.
        return kept if tail[kept] <= 32 * tail[0] else int(np.searchsorted(tail, 2 * tail[0], "right")) - 1

    return float(g[first - end(g[last] - g[first::-1])]), float(g[last + end(g[last:] - g[first])])


def mapped(image: Array, function: Callable[[Array], Array]) -> Array:
    """A function of the level, given as float64, at every pixel: through a table where the depth allows."""
    if image.dtype in (np.uint8, np.uint16):
        return looked_up(function(np.arange(white_level(image.dtype) + 1, dtype=np.float64)), image)
    return by_strips(lambda f: function(f.astype(np.float64)), image)


def to_dtype(values: Array, dtype: np.dtype[Any]) -> Array:
    """Floats, or Python's integers, in a picture's dtype: rounded half up and clipped to its range.

    `values` is overwritten.
    """
    if dtype.kind in "fb":
        return values.astype(dtype if dtype.kind == "f" else np.float64, copy=False)
    lowest, highest = extremes(dtype)
    if values.dtype == object:
        return np.asarray(np.minimum(np.maximum(values, lowest), highest).astype(dtype))
    values += 0.5
    if dtype.kind == "i":  # for the others, the cast itself rounds down
        np.floor(values, out=values)
    if dtype.itemsize < 8:
        return np.asarray(np.clip(values, lowest, highest, out=values).astype(dtype))
    is_past = values >= highest  # which no float equals
    values[is_past] = 0
    return np.where(is_past, dtype.type(highest), np.maximum(values, lowest).astype(dtype))

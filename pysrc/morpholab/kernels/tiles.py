"""Equalising each tile of a picture by its own histogram, and blending between the tiles."""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.strips import by_strips
from morpholab.kernels.histogram import mapped, to_dtype
from morpholab.kernels.tables import looked_up
from morpholab.kernels.twins import c, primitive

_LEVELS, _BINS = 2**14, 256


def _fractions(values: Array, ends: tuple[float, float]) -> Array:
    return np.asarray((np.clip(values, *ends) - ends[0]) / (ends[1] - ends[0]))


@primitive
def equalised_by_tiles(
    image: Array, ends: tuple[float, float], tile: tuple[int, int], limit: float, white: float, dtype: Any
) -> Array:
    """CLAHE, from 0 to `white`. The levels are first clipped to `ends`, both of which occur."""
    from skimage.exposure import equalize_adapthist

    equalised = equalize_adapthist(mapped(image, lambda values: _fractions(values, ends)), tile, limit)
    return by_strips(lambda new: to_dtype(new * white, np.dtype(dtype)), equalised)


@equalised_by_tiles.twin
def _equalised_by_tiles(
    image: Array, ends: tuple[float, float], tile: tuple[int, int], limit: float, white: float, dtype: Any
) -> Array:
    def bin_of(values: Array) -> Array:
        levels = np.rint(np.rint(_fractions(values, ends) * 65535) / 65535 * (_LEVELS - 1))
        return np.asarray(levels.astype(np.uint16) // (1 + _LEVELS // _BINS), np.uint8)

    bins = mapped(image, bin_of)
    margins = [(0, -side % step) for side, step in zip(image.shape, tile, strict=True)]
    if any(after for _, after in margins):
        bins = np.pad(bins, margins, "reflect")
    grid = len(bins) // tile[0], bins.shape[1] // tile[1]
    maps = np.empty((*grid, _BINS), np.uint16)
    c.map_tiles(bins, *grid, *tile, max(int(limit * (tile[0] * tile[1])), 1), maps)

    right = np.arange(tile[1]) / tile[1]
    levels, extremes = np.empty(image.shape, np.uint16), np.empty(2, np.uint16)
    c.blend_tiles(
        bins, *grid, *tile, maps, np.column_stack([1 - right, right]), levels, *image.shape, extremes
    )
    (low, high), table = extremes.tolist(), np.arange(extremes[1] + 1.0)
    table = _fractions(table, (low, high)) if low < high else np.minimum(table, 1)
    return looked_up(to_dtype(table * white, np.dtype(dtype)), levels)

"""The ridges of a picture's gradient, which are the candidates for Canny's edges."""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.linear import correlate, precision_of
from morpholab.kernels.precision import unit_of
from morpholab.kernels.twins import c, contiguous, primitive
from morpholab.kernels.vector import hypot

NOISE = 1e-13
"""The relative rounding error that smoothing and differencing can cause."""
WEAK, STRONG = 128, 255
_SOBEL = np.outer([1, 2, 1], [-1, 0, 1])


@primitive
def ridge_classes(f: Array, weak: float, strong: float) -> Array:
    """WEAK or STRONG where Sobel's magnitude reaches that level and is a peak along the gradient; else 0.

    The values one pixel up and down the gradient lie between a side neighbour and a corner neighbour, and are
    interpolated. Of two equal pixels the darker is taken, so that a sharp step gives one line.
    """
    gx, gy = correlate(f, _SOBEL, "replicate"), correlate(f, _SOBEL.T, "replicate")
    with np.errstate(invalid="ignore", over="ignore"):
        magnitude = hypot(gx.copy(), gy) if unit_of(gx) == unit_of(gy) == 1 else np.hypot(gx, gy)
    rows, columns = np.nonzero((magnitude >= weak if weak else magnitude > 0) & np.isfinite(magnitude))
    around, pitch = np.pad(magnitude, 1).ravel(), magnitude.shape[1] + 2
    at, x, y = (rows + 1) * pitch + columns + 1, gx[rows, columns], gy[rows, columns]
    across, down = np.where(x < 0, -1, 1), np.where(y < 0, -pitch, pitch)
    x, y, peak = np.abs(x), np.abs(y), around[at]
    side, corner, share = np.where(x >= y, across, down), across + down, np.minimum(x, y) / np.maximum(x, y)
    tolerance = NOISE * (np.abs(f[rows, columns], dtype=np.float64) + peak)
    with np.errstate(invalid="ignore"):
        ahead = around[at + side] * (1 - share) + around[at + corner] * share
        behind = around[at - side] * (1 - share) + around[at - corner] * share
    is_ridge = (peak >= ahead - tolerance) & (peak > behind + tolerance)
    classes = np.zeros(f.shape, dtype=np.uint8)
    classes[rows, columns] = is_ridge * np.where(peak >= strong, STRONG, WEAK)
    return classes


@ridge_classes.twin
def _ridge_classes(f: Array, weak: float, strong: float) -> Any:
    if f.dtype != np.float64 and f.itemsize > 4:
        return NotImplemented
    classes, work = np.zeros(f.shape, np.uint8), np.zeros((13, f.shape[1] + 4))
    levels = float(weak), float(strong), precision_of([[_SOBEL]]), NOISE
    is_done = c.classify_ridges(contiguous(f, np.float64), *f.shape, *levels, work, classes)
    return classes if is_done else NotImplemented

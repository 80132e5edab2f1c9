"""Choosing a threshold from the levels that occur, at least two, and their counts. Higher is light."""

import math
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.strips import strips
from morpholab.kernels.histogram import binned
from morpholab.kernels.linear import window_sum
from morpholab.kernels.precision import EPSILON, is_huge, minus, unit_of
from morpholab.kernels.twins import c, check_extent, contiguous, primitive

_TIE = 1e-12
"""Criteria that differ by less than this share are equal: rounding must not break a tie."""


def otsu_criterion(levels: Array, counts: Array) -> tuple[Array, Array, Array]:
    """t, m and f = t / (N − t) · (m − M)² at each level; the last f is undefined.

    t counts the pixels up to that level and m is their mean. N and M are the count and the mean of the whole
    picture.
    """
    t = np.cumsum(counts, dtype=np.int64)
    m = np.cumsum(minus(levels, levels[0]) * counts) / t
    with np.errstate(over="ignore"):
        f = t[:-1] / (t[-1] - t[:-1]) * (m[:-1] - m[-1]) ** 2
    return t, m + float(levels[0]), np.append(f, np.nan)


@primitive
def otsu(levels: Array, counts: Array) -> float:
    """N. Otsu, "A threshold selection method from gray-level histograms", 1979.

    This is the peak of `otsu_criterion`, in strips: a float picture can have as many levels as pixels.
    """
    unit, pixels, f = unit_of(levels[[0, -1]]), counts.sum(), np.empty(len(levels) - 1, dtype=np.float64)

    def moments(part: slice) -> Array:
        return np.asarray(minus(levels[part], levels[0]) / unit * counts[part])

    mean = sum(moments(part).sum() for part in strips(len(levels), 1)) / pixels
    t, moment = np.zeros(1, dtype=np.int64), np.zeros(1)
    for part in strips(len(f), 1):
        t, moment = t[-1] + np.cumsum(counts[part]), moment[-1] + np.cumsum(moments(part))
        f[part] = t / (pixels - t) * (moment / t - mean) ** 2
    theta: float = levels[_first_best(f)].item()
    return theta


@otsu.twin
def _otsu(levels: Array, counts: Array) -> Any:
    if levels.dtype.kind != "i" or not 0 <= levels[0] < levels[-1] < 2**16:  # else the sums are not exact
        return NotImplemented
    check_extent(counts, len(levels))
    work = np.empty(len(levels))
    return c.otsu(contiguous(levels, np.int32), contiguous(counts, np.int64), len(levels), 1 - _TIE, work)


def li(levels: Array, counts: Array) -> float:
    """Least cross-entropy (Li and Tam): from the mean, move to the logarithmic mean of the classes' means."""
    g = minus(levels, levels[0])
    pixels, mass = np.cumsum(counts, dtype=np.float64), np.cumsum(g * counts)
    tolerance = np.diff(g).min() / 2 if levels.dtype.kind == "f" else 0.5
    theta = mass[-1] / pixels[-1]
    for _ in levels:  # the split moves one way, so it settles within this many rounds
        last_dark = np.searchsorted(g[:-1], theta, side="right") - 1
        dark = mass[last_dark] / pixels[last_dark]
        light = (mass[-1] - mass[last_dark]) / (pixels[-1] - pixels[last_dark])
        if dark == 0:
            break
        before, theta = theta, (light - dark) / math.log(light / dark)
        if abs(theta - before) <= tolerance:
            break
    return _above_lowest(levels, theta)


def yen(levels: Array, counts: Array) -> float:
    """Greatest correlation (Yen, Chang and Chang): the classes' (Σ h)² / Σ h², multiplied."""
    centres, h = _histogram(levels, counts)
    dark = np.cumsum(h) ** 2 / np.cumsum(h * h)
    light = (np.cumsum(h[::-1]) ** 2 / np.cumsum((h * h)[::-1]))[::-1]
    return _above_lowest(levels, centres[_first_best(dark[:-1] * light[1:])])


def triangle(levels: Array, counts: Array) -> float:
    """The bin farthest below the line from the peak to the end of the longer tail (Zack)."""
    centres, h = _histogram(levels, counts)
    below_white, peak = centres[-2], int(h.argmax())
    if peak < len(h) - 1 - peak:
        centres, h, peak = centres[::-1], h[::-1], len(h) - 1 - peak
    depth = h[peak] * np.arange(peak) - peak * h[:peak]
    return _above_lowest(levels, min(centres[depth.argmax()], below_white))


def window_sums(f: Array, window: int) -> tuple[Array, Array]:
    """Σ f and Σ f² over each square window, with the picture mirrored at its frame."""
    cells = np.ones((window, window), dtype=np.bool_)
    return window_sum(f, cells, "mirror"), window_sum(f * f, cells, "mirror")


def local_statistics(sums: Array, squares: Array, window: int) -> tuple[Array, Array, Array]:
    """From `window_sums`: the mean, the standard deviation, and how far rounding can move either.

    The nearer the values are to 0, the less is lost.
    """
    mean, squares = sums / window**2, squares / window**2
    variance = squares - mean * mean
    squares *= 8 * EPSILON * window**0.25  # the variance's own noise
    is_flat = variance <= squares
    variance[is_flat] = 0
    spread = np.sqrt(variance, out=variance)
    # A flat window has no error in its deviation, but its mean still has a rounding error.
    squares /= np.where(is_flat, np.abs(mean) + 1e-300, spread)
    return mean, spread, squares


def _histogram(levels: Array, counts: Array) -> tuple[Array, Array]:
    """Bin centres, from the lowest level, and counts: a bin to a level up to 16 bits, or else 256 bins."""
    g = minus(levels, levels[0])
    if levels.dtype.kind != "f" and g[-1] < 2**16:
        starts, h = binned(g.astype(np.int64), counts, 0, g[-1], 2**16)
        return starts, h.astype(np.float64)
    starts, h = binned(g, counts, 0, g[-1], 256)
    return starts + g[-1] / 512, h.astype(np.float64)


def _above_lowest(levels: Array, height: float) -> float:
    """For huge integers a whole number, which splits them alike and is not rounded."""
    return int(levels[0]) + math.floor(height) if is_huge(levels) else float(levels[0]) + float(height)


def _first_best(criterion: Array) -> int:
    return int(np.argmax(criterion >= criterion.max() * (1 - _TIE)))

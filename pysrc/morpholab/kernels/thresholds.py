"""Choosing a threshold from the levels that occur, at least two, and their counts. Above it is light."""

import math

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.histogram import binned
from morpholab.kernels.linear import window_sum


def otsu_criterion(levels: Array, counts: Array) -> tuple[Array, Array, Array]:
    """t, m and f = t / (N − t) · (m − M)² at each level; the last f is undefined.

    t counts the pixels up to that level and m is their mean; N and M are those of the whole picture.
    """
    t = np.cumsum(counts, dtype=np.int64)
    m = np.cumsum((levels.astype(np.float64) - float(levels[0])) * counts) / t
    f = t[:-1] / (t[-1] - t[:-1]) * (m[:-1] - m[-1]) ** 2
    return t, m + float(levels[0]), np.append(f, np.nan)


def otsu(levels: Array, counts: Array) -> float:
    """N. Otsu, "A threshold selection method from gray-level histograms", 1979."""
    return float(levels[_first_best(otsu_criterion(levels, counts)[2][:-1])])


def li(levels: Array, counts: Array) -> float:
    """Least cross-entropy (Li and Tam): from the mean, move to the logarithmic mean of the classes' means."""
    g = levels.astype(np.float64) - float(levels[0])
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
    return float(theta) + float(levels[0])


def yen(levels: Array, counts: Array) -> float:
    """Greatest correlation (Yen, Chang and Chang): the classes' (Σ h)² / Σ h², multiplied."""
    centres, h = _histogram(levels, counts)
    dark = np.cumsum(h) ** 2 / np.cumsum(h * h)
    light = (np.cumsum(h[::-1]) ** 2 / np.cumsum((h * h)[::-1]))[::-1]
    return float(centres[_first_best(dark[:-1] * light[1:])])


def triangle(levels: Array, counts: Array) -> float:
    """The bin farthest below the line from the peak to the end of the longer tail (Zack)."""
    centres, h = _histogram(levels, counts)
    below_white, peak = centres[-2], int(h.argmax())
    if peak < len(h) - 1 - peak:
        centres, h, peak = centres[::-1], h[::-1], len(h) - 1 - peak
    depth = h[peak] * np.arange(peak) - peak * h[:peak]
    return float(min(centres[depth.argmax()], below_white))


def local_statistics(image: Array, window: int) -> tuple[Array, Array]:
    """The mean and the standard deviation of each square window, with the picture mirrored at its frame."""
    cells = np.ones((window, window), dtype=np.bool_)
    mean = window_sum(image, cells, "mirror") / cells.size
    with np.errstate(invalid="ignore"):
        variance = window_sum(np.square(image, dtype=np.float64), cells, "mirror") / cells.size - mean * mean
    return mean, np.sqrt(np.maximum(variance, 0))


def _histogram(levels: Array, counts: Array) -> tuple[Array, Array]:
    """Bin centres and counts with no level left out: a bin to a level up to 16 bits, or else 256 bins."""
    low, high = float(levels[0]), float(levels[-1])
    if levels.dtype.kind != "f" and high - low < 2**16:
        starts, h = binned(levels, counts, low, high, 2**16)
        return starts, h.astype(np.float64)
    starts, h = binned(levels.astype(np.float64), counts, low, high, 256)
    return starts + (high - low) / 512, h.astype(np.float64)


def _first_best(criterion: Array) -> int:
    return int(np.argmax(criterion >= criterion.max() * (1 - 1e-12)))  # rounding must not break a tie

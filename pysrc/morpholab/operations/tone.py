"""Operations on each pixel's value alone."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, Polarity, finite_range, round_half_up
from morpholab.core.messages import note
from morpholab.core.parameters import Choice, GreyOrBinary, Image, Level
from morpholab.core.registry import operation
from morpholab.kernels.histogram import count_levels

# Whole numbers, so that a sum that ends in exactly one half rounds the same way on every machine.
_WEIGHTS = {
    "bt601": (299, 587, 114),
    "bt709": (2126, 7152, 722),
    "mean": (1, 1, 1),
    "red": (1, 0, 0),
    "green": (0, 1, 0),
    "blue": (0, 0, 1),
}


@operation("To grey", family="tone", aliases=("gray", "greyscale", "grayscale", "luminance", "channel"))
def to_grey(
    image: Image,
    *,
    weights: Annotated[
        Literal["bt601", "bt709", "mean", "red", "green", "blue"],
        Choice(
            "Weights",
            {
                "bt601": "0.299 R + 0.587 G + 0.114 B",
                "bt709": "0.2126 R + 0.7152 G + 0.0722 B",
                "mean": "Mean of R, G and B",
                "red": "Red only",
                "green": "Green only",
                "blue": "Blue only",
            },
        ),
    ] = "bt601",
) -> Array:
    """Turn colour into grey by a weighted sum of red, green and blue.

    The depth is kept. A binary picture becomes 0 and 255; a grey one stays as it is.

    >>> to_grey(np.uint8([[[255, 0, 0], [0, 255, 0]]])).tolist()
    [[76, 150]]
    """
    if image.dtype == np.bool_:
        return image * np.uint8(255)
    if image.ndim == 2:
        return image.copy()
    total = np.zeros(image.shape[:2], dtype=np.float64)
    for channel, weight in enumerate(_WEIGHTS[weights]):
        total += image[..., channel] * np.float64(weight)
    total /= sum(_WEIGHTS[weights])
    return (total if image.dtype.kind == "f" else round_half_up(total)).astype(image.dtype)


@operation("Threshold", family="tone", aliases=("binarise", "binarize", "otsu", "auto-threshold", "mask"))
def threshold(
    image: GreyOrBinary,
    method: Annotated[
        Literal["otsu", "manual"], Choice("Method", {"otsu": "Automatic (Otsu)", "manual": "Manual"})
    ] = "otsu",
    *,
    level: Annotated[
        float | None,
        Level("Level", help="Values from here up are light.", when=("method", "manual")),
    ] = None,
    objects: Annotated[Polarity, Choice("Objects are", {"light": "Light", "dark": "Dark"})] = "light",
) -> Array:
    """Split the picture into objects and background at a grey level.

    A pixel is light if f ≥ level (manual), or if f > θ, where θ is Otsu's threshold. Giving `level` chooses
    the manual method; without one it lies midway between the picture's extremes. Undefined pixels are
    background.

    >>> print(grid_text(threshold(np.uint8([[0, 10, 200, 255]]), objects="dark")))
    1100
    """
    if method == "manual":
        if level is None:
            level = sum(finite_range(image)) / 2
        # Integers are compared as integers, which is faster; float32 as float64, lest the level be rounded.
        cut = math.ceil(level) if image.dtype.kind in "ui" else np.float64(level)
        return image >= cut if objects == "light" else image < cut

    levels, counts = count_levels(image)
    if len(levels) < 2:
        note("The picture has only one grey level, so there are no objects.")
        return np.zeros(image.shape, dtype=np.bool_)
    theta = levels[_otsu_index(levels, counts)].item()
    if image.dtype != np.bool_:
        note("Otsu's threshold is {level}: values above it are light.", level=f"{theta:g}")
    return np.asarray(image > theta if objects == "light" else image <= theta)


def _otsu_index(levels: Array, counts: Array) -> int:
    """Which level ends the dark class: the first that maximises t / (N − t) · (m − M)².

    t counts the pixels up to that level and m is their mean; N and M are those of the whole picture.
    N. Otsu, "A threshold selection method from gray-level histograms", 1979.
    """
    t = np.cumsum(counts, dtype=np.float64)
    m = np.cumsum((levels.astype(np.float64) - float(levels[0])) * counts) / t
    criterion = t[:-1] / (t[-1] - t[:-1]) * (m[:-1] - m[-1]) ** 2
    return int(np.argmax(criterion >= criterion.max() * (1 - 1e-12)))  # rounding must not break a tie

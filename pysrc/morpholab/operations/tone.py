"""Operations on each pixel's value alone."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, Polarity, finite_range, full_scale, round_half_up
from morpholab.core.messages import note
from morpholab.core.parameters import Choice, GreyOrBinary, Image, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels import thresholds
from morpholab.kernels.histogram import count_levels

# Whole numbers, so that a sum that ends in exactly one half rounds the same way on every machine.
WEIGHTS = {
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
    for channel, weight in enumerate(WEIGHTS[weights]):
        total += image[..., channel] * np.float64(weight)
    total /= sum(WEIGHTS[weights])
    return (total if image.dtype.kind == "f" else round_half_up(total)).astype(image.dtype)


GLOBAL_METHODS = {
    "otsu": thresholds.otsu,
    "li": thresholds.li,
    "yen": thresholds.yen,
    "triangle": thresholds.triangle,
}
_METHODS = {
    "otsu": "Automatic (Otsu)",
    "manual": "Manual",
    "li": "Automatic (Li)",
    "yen": "Automatic (Yen)",
    "triangle": "Automatic (triangle)",
    "sauvola": "Local (Sauvola)",
    "niblack": "Local (Niblack)",
}
_LOCAL_ONLY = "For the local methods."


@operation(
    "Threshold",
    family="tone",
    aliases=(
        *("binarise", "binarize", "otsu", "auto-threshold", "mask"),
        *("li", "yen", "triangle", "sauvola", "niblack", "adaptive threshold", "uneven light"),
    ),
)
def threshold(
    image: GreyOrBinary,
    method: Annotated[
        Literal["otsu", "manual", "li", "yen", "triangle", "sauvola", "niblack"], Choice("Method", _METHODS)
    ] = "otsu",
    *,
    level: Annotated[
        float | None,
        Level("Level", help="Values from here up are light.", when=("method", "manual")),
    ] = None,
    objects: Annotated[Polarity, Choice("Objects are", {"light": "Light", "dark": "Dark"})] = "light",
    window: Annotated[
        int,
        Number("Window", 2, 1001, whole=True, slider=(3, 101), unit="px", help=_LOCAL_ONLY, advanced=True),
    ] = 25,
    k: Annotated[float, Number("k", -10, 10, slider=(0, 1), help=_LOCAL_ONLY, advanced=True)] = 0.2,
) -> Array:
    """Split the picture into objects and background at a grey level.

    A pixel is light if f ≥ level (manual), or if f > θ, where θ is the method's threshold. Giving `level`
    chooses the manual method; without one it lies midway between the picture's extremes. Undefined pixels are
    background.

    The local methods follow uneven light, by the mean m and the standard deviation s of each pixel's window.
    Niblack's θ is m − k s. Sauvola's, made for dark print, is m (1 + k (s / R − 1)), with R half of white.

    >>> print(grid_text(threshold(np.uint8([[0, 10, 200, 255]]), objects="dark")))
    1100
    """
    theta: float | Array
    if method in ("sauvola", "niblack"):
        m, s = thresholds.local_statistics(image, window)
        theta = m - k * s if method == "niblack" else m * (1 + k * (s / (full_scale(image) / 2) - 1))
        return np.asarray(image > theta if objects == "light" else image <= theta)

    if (window, k) != (25, 0.2):
        note("The window and k have no effect here: they are for the Sauvola and Niblack methods.")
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
    theta = GLOBAL_METHODS[method](levels, counts)
    if image.dtype != np.bool_ and method == "otsu":
        note("Otsu's threshold is {level}: values above it are light.", level=f"{theta:g}")
    elif image.dtype != np.bool_:
        note("The threshold is {level}: values above it are light.", level=f"{theta:g}")
    cut = np.float64(theta) if image.dtype.kind == "f" else math.floor(theta)
    return np.asarray(image > cut if objects == "light" else image <= cut)

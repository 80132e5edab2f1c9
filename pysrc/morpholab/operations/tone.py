"""Operations on each pixel's value alone."""

import math
from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, Polarity, dtype_for, finite_range, full_scale
from morpholab.core.messages import note
from morpholab.core.parameters import Choice, GreyOrBinary, Image, Level, Number
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips
from morpholab.core.unused import Unused
from morpholab.kernels import thresholds
from morpholab.kernels.histogram import count_levels, to_dtype
from morpholab.kernels.points import split_at, weighted_mean
from morpholab.kernels.precision import EPSILON, is_huge, is_one_level, minus, typical_value, unit_of
from morpholab.kernels.strips import filter_by_strips

# Whole numbers, so that a sum that ends in exactly one half rounds the same way on every machine.
WEIGHTS = {
    "bt601": (299, 587, 114),
    "bt709": (2126, 7152, 722),
    "mean": (1, 1, 1),
    "red": (1, 0, 0),
    "green": (0, 1, 0),
    "blue": (0, 0, 1),
}


@operation(
    "To grey",
    family="tone",
    aliases=("gray", "greyscale", "grayscale", "luminance", "channel"),
    unused=(Unused("weights", image=("binary", "grey", "labels")),),
)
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

    The bit depth is kept. A binary picture becomes 0 and 255; a grey one stays as it is.

    >>> ml.to_grey(np.uint8([[[255, 0, 0], [0, 255, 0]]])).tolist()
    [[76, 150]]

    :param weights: 'bt601' is 0.299 R + 0.587 G + 0.114 B, and 'bt709' is 0.2126 R + 0.7152 G + 0.0722 B. The
        others take the mean of the channels, or one channel.
    :returns: The grey picture.
    :see: mix_channels
    """
    if image.dtype == np.bool_:
        return image * np.uint8(255)
    if image.ndim == 2:
        return image.copy()
    return weighted_mean(image, WEIGHTS[weights])


GLOBAL_METHODS: dict[str, Callable[[Array, Array], float]] = {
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
    unused=(Unused("window", "k", method=("manual", *GLOBAL_METHODS)),),
)
def threshold(
    image: GreyOrBinary,
    method: Annotated[
        Literal["otsu", "manual", "li", "yen", "triangle", "sauvola", "niblack"], Choice("Method", _METHODS)
    ] = "otsu",
    *,
    level: Annotated[
        float | None,
        Level("Level", help="Values at or above this level are light.", when=("method", "manual")),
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
    chooses the manual method. The default level is halfway between the darkest and the lightest value.
    Undefined pixels are background.

    The local methods adapt to uneven lighting. They use the mean m and the standard deviation s of each
    pixel's window. Niblack's θ is m − k s. Sauvola's, made for dark print, is m (1 + k (s / R − 1)), with R
    half of white.

    >>> print(ml.grid_text(ml.threshold(np.uint8([[0, 10, 200, 255]]), objects="dark")))
    1100

    :param method: 'manual' uses `level`. 'otsu', 'li', 'yen' and 'triangle' compute one threshold from the
        histogram. 'sauvola' and 'niblack' compute a threshold for each pixel from its window.
    :param level: Values at or above this level are light.
    :param objects: Whether the objects are the light pixels or the dark pixels.
    :param window: The side of the window for the local methods, in pixels.
    :param k: The weight of the standard deviation in the local methods.
    :returns: A binary picture, True on the objects.
    :see: threshold_criterion
    """
    if method in ("sauvola", "niblack"):
        return _local_threshold(image, method, objects, window, k)
    if method == "manual":
        level = middle_level(image) if level is None else level
        # Integers are compared as integers, which is faster; float32 as float64, to keep the level exact.
        cut = math.ceil(level) if image.dtype.kind in "ui" else np.float64(level)
        return split_at(image, cut, objects == "light")

    levels, counts = count_levels(image)
    if len(levels) < 2 or is_one_level(levels[0], levels[-1]):
        note("The picture has only one grey level, so there are no objects.")
        return np.zeros(image.shape, dtype=np.bool_)
    theta = GLOBAL_METHODS[method](levels, counts)
    if image.dtype != np.bool_ and method == "otsu":
        note("Otsu's threshold is {level}: values above it are light.", level=level_text(theta))
    elif image.dtype != np.bool_:
        note("The threshold is {level}: values above it are light.", level=level_text(theta))
    if image.dtype.kind == "f":
        return np.asarray(image > np.float64(theta) if objects == "light" else image <= np.float64(theta))
    return split_at(image, math.floor(theta) + 1, objects == "light")


def level_text(level: float) -> str:
    return str(level) if isinstance(level, int) else f"{level:g}"


def _local_threshold(image: Array, method: str, objects: Polarity, window: int, k: float) -> Array:
    """f, m and θ are measured from a typical value, so that a large constant costs no precision."""
    centre, unit = typical_value(image), unit_of(image)
    half_white = full_scale(image) / 2 if method == "sauvola" else 0

    def decided(f: Array, sums: Array, squares: Array) -> Array:
        m, s, noise = thresholds.local_statistics(sums, squares, window)
        theta = (
            m - k * s
            if method == "niblack"
            else m + (m + float(centre) / unit) * k * (s * (unit / half_white) - 1)
        )
        theta += noise
        if image.dtype.kind == "f":  # its pixels are themselves rounded
            theta += 2 * EPSILON * abs(float(centre)) / unit
        return np.asarray(f > theta if objects == "light" else f <= theta)

    def split(part: Array) -> Array:
        f = minus(part, centre)
        f /= unit
        return by_strips(decided, f, *thresholds.window_sums(f, window))

    with np.errstate(invalid="ignore", over="ignore"):
        return filter_by_strips(split, image, window // 2, cells=2**16)


def middle_level(image: Array) -> float:
    """Halfway between the darkest and the lightest value."""
    return (int(image.min()) + int(image.max()) + 1) // 2 if is_huge(image) else sum(finite_range(image)) / 2


@operation("Threshold to two levels", family="tone")
def threshold_min_max(
    image: GreyOrBinary,
    level: Annotated[
        float | None, Level("Level", help="Empty: halfway between the darkest and lightest value.")
    ] = None,
    minimum: Annotated[float, Level("Min")] = 0,
    maximum: Annotated[float | None, Level("Max", help="Empty: white.")] = None,
) -> Array:
    """Set the pixels at or above a level to Max, and all others to Min.

    The result is a grey picture. Min = 0 and Max = 1 give the same values as the manual threshold.

    >>> ml.threshold_min_max(np.uint8([[1, 4, 7]]), 4, 2, 8).tolist()
    [[2, 8, 8]]

    :param level: The threshold θ. If None, it is halfway between the darkest and the lightest value.
    :param minimum: The new value of the pixels below the level, and of undefined pixels.
    :param maximum: The new value of the pixels at or above the level. If None, it is white.
    :returns: A grey picture. It has the input's dtype if that can hold both values.
    :see: threshold, grey_transform
    """
    values = (minimum, full_scale(image) if maximum is None else maximum)
    dtype = dtype_for(
        np.dtype(np.uint8) if image.dtype == np.bool_ else image.dtype, min(values), max(values)
    )
    if dtype.kind != "f" and any(value % 1 for value in values):
        dtype = np.dtype(np.float64)
    low, high = to_dtype(np.array(values, dtype=np.float64), dtype)
    return np.asarray(np.where(threshold(image, "manual", level=level), high, low))

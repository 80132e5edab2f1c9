"""Canny's edge detector."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, finite_range
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, GreyOrBinary, Level, Number
from morpholab.core.registry import operation
from morpholab.core.unused import Unused
from morpholab.kernels.components import containing
from morpholab.kernels.linear import gaussian_weights, separable
from morpholab.kernels.points import split_at
from morpholab.kernels.precision import centred
from morpholab.kernels.ridges import NOISE, STRONG, WEAK, ridge_classes
from morpholab.kernels.strips import filter_by_strips
from morpholab.operations.edges import sobel


@operation(
    "Canny",
    family="edges",
    aliases=("edges", "hysteresis", "non-maximum suppression"),
    unused=(Unused("low", "high", stage=("gradient", "ridges")),),
)
def canny(
    image: GreyOrBinary,
    sigma: Annotated[float, Number("σ", 0, 125, slider=(0, 10), unit="px", help="0: no smoothing.")] = 1.4,
    *,
    low: Annotated[float | None, Level("Weak edges from", 0, help="Empty: half the strong level.")] = None,
    high: Annotated[
        float | None,
        Level("Strong edges from", 0, help="Empty: twice the weak level, or a fifth of the picture's range."),
    ] = None,
    stage: Annotated[
        Literal["edges", "gradient", "ridges", "classes"],
        Choice(
            "Show",
            {
                "gradient": "1. Gradient of the smoothed picture",
                "ridges": "2. Its ridges",
                "classes": "3. Weak (grey) and strong (white)",
                "edges": "4. Edges",
            },
        ),
    ] = "edges",
) -> Array:
    """Find thin, connected edges on the gradient's ridges. Weak edges are kept if they join strong ones.

    The levels apply to Sobel's magnitude, which is not normalised.

    Reference: J. Canny, "A computational approach to edge detection", 1986.

    >>> print(ml.grid_text(ml.canny(np.uint8([[0, 0, 0, 50, 100, 100, 100]] * 2))))
    0001000
    0001000

    :param sigma: The standard deviation of the Gaussian blur, in pixels. With 0 there is no blur.
    :param low: The gradient magnitude that a weak edge needs. If None, half of `high`.
    :param high: The gradient magnitude that a strong edge needs. If None, twice `low`. If both are None, a
        fifth of the picture's range of values.
    :param stage: The stage to return: the 'gradient' magnitude, its 'ridges' after non-maximum suppression,
        the 'classes' weak (128) and strong (255), or the final 'edges'.
    :returns: A binary edge map, or a grey picture for the earlier stages.
    :see: sobel, prewitt, roberts
    """
    weak_from, strong_from = edge_levels(image, low, high)

    def staged(part: Array) -> Array:
        f = smoothed(part, sigma)
        if stage == "gradient":
            return sobel(f)
        if stage == "ridges":
            return np.where(ridge_classes(f, 0, 0), sobel(f), 0.0)
        return ridge_classes(f, weak_from * (1 - NOISE), strong_from * (1 - NOISE))

    result = filter_by_strips(staged, centred(image), math.ceil(4 * sigma) + 2)
    if stage in ("classes", "edges"):
        note(
            "Edges are weak from {low} and strong from {high}.", low=f"{weak_from:g}", high=f"{strong_from:g}"
        )
    if stage != "edges":
        return result
    return containing(split_at(result, WEAK, True), split_at(result, STRONG, True), 8)


def edge_levels(image: Array, low: float | None, high: float | None) -> tuple[float, float]:
    """The weak and the strong level, with those left empty filled in."""
    if high is None:
        darkest, lightest = finite_range(centred(image))
        high = (lightest - darkest) / 5 if low is None else 2 * low
    low = high / 2 if low is None else low
    if low > high:
        raise MorpholabError(
            "The weak level {low} is above the strong level {high}. Swap them.",
            low=f"{low:g}",
            high=f"{high:g}",
        )
    return low, high


def smoothed(image: Array, sigma: float) -> Array:
    if not sigma:
        return image
    weights = gaussian_weights(max(sigma, 0.01))
    return separable(image, weights, weights, "replicate")

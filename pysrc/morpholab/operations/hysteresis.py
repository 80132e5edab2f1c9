"""Canny's edge detector."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, finite_range
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, GreyOrBinary, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels.components import containing
from morpholab.kernels.linear import gaussian_weights, separable
from morpholab.operations.edges import gradient_magnitude, sobel


@operation(
    "Canny", family="edges", aliases=("edges", "hysteresis", "non-maximum suppression"), needs=("scipy",)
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
    """Find thin, connected edges: the gradient's ridges, weak ones only where they join strong ones.

    The levels apply to Sobel's magnitude, which is not normalised.
    J. Canny, "A computational approach to edge detection", 1986.

    >>> print(grid_text(canny(np.uint8([[0, 0, 0, 50, 100, 100, 100]] * 2))))
    0001000
    0001000
    """
    low, high = edge_levels(image, low, high)
    image = smoothed(image, sigma)
    gx, gy = sobel(image, output="x"), sobel(image, output="y")
    magnitude = gradient_magnitude(gx, gy)
    if stage == "gradient":
        return magnitude
    if stage == "ridges":
        return np.where(_ridges(magnitude, gx, gy, 0), magnitude, 0.0)
    weak = _ridges(magnitude, gx, gy, low)
    strong = weak & (magnitude >= high)
    note("Edges are weak from {low} and strong from {high}.", low=f"{low:g}", high=f"{high:g}")
    return (
        weak * np.uint8(128) + strong * np.uint8(127) if stage == "classes" else containing(weak, strong, 8)
    )


def edge_levels(image: Array, low: float | None, high: float | None) -> tuple[float, float]:
    """The weak and the strong level, with those left empty filled in."""
    if high is None:
        darkest, lightest = finite_range(image)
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
    bell = gaussian_weights(max(sigma, 0.01))
    return separable(image, bell, bell, "replicate")


def _ridges(magnitude: Array, gx: Array, gy: Array, low: float) -> Array:
    """Where the magnitude reaches `low`, and tops its values one pixel up and down the gradient.

    Those lie between a side neighbour and a corner neighbour, and are interpolated. Of two equal pixels the
    darker is taken, so that a sharp step gives one line.
    """
    dust = 1e-9
    rows, columns = np.nonzero((magnitude >= max(low, dust)) & np.isfinite(magnitude))
    around, pitch = np.pad(magnitude, 1).ravel(), magnitude.shape[1] + 2
    at, x, y = (rows + 1) * pitch + columns + 1, gx[rows, columns], gy[rows, columns]
    across, down = np.where(x < 0, -1, 1), np.where(y < 0, -pitch, pitch)
    x, y = np.abs(x), np.abs(y)
    side, corner, share = np.where(x >= y, across, down), across + down, np.minimum(x, y) / np.maximum(x, y)
    with np.errstate(invalid="ignore"):
        ahead = around[at + side] * (1 - share) + around[at + corner] * share
        behind = around[at - side] * (1 - share) + around[at - corner] * share
    ridges = np.zeros(magnitude.shape, dtype=np.bool_)
    ridges[rows, columns] = (around[at] >= ahead - dust) & (around[at] > behind + dust)
    return ridges

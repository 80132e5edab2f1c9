"""Edges from second derivatives, and sharpening."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Grey, GreyOrBinary, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels.linear import correlate, gaussian_weights, separable
from morpholab.operations.windows import Anchor, Clip, Extension, GreyOrColour, White, clipped, sigma

MASKS = {
    "n4": [[0, 1, 0], [1, -4, 1], [0, 1, 0]],
    "n8": [[1, 1, 1], [1, -8, 1], [1, 1, 1]],
    "p4": [[0, -1, 0], [-1, 4, -1], [0, -1, 0]],
    "p8": [[-1, -1, -1], [-1, 8, -1], [-1, -1, -1]],
    "diagonal": [[1, -2, 1], [-2, 4, -2], [1, -2, 1]],
}
_LABELS = {name: " / ".join(" ".join(map(str, row)) for row in rows) for name, rows in MASKS.items()}
Mask = Annotated[Literal["n4", "n8", "p4", "p8", "diagonal"], Choice("Mask", _LABELS)]

ZERO = 1e-9
"""A response nearer to 0 than this is rounding error."""


@operation("Laplacian", family="edges", aliases=("laplace", "second derivative", "high-pass"))
def laplacian(
    image: GreyOrBinary, mask: Mask = "n4", *, anchor: Anchor = "centre", border: Extension = "replicate"
) -> Array:
    """Take the second derivative, which changes sign across an edge.

    >>> laplacian(np.uint8([[1, 1, 5, 5]])).tolist()
    [[0.0, 4.0, -4.0, 0.0]]
    """
    return correlate(image, np.array(MASKS[mask]), border, anchor)


@operation("Sharpen", family="edges", aliases=("laplacian-sharpen", "unsharp", "enhance"))
def sharpen(
    image: GreyOrColour,
    mask: Mask = "n4",
    *,
    amount: Annotated[float, Number("Amount", 0, 1000, slider=(0, 3))] = 1,
    clip: Clip = True,
    white: White = None,
    border: Extension = "replicate",
) -> Array:
    """Steepen edges by adding the Laplacian, with the sign that raises a peak.

    >>> sharpen(np.uint8([[3, 3, 7, 7]]), clip=False).tolist()
    [[3.0, -1.0, 11.0, 7.0]]
    """
    weights = np.array(MASKS[mask], dtype=np.float64)
    weights *= amount * np.sign(weights[1, 1])
    weights[1, 1] += 1
    values = correlate(image, weights, border)
    return clipped(values, image, white) if clip else values


@operation("Laplacian of Gaussian", family="edges", aliases=("log", "marr-hildreth", "mexican hat"))
def laplacian_of_gaussian(
    image: GreyOrBinary, sigma: Annotated[float, sigma()] = 1.4, *, border: Extension = "replicate"
) -> Array:
    """Smooth and take the second derivative in one mask; its zero crossings are the edges.

    The mask is g · (r² + c² − 2σ²) / σ⁴, less its mean so that a flat area gives 0.

    >>> np.sign(laplacian_of_gaussian(np.uint8([[0, 0, 9, 9]]))).tolist()
    [[1.0, 1.0, -1.0, -1.0]]
    """
    bell = gaussian_weights(sigma)
    x, variance, ones = np.arange(len(bell)) - len(bell) // 2, sigma * sigma, np.ones_like(bell)
    bend = bell * (x * x - variance) / (variance * variance)
    mean = 2 * math.fsum(bend) / len(bell) ** 2
    # The mask is a sum of three outer products, each far cheaper than the whole.
    response = separable(image, bend, bell, border)
    with np.errstate(invalid="ignore"):
        response += separable(image, bell, bend, border)
        response -= separable(image, ones, mean * ones, border)
    return _without_dust(response)


@operation("Difference of Gaussians", family="edges", aliases=("dog", "band-pass", "marr-hildreth"))
def difference_of_gaussians(
    image: GreyOrBinary,
    sigma1: Annotated[float, sigma("First σ")] = 1,
    sigma2: Annotated[float | None, sigma("Second σ", "Empty: 1.6 times the first.")] = None,
    *,
    border: Extension = "replicate",
) -> Array:
    """Subtract a wider blur from a narrower one, which is close to the negative Laplacian of Gaussian.

    >>> np.sign(difference_of_gaussians(np.uint8([[0, 0, 9, 9]]))).tolist()
    [[-1.0, -1.0, 1.0, 1.0]]
    """
    if sigma1 == sigma2:
        raise MorpholabError(
            "The two σ are equal, so the difference is 0 everywhere. Make the second larger."
        )
    first, second = gaussian_weights(sigma1), gaussian_weights(sigma2 or 1.6 * sigma1)
    with np.errstate(invalid="ignore"):
        return _without_dust(
            separable(image, first, first, border) - separable(image, second, second, border)
        )


def _without_dust(response: Array) -> Array:
    """A flat area should read 0, not 10⁻¹⁴ of either sign."""
    return np.where(np.abs(response) < ZERO, 0.0, response)


@operation("Zero crossings", family="edges", aliases=("zero-crossing", "marr-hildreth", "edges"))
def zero_crossings(
    image: Grey,
    threshold: Annotated[float, Level("Least jump", 0, help="The two sides must differ by more.")] = 0,
) -> Array:
    """Mark thin edges where a signed picture, such as a Laplacian, changes sign.

    Of two side neighbours with opposite signs the one nearer to 0 is marked, on a tie the positive one. So is
    a 0 that lies between two such pixels.

    >>> print(grid_text(zero_crossings(np.array([[3.0, -1, -4, 0, 4, 2, -2]]))))
    0101010
    """
    values, edges = _without_dust(image.astype(np.float64)), np.zeros(image.shape, dtype=np.bool_)
    if not (values < 0).any():
        note("No value is negative, so nothing crosses 0. Add a Laplacian step before this one.")

    def crosses(a: Array, b: Array) -> Array:
        return np.asarray((a * b < 0) & (np.abs(a - b) > threshold))

    with np.errstate(invalid="ignore", over="ignore"):
        for v, marks in ((values, edges), (values.T, edges.T)):
            a, b = v[:-1], v[1:]
            crossing, positive_is_nearer = crosses(a, b), a + b < ZERO
            marks[:-1] |= crossing & (positive_is_nearer == (a > 0))
            marks[1:] |= crossing & (positive_is_nearer == (b > 0))
            marks[1:-1] |= (v[1:-1] == 0) & crosses(v[:-2], v[2:])
    return edges

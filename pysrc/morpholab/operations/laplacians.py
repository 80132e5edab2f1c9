"""Edges from second derivatives, and sharpening."""

import math
from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Grey, GreyOrBinary, Level, Number
from morpholab.core.registry import operation
from morpholab.core.unused import Unused
from morpholab.kernels.linear import correlate, gaussian_weights, separable, without_noise
from morpholab.kernels.precision import centred, is_huge, plus
from morpholab.kernels.strips import filter_by_strips
from morpholab.operations.windows import Anchor, Clip, Extension, GreyOrColour, White, clipped, sigma

MASKS = {
    "n4": [[0, 1, 0], [1, -4, 1], [0, 1, 0]],
    "n8": [[1, 1, 1], [1, -8, 1], [1, 1, 1]],
    "p4": [[0, -1, 0], [-1, 4, -1], [0, -1, 0]],
    "p8": [[-1, -1, -1], [-1, 8, -1], [-1, -1, -1]],
    "diagonal": [[1, -2, 1], [-2, 4, -2], [1, -2, 1]],
}
_LABELS = {name: " / ".join(" ".join(map(str, row)) for row in rows) for name, rows in MASKS.items()}
Mask = Annotated[
    Literal["n4", "n8", "p4", "p8", "diagonal"],
    Choice(
        "Mask",
        _LABELS,
        doc="The 3 × 3 mask. 'n4' and 'n8' use 4 or 8 neighbours and have a negative centre. 'p4' and 'p8' "
        "have a positive centre. 'diagonal' is 1 -2 1 / -2 4 -2 / 1 -2 1.",
    ),
]

_ZERO = 1e-11
"""In a signed picture, anything below this fraction of a value is that value's rounding noise."""


@operation("Laplacian", family="edges", aliases=("laplace", "second derivative", "high-pass"))
def laplacian(
    image: GreyOrBinary, mask: Mask = "n4", *, anchor: Anchor = "centre", border: Extension = "replicate"
) -> Array:
    """Take the second derivative, which changes sign across an edge.

    >>> ml.laplacian(np.uint8([[1, 1, 5, 5]])).tolist()
    [[0.0, 4.0, -4.0, 0.0]]

    :returns: The signed second derivative, as float64.
    :see: laplacian_of_gaussian, difference_of_gaussians, zero_crossings
    """
    weights = np.array(MASKS[mask])
    return filter_by_strips(lambda f: correlate(f, weights, border, anchor), image, 2, border)


@operation(
    "Sharpen",
    family="edges",
    aliases=("laplacian-sharpen", "unsharp", "enhance"),
    unused=(Unused("white", clip=False),),
)
def sharpen(
    image: GreyOrColour,
    mask: Mask = "n4",
    *,
    amount: Annotated[float, Number("Amount", 0, 1000, slider=(0, 3))] = 1,
    clip: Clip = True,
    white: White = None,
    border: Extension = "replicate",
) -> Array:
    """Sharpen edges by adding the Laplacian, with the sign that makes peaks higher.

    >>> ml.sharpen(np.uint8([[3, 3, 7, 7]]), clip=False).tolist()
    [[3.0, -1.0, 11.0, 7.0]]

    :param amount: The factor by which the Laplacian is multiplied. A larger factor sharpens more.
    :returns: The sharpened picture. It is float64 if `clip` is False.
    :see: toggle_contrast, laplacian
    """
    weights, factor = np.array(MASKS[mask]), amount * np.sign(MASKS[mask][1][1])
    whole = weights * factor + np.pad([[1.0]], 1)
    if not clip:
        return correlate(image, whole, border)

    def sharpened(f: Array) -> Array:
        return plus(f, factor * correlate(f, weights, border)) if is_huge(f) else correlate(f, whole, border)

    return clipped(image, sharpened, white, 1, border)


@operation("Laplacian of Gaussian", family="edges", aliases=("log", "marr-hildreth", "mexican hat"))
def laplacian_of_gaussian(
    image: GreyOrBinary, sigma: Annotated[float, sigma()] = 1.4, *, border: Extension = "replicate"
) -> Array:
    """Smooth and take the second derivative in one mask; its zero crossings are the edges.

    The mask is g · (r² + c² − 2σ²) / σ⁴. Its mean is subtracted, so that a flat area gives 0.

    >>> np.sign(ml.laplacian_of_gaussian(np.uint8([[0, 0, 9, 9]]))).tolist()
    [[1.0, 1.0, -1.0, -1.0]]

    :param sigma: The standard deviation of the Gaussian, in pixels.
    :returns: The signed response, as float64.
    :see: laplacian, difference_of_gaussians, zero_crossings
    """
    bell = gaussian_weights(sigma)
    x, variance, ones = np.arange(len(bell)) - len(bell) // 2, sigma * sigma, np.ones_like(bell)
    second_derivative = bell * (x * x - variance) / (variance * variance)
    mean = 2 * math.fsum(second_derivative) / len(bell) ** 2

    def response(f: Array, border: Extension) -> Array:
        # The mask is a sum of three outer products, each far cheaper than the whole.
        sums = separable(f, second_derivative, bell, border)
        sums += separable(f, bell, second_derivative, border)
        sums -= separable(f, ones, mean * ones, border)
        return sums

    return _zero_sum_response(
        image, response, np.abs(second_derivative) * sigma + bell / sigma + math.sqrt(abs(mean)), border
    )


@operation("Difference of Gaussians", family="edges", aliases=("dog", "band-pass", "marr-hildreth"))
def difference_of_gaussians(
    image: GreyOrBinary,
    sigma1: Annotated[float, sigma("First σ")] = 1,
    sigma2: Annotated[float | None, sigma("Second σ", "Empty: 1.6 times the first.")] = None,
    *,
    border: Extension = "replicate",
) -> Array:
    """Subtract a wider blur from a narrower one, which is close to the negative Laplacian of Gaussian.

    >>> np.sign(ml.difference_of_gaussians(np.uint8([[0, 0, 9, 9]]))).tolist()
    [[-1.0, -1.0, 1.0, 1.0]]

    :param sigma1: The standard deviation of the first Gaussian, in pixels.
    :param sigma2: The standard deviation of the second Gaussian, in pixels. If None, 1.6 times `sigma1`.
    :returns: The first blur minus the second blur, as float64.
    :see: laplacian, laplacian_of_gaussian, zero_crossings
    """
    if sigma1 == sigma2:
        raise MorpholabError(
            "The two σ are equal, so the difference is 0 everywhere. Make the second larger."
        )
    first, second = gaussian_weights(sigma1), gaussian_weights(sigma2 or 1.6 * sigma1)

    def response(f: Array, border: Extension) -> Array:
        return np.asarray(separable(f, first, first, border) - separable(f, second, second, border))

    narrow, wide = sorted((first, second), key=len)
    return _zero_sum_response(image, response, wide + np.pad(narrow, (len(wide) - len(narrow)) // 2), border)


def _zero_sum_response(
    image: Array, response: Callable[[Array, Extension], Array], envelope: Array, border: Extension
) -> Array:
    """The response to a mask that sums to 0, which is exactly 0 in a flat area."""
    reach = len(envelope) // 2
    if border == "zero" and is_huge(image):
        return _zero_sum_response(np.pad(image, reach), response, envelope, "replicate")[
            reach:-reach, reach:-reach
        ]
    with np.errstate(invalid="ignore"):
        return filter_by_strips(
            lambda f: without_noise(response(f, border), f, envelope, border),
            centred(image),
            reach,
            border,
        )


def noise_floor(signed: Array) -> float:
    """What is rounding noise in a picture that subtraction made, judging by its greatest value."""
    if signed.dtype.kind != "f":
        return 0
    sizes = np.abs(signed[np.isfinite(signed) & (signed != 0)], dtype=np.float64)
    if not sizes.size:
        return 0
    # Noise is about 10⁻¹⁶ of what made it. So a value far above even that ratio is a marker for missing data.
    usual = float(np.median(sizes[:: sizes.size // 4096 + 1]))
    return _ZERO * float(sizes.max(where=sizes <= 1e20 * usual, initial=0))


@operation("Zero crossings", family="edges", aliases=("zero-crossing", "marr-hildreth", "edges"))
def zero_crossings(
    image: Grey,
    threshold: Annotated[
        float, Level("Minimum jump", 0, help="The two sides must differ by more than this.")
    ] = 0,
) -> Array:
    """Mark thin edges where a signed picture, such as a Laplacian, changes sign.

    When two side neighbours have opposite signs, the one nearer to 0 is marked. In a tie, the positive one is
    marked. A 0 between two such pixels is also marked.

    >>> print(ml.grid_text(ml.zero_crossings(np.array([[3.0, -1, -4, 0, 4, 2, -2]]))))
    0101010

    :param image: A picture with positive and negative values, such as the result of `laplacian`.
    :param threshold: The values on the two sides of a crossing must differ by more than this.
    :returns: A binary edge map.
    :see: laplacian, laplacian_of_gaussian, difference_of_gaussians
    """
    floor = noise_floor(image)
    if not (image < -np.float64(floor)).any():
        note("No value is negative, so nothing crosses 0. Add a Laplacian step before this one.")

    def crosses(a: Array, b: Array) -> Array:
        return np.asarray(((a < 0) & (b > 0) | (a > 0) & (b < 0)) & (np.abs(a - b) > threshold))

    def marked(f: Array) -> Array:
        values, edges = f.astype(np.float64), np.zeros(f.shape, dtype=np.bool_)
        values[np.abs(values) < floor] = 0
        for v, marks in ((values, edges), (values.T, edges.T)):
            a, b = v[:-1], v[1:]
            crossing, positive_is_nearer = crosses(a, b), a + b <= floor
            marks[:-1] |= crossing & (positive_is_nearer == (a > 0))
            marks[1:] |= crossing & (positive_is_nearer == (b > 0))
            marks[1:-1] |= (v[1:-1] == 0) & crosses(v[:-2], v[2:])
        return edges

    with np.errstate(invalid="ignore", over="ignore"):
        return filter_by_strips(marked, image, 1)

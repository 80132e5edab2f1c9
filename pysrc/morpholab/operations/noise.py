"""Making noise, and measuring how much of it is left."""

import math
from collections.abc import Callable
from typing import Annotated

import numpy as np

from morpholab.core.images import (
    Array,
    check_alike,
    dtype_for,
    finite_range,
    full_scale,
    round_half_up,
)
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Image, Level, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips, strips
from morpholab.core.table import Table
from morpholab.kernels.arithmetic import scalar_like
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.precision import minus, plus, unit_of
from morpholab.operations.windows import GreyOrColour, White, white_of

Seed = Annotated[
    int,
    Number(
        "Seed",
        0,
        2**32 - 1,
        whole=True,
        slider=(0, 20),
        help="The same seed gives the same noise.",
        doc="The seed of the random numbers. The same seed gives the same noise.",
    ),
]


@operation("Salt-and-pepper noise", family="noise", aliases=("noise-models", "impulse noise", "add noise"))
def salt_and_pepper(
    image: Image,
    density: Annotated[
        float, Number("Density", 0, 1, help="The probability that a pixel becomes black or white.")
    ] = 0.05,
    *,
    seed: Seed = 0,
) -> Array:
    """Set pixels at random to black or to white, with equal probability.

    >>> np.unique(ml.salt_and_pepper(np.full((9, 9), 90, np.uint8), 0.5)).tolist()
    [0, 90, 255]

    :param density: The probability that a pixel is set to black or white.
    :returns: The noisy picture.
    :see: additive_noise, multiplicative_noise, compare
    """
    generator, white = np.random.default_rng(seed), scalar_like(full_scale(image), image)
    noisy = image.astype(np.result_type(image, white))
    for rows in strips(*image.shape[:2]):
        draws = generator.random(noisy[rows].shape[:2])
        noisy[rows][draws < density] = white
        noisy[rows][draws < density / 2] = 0
    return noisy


def _in_image_dtype(image: Array, noisy: Callable[[Array], Array]) -> Array:
    """A signed type that is too narrow for its white is widened if the noise leaves it."""
    if image.dtype not in (np.int8, np.int16):
        return by_strips(lambda f: to_dtype(noisy(f), f.dtype), image)
    values = by_strips(lambda f: round_half_up(noisy(f)), image)
    return values.astype(dtype_for(image.dtype, *finite_range(values)), copy=False)


@operation("Additive noise", family="noise", aliases=("noise-models", "gaussian noise", "add noise"))
def additive_noise(
    image: GreyOrColour,
    sigma: Annotated[float | None, Level("σ", 0, help="In grey levels. Empty: 4% of white.")] = None,
    *,
    seed: Seed = 0,
) -> Array:
    """Add Gaussian noise of mean 0, as a sensor does: Y = X + n.

    An integer picture is rounded and clipped to its range.

    >>> round(float(ml.additive_noise(np.zeros((99, 99)), 5).std()))
    5

    :param sigma: The standard deviation of the noise, in grey levels. If None, 4% of white.
    :returns: The noisy picture.
    :see: salt_and_pepper, multiplicative_noise, compare
    """
    spread = 0.04 * full_scale(image) if sigma is None else sigma
    normal = np.random.default_rng(seed).standard_normal
    return _in_image_dtype(image, lambda f: plus(f, spread * normal(f.shape)))


@operation("Multiplicative noise", family="noise", aliases=("noise-models", "speckle", "add noise"))
def multiplicative_noise(
    image: GreyOrColour, sigma: Annotated[float, Number("σ", 0, 100, slider=(0, 1))] = 0.1, *, seed: Seed = 0
) -> Array:
    """Multiply by Gaussian noise of mean 1, so that light areas get the most noise: Y = X · n.

    >>> round(float(ml.multiplicative_noise(np.full((99, 99), 200.0), 0.1).std()))
    20

    :param sigma: The standard deviation of the factor n.
    :returns: The noisy picture.
    :see: salt_and_pepper, additive_noise, compare
    """
    normal = np.random.default_rng(seed).standard_normal
    return _in_image_dtype(image, lambda f: f * (1 + sigma * normal(f.shape)))


@operation("Compare", family="noise", aliases=("mse", "psnr", "error", "quality", "differing pixels"))
def compare(
    image: Annotated[Array, Picture("Picture", start="latest")],
    other: Annotated[Array, Picture("Reference", start="original")],
    *,
    white: White = None,
) -> Table:
    """Measure how far a picture is from another: mean squared error, PSNR and differing pixels.

    PSNR = 10 log₁₀(white² / MSE), with the reference's white. Pixels that are undefined in either picture are
    left out.

    >>> ml.compare(np.uint8([[0, 255]]), np.uint8([[255, 255]]))["psnr"].round(2).tolist()
    [3.01]

    :param image: The picture to assess.
    :param other: The reference picture, of the same size and kind.
    :returns: One row, with the columns "mse", "psnr" (in dB), "differing" and "largest" (difference).
    :see: salt_and_pepper, additive_noise, multiplicative_noise
    """
    check_alike(image, other)
    unit = max(unit_of(image), unit_of(other))
    squares, worst, values, differing, undefined = 0.0, 0.0, 0, 0, 0
    for rows in strips(*image.shape[:2]):
        errors = np.abs(minus(image[rows], other[rows])).reshape(-1, image[0, 0].size)
        if not (defined := np.isfinite(errors)).all():
            errors = errors[defined.all(axis=1)]
            undefined += len(defined) - len(errors)
        squares, worst = squares + float(np.square(errors / unit).sum()), max(worst, errors.max(initial=0))
        values, differing = values + errors.size, differing + int(np.count_nonzero(errors.any(axis=1)))
    if not values:
        raise MorpholabError("No pixel is defined in both pictures. Choose another border rule for them.")
    if undefined:
        note("Undefined pixels left out: {count}.", count=undefined)
    if not squares:
        note("The pictures are equal, so the PSNR is infinite.")
    mse, top = squares / values * unit * unit, white_of(other, white)
    psnr = 20 * math.log10(top / unit) - 10 * math.log10(squares / values) if squares else math.inf
    return Table.of(
        ("mse", "Mean squared error", np.array([mse])),
        ("psnr", "PSNR, dB", np.array([psnr])),
        ("differing", "Differing pixels", np.array([differing], dtype=np.int64)),
        ("largest", "Largest difference", np.array([worst])),
    )

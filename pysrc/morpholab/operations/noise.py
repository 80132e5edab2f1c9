"""Making noise, and measuring how much of it is left."""

import math
from typing import Annotated

import numpy as np

from morpholab.core.images import Array, check_alike, full_scale
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Image, Level, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.table import Table
from morpholab.kernels.arithmetic import scalar_like
from morpholab.kernels.histogram import at_depth
from morpholab.operations.windows import GreyOrColour, White

Seed = Annotated[
    int, Number("Seed", 0, 2**32 - 1, whole=True, slider=(0, 20), help="The same seed gives the same noise.")
]


@operation("Salt-and-pepper noise", family="noise", aliases=("noise-models", "impulse noise", "add noise"))
def salt_and_pepper(
    image: Image,
    density: Annotated[float, Number("Density", 0, 1, help="The chance that a pixel is hit.")] = 0.05,
    *,
    seed: Seed = 0,
) -> Array:
    """Set pixels at random to black or to white, each as often as the other.

    >>> np.unique(salt_and_pepper(np.full((9, 9), 90, np.uint8), 0.5)).tolist()
    [0, 90, 255]
    """
    luck = np.random.default_rng(seed).random(image.shape[:2])
    white = scalar_like(full_scale(image), image)
    noisy = image.astype(np.result_type(image, white))
    noisy[luck < density] = white
    noisy[luck < density / 2] = 0
    return noisy


@operation("Additive noise", family="noise", aliases=("noise-models", "gaussian noise", "add noise"))
def additive_noise(
    image: GreyOrColour,
    sigma: Annotated[float | None, Level("σ", 0, help="In grey levels. Empty: 4% of white.")] = None,
    *,
    seed: Seed = 0,
) -> Array:
    """Add Gaussian noise of mean 0, as a sensor does: Y = X + n.

    An integer picture is rounded and held to its range.

    >>> round(float(additive_noise(np.zeros((99, 99)), 5).std()))
    5
    """
    sigma = 0.04 * full_scale(image) if sigma is None else sigma
    return at_depth(image + sigma * np.random.default_rng(seed).standard_normal(image.shape), image.dtype)


@operation("Multiplicative noise", family="noise", aliases=("noise-models", "speckle", "add noise"))
def multiplicative_noise(
    image: GreyOrColour, sigma: Annotated[float, Number("σ", 0, 100, slider=(0, 1))] = 0.1, *, seed: Seed = 0
) -> Array:
    """Multiply by Gaussian noise of mean 1, so that light areas suffer most: Y = X · n.

    >>> round(float(multiplicative_noise(np.full((99, 99), 200.0), 0.1).std()))
    20
    """
    factors = 1 + sigma * np.random.default_rng(seed).standard_normal(image.shape)
    return at_depth(image * factors, image.dtype)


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

    >>> compare(np.uint8([[0, 255]]), np.uint8([[255, 255]]))["psnr"].round(2).tolist()
    [3.01]
    """
    check_alike(image, other)
    with np.errstate(invalid="ignore"):
        errors = np.abs(np.subtract(image, other, dtype=np.float64)).reshape(-1, image[0, 0].size)
    if not (defined := np.isfinite(errors)).all():
        errors = errors[defined.all(axis=1)]
        if not errors.size:
            raise MorpholabError("No pixel is defined in both pictures. Choose another border rule for them.")
        note("Undefined pixels left out: {count}.", count=len(defined) - len(errors))
    mse, differing = float(np.mean(errors * errors)), np.count_nonzero(errors.any(axis=1))
    if not mse:
        note("The pictures are equal, so the PSNR is infinite.")
    psnr = 20 * math.log10(white or full_scale(other)) - 10 * math.log10(mse) if mse else math.inf
    return Table.of(
        ("mse", "Mean squared error", np.array([mse])),
        ("psnr", "PSNR, dB", np.array([psnr])),
        ("differing", "Differing pixels", np.array([differing], dtype=np.int64)),
        ("largest", "Largest difference", np.array([errors.max()])),
    )

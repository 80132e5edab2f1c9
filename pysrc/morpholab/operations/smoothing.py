"""Filters that average."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, full_scale
from morpholab.core.parameters import Choice, Image, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels.frame import Reach, framed
from morpholab.kernels.histogram import at_depth, mapped
from morpholab.kernels.linear import correlate, gaussian_weights, separable, window_sum
from morpholab.kernels.ranks import sorted_strips
from morpholab.operations.windows import (
    MAX_WINDOW,
    FrameRule,
    GreyOrColour,
    Rounded,
    Shape,
    Tolerance,
    averaged,
    check_defined,
    check_not_negative,
    kept_within,
    sigma,
    window,
)


def _inner(border: FrameRule) -> FrameRule:
    """The rules that give up at the frame come last, after the rounding."""
    return "replicate" if border in ("undefined", "copy") else border


def _finished(values: Array, image: Array, size: int, border: FrameRule) -> Array:
    return framed(values, image, Reach.of((size, size)), border)


@operation("Mean", family="noise", aliases=("mean-filter", "thresholded mean", "average", "box", "blur"))
def mean(
    image: Image,
    size: Annotated[int, Number("Window", 1, 1001, whole=True, slider=(1, 31), unit="px")] = 3,
    *,
    shape: Shape = "square",
    tolerance: Tolerance = 0,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
) -> Array:
    """Replace each pixel by the average of its window; noise fades, and so do edges.

    >>> mean(np.uint8([[0, 0, 10, 0, 0]])).tolist()
    [[0, 3, 3, 3, 0]]
    """
    cells = window(size, shape)
    values = window_sum(image, cells, _inner(border))
    values /= cells.sum()
    return _finished(kept_within(tolerance, averaged(values, image, rounded), image), image, size, border)


@operation("Gaussian", family="noise", aliases=("blur", "smooth", "low-pass", "denoise"))
def gaussian(
    image: Image,
    sigma: Annotated[float, sigma()] = 1,
    *,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
) -> Array:
    """Blur with a bell-shaped mask, alike in all directions.

    The mask reaches ⌈4σ⌉ pixels each way and sums to 1.

    >>> gaussian(np.uint8([[0, 0, 100, 0, 0]])).tolist()
    [[5, 24, 40, 24, 5]]
    """
    bell = gaussian_weights(sigma)
    values = separable(image, bell, bell, _inner(border))
    return _finished(averaged(values, image, rounded), image, len(bell), border)


@operation("Low-pass", family="noise", aliases=("low-pass", "binomial", "blur"))
def low_pass(image: Image, *, rounded: Rounded = True, border: FrameRule = "replicate") -> Array:
    """Blur gently, with the mask 1 2 1 / 2 4 2 / 1 2 1 divided by 16.

    >>> low_pass(np.uint8([[0, 0, 16, 0, 0]])).tolist()
    [[0, 4, 8, 4, 0]]
    """
    weights = np.array([1, 2, 1]) / 4
    values = separable(image, weights, weights, _inner(border))
    return _finished(averaged(values, image, rounded), image, 3, border)


@operation("k-nearest mean", family="noise", aliases=("k-nearest-mean", "knn", "edge-preserving", "denoise"))
def k_nearest_mean(
    image: GreyOrColour,
    size: Annotated[int, Number("Window", 1, 31, whole=True, slider=(1, 15), unit="px")] = 3,
    k: Annotated[int, Number("k", 1, 31**2, whole=True, slider=(1, 25), help="The pixel itself counts.")] = 6,
    *,
    shape: Shape = "square",
    tolerance: Tolerance = 0,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
) -> Array:
    """Average only the k values of the window that are nearest to the pixel's own, which spares edges.

    Of two values equally near, the smaller is taken.

    >>> k_nearest_mean(np.uint8([[1, 2, 3], [4, 16, 2], [4, 2, 1]]), k=3)[1, 1].item()
    8
    """
    cells, values = window(size, shape), np.empty(image.shape, dtype=np.float64)
    k = min(k, int(cells.sum()))
    with np.errstate(invalid="ignore"):
        for rows, strip in sorted_strips(image, cells, border):
            # The k nearest are a run of the sorted window, which slides up while that brings a nearer value.
            ascending, twice = strip.astype(np.float64), image[rows] * np.float64(2)
            total = sum(ascending[:k])
            for leaving, entering in zip(ascending, ascending[k:], strict=False):
                total += (leaving + entering < twice) * (entering - leaving)
            values[rows] = total / k
    return _finished(kept_within(tolerance, averaged(values, image, rounded), image), image, size, border)


@operation("Outlier filter", family="noise", aliases=("outlier", "hot pixels", "denoise"))
def outlier(
    image: GreyOrColour,
    size: Annotated[int, Number("Window", 2, MAX_WINDOW, whole=True, slider=(2, 15), unit="px")] = 3,
    *,
    delta: Annotated[float | None, Level("δ", 0, help="Empty: a fifth of white.")] = None,
    shape: Shape = "square",
    rounded: Rounded = True,
    border: FrameRule = "replicate",
) -> Array:
    """Replace a pixel by the average of its neighbours if it is further than δ from that.

    >>> outlier(np.uint8([[15, 17, 18], [16, 78, 17], [17, 15, 20]]), delta=20)[1].tolist()
    [16, 17, 17]
    """
    neighbours = window(size, shape)
    neighbours[(size - 1) // 2, (size - 1) // 2] = False
    average = correlate(image, neighbours, _inner(border)) / neighbours.sum()
    values = kept_within(full_scale(image) / 5 if delta is None else delta, average, image)
    return _finished(averaged(values, image, rounded), image, size, border)


@operation("Homomorphic filter", family="noise", aliases=("speckle", "geometric mean", "denoise"))
def homomorphic(
    image: GreyOrColour,
    filter: Annotated[
        Literal["mean", "low-pass"], Choice("Filter", {"mean": "Mean", "low-pass": "Low-pass"})
    ] = "mean",
    *,
    size: Annotated[
        int, Number("Window", 1, MAX_WINDOW, whole=True, slider=(1, 15), unit="px", when=("filter", "mean"))
    ] = 3,
    rounded: Rounded = True,
) -> Array:
    """Smooth the picture's logarithm, in which multiplicative noise is additive.

    exp(F(ln(1 + Y))) − 1, where F is the filter.

    >>> homomorphic(np.uint8([[0, 7, 63]])).tolist()
    [[1, 7, 31]]
    """
    check_not_negative(image)
    with np.errstate(invalid="ignore"):  # the logarithm of −∞ is undefined
        logarithm = mapped(image, np.log1p)
    return averaged(
        np.expm1(mean(logarithm, size) if filter == "mean" else low_pass(logarithm)), image, rounded
    )


@operation(
    "Total-variation denoising",
    family="noise",
    aliases=("tv", "chambolle", "rof", "edge-preserving", "denoise"),
    needs=("scipy", "skimage"),
)
def total_variation(
    image: GreyOrColour,
    weight: Annotated[float, Number("Weight", 0.001, 100, slider=(0.01, 0.5), help="More is flatter.")] = 0.1,
    *,
    max_iterations: Annotated[
        int,
        Number("Iterations at most", 2, 10**4, whole=True, slider=(2, 200), help="It stops when it settles."),
    ] = 20,
) -> Array:
    """Flatten noise and keep edges, by trading the picture's total variation against its change.

    This is scikit-image's `denoise_tv_chambolle`, on values scaled so that white is 1.

    >>> steps = np.diff(total_variation(np.array([[50.0, 60, 50, 60, 200, 210, 200, 210]] * 2))[0])
    >>> (np.abs(steps) > 5).tolist()
    [False, False, False, True, False, False, False]
    """
    from skimage.restoration import denoise_tv_chambolle

    check_defined(image)
    white = full_scale(image)
    # Single precision is ample for 8 bits, and halves the memory that every iteration goes through.
    scaled = np.divide(image, white, dtype=np.float32 if image.dtype == np.uint8 else np.float64)
    channels = -1 if image.ndim == 3 else None
    flat = denoise_tv_chambolle(scaled, weight, max_num_iter=max_iterations, channel_axis=channels)
    return at_depth(flat * white, image.dtype)

"""Filters that average."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, full_scale
from morpholab.core.messages import note
from morpholab.core.parameters import Choice, Image, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels.histogram import mapped, to_dtype
from morpholab.kernels.linear import correlate, gaussian_weights, mean_of_bytes, separable, window_sum
from morpholab.kernels.precision import EPSILON, is_huge, minus, plus, typical_value
from morpholab.kernels.ranks import sorted_strips
from morpholab.kernels.strips import filter_by_strips
from morpholab.kernels.variation import least_variation
from morpholab.operations.windows import (
    MAX_WINDOW,
    NOT_ROUNDED,
    FrameRule,
    GreyOrColour,
    Rounded,
    Rounding,
    Shape,
    Tolerance,
    averaged,
    check_defined,
    check_not_negative,
    kept_within,
    rounded_average,
    sigma,
    window,
)


@operation(
    "Mean",
    family="noise",
    aliases=("mean-filter", "thresholded mean", "average", "box", "blur"),
    unused=(NOT_ROUNDED,),
)
def mean(
    image: Image,
    size: Annotated[int, Number("Window", 1, 1001, whole=True, slider=(1, 31), unit="px")] = 3,
    *,
    shape: Shape = "square",
    tolerance: Tolerance = 0,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
    rounding: Rounding = "half-up",
) -> Array:
    """Replace each pixel by the average of its window. This reduces noise, but blurs edges.

    >>> ml.mean(np.uint8([[0, 0, 10, 0, 0]])).tolist()
    [[0, 3, 3, 3, 0]]

    :param size: The side of the window, in pixels.
    :returns: The filtered picture.
    :see: median, gaussian
    """
    cells = window(size, shape)

    def average(f: Array, border: FrameRule) -> Array:
        if f.dtype == np.uint8 and rounded and rounding == "half-up" and shape == "square":
            return mean_of_bytes(f, size, border)
        values = window_sum(f, cells, border)
        values /= cells.sum()
        return values

    return averaged(image, average, size, rounded, border, tolerance, rounding)


@operation("Gaussian", family="noise", aliases=("blur", "smooth", "low-pass", "denoise"))
def gaussian(
    image: Image,
    sigma: Annotated[float, sigma()] = 1,
    *,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
) -> Array:
    """Blur with a bell-shaped mask, equally in all directions.

    The mask reaches ⌈4σ⌉ pixels each way and sums to 1.

    >>> ml.gaussian(np.uint8([[0, 0, 100, 0, 0]])).tolist()
    [[5, 24, 40, 24, 5]]

    :param sigma: The standard deviation of the Gaussian, in pixels. A larger value blurs more.
    :returns: The blurred picture.
    :see: median, mean
    """
    bell = gaussian_weights(sigma)
    return averaged(image, lambda f, border: separable(f, bell, bell, border), len(bell), rounded, border)


@operation("Low-pass", family="noise", aliases=("low-pass", "binomial", "blur"), unused=(NOT_ROUNDED,))
def low_pass(
    image: Image, *, rounded: Rounded = True, border: FrameRule = "replicate", rounding: Rounding = "half-up"
) -> Array:
    """Blur gently, with the mask 1 2 1 / 2 4 2 / 1 2 1 divided by 16.

    >>> ml.low_pass(np.uint8([[0, 0, 16, 0, 0]])).tolist()
    [[0, 4, 8, 4, 0]]

    :returns: The blurred picture.
    :see: gaussian, mean
    """
    weights = np.array([1, 2, 1]) / 4
    return averaged(
        image, lambda f, border: separable(f, weights, weights, border), 3, rounded, border, rounding=rounding
    )


@operation(
    "k-nearest mean",
    family="noise",
    aliases=("k-nearest-mean", "knn", "edge-preserving", "denoise"),
    unused=(NOT_ROUNDED,),
)
def k_nearest_mean(
    image: GreyOrColour,
    size: Annotated[int, Number("Window", 1, 31, whole=True, slider=(1, 15), unit="px")] = 3,
    k: Annotated[int, Number("k", 1, 31**2, whole=True, slider=(1, 25), help="The pixel itself counts.")] = 6,
    *,
    shape: Shape = "square",
    tolerance: Tolerance = 0,
    rounded: Rounded = True,
    border: FrameRule = "replicate",
    rounding: Rounding = "half-up",
) -> Array:
    """Average only the k values of the window that are nearest to the pixel's value. This preserves edges.

    If two values are equally near, the smaller one is taken.

    >>> ml.k_nearest_mean(np.uint8([[1, 2, 3], [4, 16, 2], [4, 2, 1]]), k=3)[1, 1].item()
    8

    :param size: The side of the window, in pixels.
    :param k: The number of values to average, including the pixel's own.
    :returns: The filtered picture.
    :see: outlier, mean
    """
    cells = window(size, shape)
    if k > cells.sum():
        k = int(cells.sum())
        note("The window has only {count} values, so all are averaged.", count=k)

    def average(f: Array, border: FrameRule) -> Array:
        values = np.empty(f.shape, dtype=np.float64)
        for rows, ascending in sorted_strips(f, cells, border):
            # The k nearest are a run of the sorted window, which slides up while that brings a nearer value.
            total, twice = ascending[:k].sum(axis=0, dtype=np.float64), f[rows] * np.float64(2)
            for low, high in zip(ascending, ascending[k:], strict=False):
                leaving, entering = low.astype(np.float64), high.astype(np.float64)
                ends = leaving + entering
                if image.dtype == np.float64:  # rounding must not break a tie
                    ends += 2 * EPSILON * (np.abs(leaving) + np.abs(entering))
                total += (ends < twice) * (entering - leaving)
            values[rows] = total / k
        return values

    with np.errstate(invalid="ignore"):
        return averaged(image, average, size, rounded, border, tolerance, rounding)


@operation(
    "Outlier filter", family="noise", aliases=("outlier", "hot pixels", "denoise"), unused=(NOT_ROUNDED,)
)
def outlier(
    image: GreyOrColour,
    size: Annotated[int, Number("Window", 2, MAX_WINDOW, whole=True, slider=(2, 15), unit="px")] = 3,
    *,
    delta: Annotated[float | None, Level("δ", 0, help="Empty: a fifth of white.")] = None,
    shape: Shape = "square",
    rounded: Rounded = True,
    border: FrameRule = "replicate",
    rounding: Rounding = "half-up",
) -> Array:
    """Replace a pixel by the average of its neighbours if it differs from that average by more than δ.

    >>> ml.outlier(np.uint8([[15, 17, 18], [16, 78, 17], [17, 15, 20]]), delta=20)[1].tolist()
    [16, 17, 17]

    :param size: The side of the window, in pixels.
    :param delta: δ, the largest difference from the mean that is not an outlier. If None, a fifth of white.
    :returns: The picture with its outliers replaced.
    :see: k_nearest_mean
    """
    neighbours = window(size, shape)
    neighbours[(size - 1) // 2, (size - 1) // 2] = False
    limit = full_scale(image) / 5 if delta is None else delta

    def replaced(f: Array, border: FrameRule) -> Array:
        return kept_within(limit, correlate(f, neighbours, border) / neighbours.sum(), f)

    return averaged(image, replaced, size, rounded, border, rounding=rounding)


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

    >>> ml.homomorphic(np.uint8([[0, 7, 63]])).tolist()
    [[1, 7, 31]]

    :param filter: The filter F: the mean over a square window, or the 3 × 3 mask of `low_pass`.
    :param size: The side of the window, in pixels.
    :returns: The filtered picture.
    :see: multiplicative_noise
    """
    check_not_negative(image)
    cells, weights = window(size), np.array([1, 2, 1]) / 4

    def filtered(f: Array) -> Array:
        logarithm = mapped(f, np.log1p)
        if filter == "mean":
            values = np.expm1(window_sum(logarithm, cells, "replicate") / cells.size)
        else:
            values = np.expm1(separable(logarithm, weights, weights, "replicate"))
        return rounded_average(values, image) if rounded else values

    with np.errstate(invalid="ignore", divide="ignore"):  # the logarithm of −∞ is undefined
        return filter_by_strips(filtered, image, size // 2)


@operation(
    "Total-variation denoising",
    family="noise",
    aliases=("tv", "chambolle", "rof", "edge-preserving", "denoise"),
)
def total_variation(
    image: GreyOrColour,
    weight: Annotated[
        float, Number("Weight", 0.001, 100, slider=(0.01, 0.5), help="A higher value smooths more.")
    ] = 0.1,
    *,
    max_iterations: Annotated[
        int,
        Number(
            "Iterations at most",
            2,
            10**4,
            whole=True,
            slider=(2, 200),
            help="It stops earlier if the result converges.",
        ),
    ] = 20,
) -> Array:
    """Remove noise and keep edges, by reducing the total variation while staying close to the input.

    This is scikit-image's `denoise_tv_chambolle`, on values scaled so that white is 1.

    >>> steps = np.diff(ml.total_variation(np.array([[50.0, 60, 50, 60, 200, 210, 200, 210]] * 2))[0])
    >>> (np.abs(steps) > 5).tolist()
    [False, False, False, True, False, False, False]

    :param weight: The strength of the smoothing. A larger weight gives a flatter picture.
    :param max_iterations: Stop after this number of iterations, if the result has not converged before.
    :returns: The denoised picture.
    :see: gaussian, median
    """
    check_defined(image)
    white = full_scale(image)
    centre = typical_value(image) if is_huge(image) else None
    # Single precision is ample for 8 bits, and halves the memory that every iteration goes through.
    values = image if centre is None else minus(image, centre)
    scaled = np.divide(values, white, dtype=np.float32 if image.dtype == np.uint8 else np.float64)
    flat = least_variation(scaled, weight, max_iterations) * white
    return to_dtype(flat if centre is None else plus(centre, flat), image.dtype)

"""Reading a picture between its pixels, and blurring it before it shrinks."""

import math
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.twins import TYPE_CODES, c, contiguous, primitive

_AT_ONCE = 8
"""ROWS_AT_ONCE in c/resampling.c."""
_SPLINE_MARGIN = 12
"""SciPy extends a picture by so many pixels before it fits a spline."""
_SPLINE_POLE = -0.2679491924311227  # √3 − 2


@primitive
def resampled(
    image: Array,
    matrix: Array,
    offset: Array,
    shape: tuple[int, int],
    order: int,
    beyond: float | None,
    dtype: Any,
    prefilter: bool,
) -> Array:
    """out[p] = image[matrix · p + offset], by a spline of order 0, 1 or 3. Signed `dtype`s are for order 0.

    Outside lies the value `beyond`. If that is None, the nearest pixel does, and `matrix` is only a diagonal.
    """
    from scipy import ndimage

    mode = "nearest" if beyond is None else "grid-constant"
    return np.asarray(
        ndimage.affine_transform(image, matrix, offset, shape, dtype, order, mode, beyond or 0, prefilter)
    )


@resampled.twin
def _resampled(
    image: Array,
    matrix: Array,
    offset: Array,
    shape: tuple[int, int],
    order: int,
    beyond: float | None,
    dtype: Any,
    prefilter: bool,
) -> Array:
    margin = _SPLINE_MARGIN if order == 3 and prefilter else 0
    if margin:
        image = _spline_through(image, beyond)
    source = contiguous(image, None if image.dtype in TYPE_CODES else np.float64)
    out = np.empty(shape, dtype if np.dtype(dtype) in TYPE_CODES else np.float64)
    sizes = np.array([*source.shape, *shape, order, margin, beyond is not None], np.int32)
    pictures = source, TYPE_CODES[source.dtype], out, TYPE_CODES[out.dtype], sizes
    if beyond is None:
        work = np.empty((shape[1], 5)), np.empty((source.shape[1] + 8, order + 1, _AT_ONCE))
        c.stretch(*pictures, np.concatenate([matrix, offset / matrix], dtype=np.float64), *work)
    else:
        c.transform(*pictures, np.concatenate([matrix.ravel(), offset], dtype=np.float64), float(beyond))
    return out if out.dtype == dtype else to_dtype(out, np.dtype(dtype))


def _spline_through(image: Array, beyond: float | None) -> Array:
    if beyond is None:
        cells = np.pad(image, _SPLINE_MARGIN, "edge")
    else:
        cells = np.pad(image, _SPLINE_MARGIN, constant_values=beyond)
    cells = contiguous(cells, np.float64)
    for lines in _lines_of(cells):
        far = math.pow(_SPLINE_POLE, lines[2] - (beyond is not None))
        c.fit_splines(cells, *lines, _SPLINE_POLE, far, beyond is None, np.empty(lines[2]))
    return cells


def _lines_of(cells: Array) -> list[tuple[int, int, int, int]]:
    """For the columns and then the rows: how many, the step between them, their length and the step along."""
    height, width = cells.shape
    return [(width, 1, height, width), (height, width, width, 1)]


def _bell(sigma: float) -> Array:
    reach = int(4 * sigma + 0.5)
    bell = np.exp(-0.5 / (sigma * sigma) * np.arange(-reach, reach + 1.0) ** 2)
    return np.asarray(bell / bell.sum())


def blur(values: Array, sigmas: Array) -> None:
    """A Gaussian blur of float64 in place, down and across. Outside lies the nearest pixel."""
    for axis, sigma in enumerate(sigmas.tolist()):
        if sigma > 1e-15:
            weigh_lines(values, _bell(sigma), axis)


@primitive
def weigh_lines(values: Array, weights: Array, axis: int) -> None:
    """Correlate contiguous float64 with a symmetric mask along one axis, in place."""
    from scipy import ndimage

    ndimage.correlate1d(values, weights, axis, values, "nearest")


@weigh_lines.twin
def _weigh_lines(values: Array, weights: Array, axis: int) -> None:
    line = np.empty((values.shape[axis] + len(weights), _AT_ONCE))
    c.blur_lines(values, *_lines_of(values)[axis], contiguous(weights, np.float64), len(weights) // 2, line)

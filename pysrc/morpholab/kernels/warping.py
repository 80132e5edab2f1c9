"""Resampling a picture through an affine map."""

from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.kernels.arithmetic import scalar_like
from morpholab.kernels.distance import nearest_index
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.precision import is_huge, minus, plus, typical_value
from morpholab.kernels.resampling import resampled

Sampling: TypeAlias = Literal["nearest", "bilinear", "bicubic"]

_ORDERS = {"nearest": 0, "bilinear": 1, "bicubic": 3}


def warp(
    image: Array, inverse: Array, shape: tuple[int, int], sampling: Sampling, fill: float | None
) -> Array:
    """out[p] = image[inverse · (p, 1)]. Beyond the frame lies `fill`.

    If that is None, the nearest pixel does, and the map must only scale and shift.
    Binary and label pictures always take the nearest pixel. Integers are rounded half up and clipped.
    """
    check_picture_size(*shape, 1)
    if image.ndim == 3:
        return np.dstack([warp(image[..., k], inverse, shape, sampling, fill) for k in range(3)])
    if image.dtype == np.bool_:
        return warp(image.view(np.uint8), inverse, shape, "nearest", fill and 1).view(np.bool_)
    only_moves = not (inverse % 1).any()
    order = 0 if image.dtype == np.int32 or only_moves else _ORDERS[sampling]
    outside = scalar_like(fill or 0, image)
    dtype = np.result_type(image, outside, *([np.float32] if image.dtype.kind == "f" else []))
    if dtype.itemsize > 8:  # SciPy has no long double
        return warp(image.astype(np.float64), inverse, shape, sampling, fill).astype(dtype)
    # The small offset makes a position that is half-way, up to rounding, go up on every machine.
    offset = inverse[:, 2] + (1e-9 if order == 0 else 0)
    source = image.astype(dtype, copy=False)
    matrix = inverse[:, :2].diagonal() if fill is None else inverse[:, :2]

    def read(
        f: Array, beyond: float = fill or 0, output: type | None = None, prefilter: bool = True
    ) -> Array:
        given = None if fill is None else beyond
        return resampled(f, matrix, offset, shape, order, given, output or f.dtype, prefilter)

    # SciPy reads every value as float64, and rounds a negative half down.
    if is_huge(source) and order == 0:
        places = read(np.arange(source.size, dtype=np.int32).reshape(source.shape), -1)
        return np.where(places < 0, outside, source.ravel()[places])
    if is_huge(source):
        centre = typical_value(source)
        return to_dtype(plus(centre, read(minus(source, centre), float(minus(outside, centre)))), dtype)
    if order == 0 or dtype.kind == "u":
        return read(source)
    if dtype.kind == "i":
        return to_dtype(read(source, output=np.float64), dtype)
    return interpolated(source, read, lambda f: read(f, 0, prefilter=False))


def interpolated(image: Array, read: Callable[[Array], Array], weigh: Callable[[Array], Array]) -> Array:
    """`read(image)`, in which an undefined or infinite pixel reaches only the results that give it weight.

    `weigh` reads with the local weights alone. A spline's coefficients depend on the whole picture, so such
    pixels are first replaced by the nearest finite one.
    """
    if (is_finite := np.isfinite(image)).all():
        return read(image)
    nearest = image.T.take(nearest_index(is_finite.T)).T
    values = read(nearest if is_finite.any() else np.zeros_like(image))
    for value, places in (np.nan, np.isnan(image)), (np.inf, image == np.inf), (-np.inf, image == -np.inf):
        if places.any():
            with np.errstate(invalid="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
                values[weigh(places.astype(np.float32)) > 1e-9] += value
    return values


def rotation_matrix(degrees: float) -> Array:
    """The matrix that turns (row, column) anticlockwise on screen; exact at right angles."""
    cos, sin = np.round([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], 14)
    return np.array([[cos, -sin], [sin, cos]])

"""Resampling a picture through an affine map."""

from typing import Literal, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_picture_size
from morpholab.kernels.arithmetic import scalar_like

Sampling: TypeAlias = Literal["nearest", "bilinear", "bicubic"]

_ORDERS = {"nearest": 0, "bilinear": 1, "bicubic": 3}


def warp(
    image: Array, inverse: Array, shape: tuple[int, int], sampling: Sampling, fill: float | None
) -> Array:
    """out[p] = image[inverse · (p, 1)]. Beyond the frame lies `fill`, or if that is None, the nearest pixel.

    Binary and label pictures always take the nearest pixel. Integers are rounded half up and clipped.
    """
    from scipy import ndimage

    check_picture_size(*shape, 1)
    if image.ndim == 3:
        return np.dstack([warp(image[..., k], inverse, shape, sampling, fill) for k in range(3)])
    if image.dtype == np.bool_:
        return warp(image.view(np.uint8), inverse, shape, "nearest", fill and 1).view(np.bool_)
    order = 0 if image.dtype == np.int32 else _ORDERS[sampling]
    dtype = np.result_type(
        image, scalar_like(fill or 0, image), *([np.float32] if image.dtype.kind == "f" else [])
    )
    # The nudge makes a position that is half-way, up to rounding, go up on every machine.
    offset = inverse[:, 2] + (1e-9 if order == 0 else 0)
    mode = "nearest" if fill is None else "grid-constant"
    source, matrix = image.astype(dtype, copy=False), inverse[:, :2]
    if fill is None and matrix[0, 1] == matrix[1, 0] == 0:
        matrix = matrix.diagonal()  # for which SciPy has a faster route
    return np.asarray(ndimage.affine_transform(source, matrix, offset, shape, None, order, mode, fill or 0))


def turning(degrees: float) -> Array:
    """The matrix that turns (row, column) anticlockwise on screen; exact at right angles."""
    cos, sin = np.round([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], 14)
    return np.array([[cos, -sin], [sin, cos]])

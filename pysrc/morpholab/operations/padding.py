"""Making the frame larger."""

from typing import Annotated

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import MAX_PIXELS, check_picture_size
from morpholab.core.parameters import Image, Level, Number
from morpholab.core.registry import operation
from morpholab.kernels.arithmetic import scalar_like


@operation("Pad", family="geometry", aliases=("margin", "extend the frame", "padarray"))
def pad(
    image: Image,
    width: Annotated[
        int,
        Number(
            "Width",
            0,
            MAX_PIXELS,
            whole=True,
            slider=(0, 50),
            unit="px",
            doc="The margin on each of the four sides.",
        ),
    ] = 1,
    fill: Annotated[float, Level("Outside value", doc="The value of the new pixels.")] = 0,
) -> Array:
    """Add a margin around the picture, so that later steps have room to grow.

    >>> print(ml.grid_text(ml.pad(ml.grid("11"))))
    0000
    0110
    0000

    :returns: The picture with its margin.
    :see: crop
    """
    rows, columns = image.shape[:2]
    value = np.array(bool(fill)) if image.dtype == np.bool_ and fill in (0, 1) else scalar_like(fill, image)
    dtype = np.result_type(image, value)
    check_picture_size(rows + 2 * width, columns + 2 * width, dtype.itemsize * image[0, 0].size)
    padded = np.full((rows + 2 * width, columns + 2 * width, *image.shape[2:]), value, dtype=dtype)
    padded[width : width + rows, width : width + columns] = image
    return padded

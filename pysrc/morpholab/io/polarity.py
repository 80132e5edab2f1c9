"""Telling a scan, whose objects are dark, from a mask."""

import numpy as np

from morpholab.core.images import Array


def has_dark_objects(image: Array) -> bool:
    """Whether the picture has just two levels, with the dark one the objects.

    The background is the level that fills more of the picture and of its frame, the two counting equally.
    """
    if image.ndim != 2:
        return False
    dark, light = image == image.min(), image == image.max()
    if not (dark ^ light).all():
        return False
    frame = np.concatenate([light[0], light[-1], light[:, 0], light[:, -1]])
    return bool(light.mean() + frame.mean() > 1)

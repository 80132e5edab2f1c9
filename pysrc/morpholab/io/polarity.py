"""Detecting dark objects on a light background, as in a scan."""

import numpy as np

from morpholab.core.images import Array, finite_range, kind_of


def has_dark_objects(image: Array) -> bool:
    """Whether the picture has exactly two levels, and the objects are the dark level."""
    if kind_of(image) in ("colour", "labels"):
        return False
    return bool(((image == image.min()) ^ (image == image.max())).all()) and has_light_background(image)


def has_light_background(image: Array) -> bool:
    """Whether most pixels are light. The whole picture and its border pixels have equal weight."""
    light = image > sum(finite_range(image)) / 2
    frame = np.concatenate([light[0], light[-1], light[:, 0], light[:, -1]], axis=None)
    return bool(light.mean() + frame.mean() > 1)

"""Telling a scan, whose objects are dark, from a mask."""

import numpy as np

from morpholab.core.images import Array, finite_range, kind_of


def has_dark_objects(image: Array) -> bool:
    """Whether the picture has just two levels, with the dark one the objects."""
    if kind_of(image) in ("colour", "labels"):
        return False
    return bool(((image == image.min()) ^ (image == image.max())).all()) and has_light_background(image)


def has_light_background(image: Array) -> bool:
    """Whether light pixels fill more of the picture and of its frame, the two counting equally."""
    light = image > sum(finite_range(image)) / 2
    frame = np.concatenate([light[0], light[-1], light[:, 0], light[:, -1]], axis=None)
    return bool(light.mean() + frame.mean() > 1)

"""Counting grey levels."""

import numpy as np
import PIL.Image

from morpholab.core.images import Array


def count_levels(image: Array) -> tuple[Array, Array]:
    """The finite values that occur in a binary or grey picture, ascending, and how often each does."""
    if image.dtype == np.bool_:
        objects = np.count_nonzero(image)
        counts = np.array([image.size - objects, objects], dtype=np.int64)
    elif image.dtype == np.uint8:
        # Pillow counts bytes as they are, where np.bincount first widens them all.
        counts = np.array(PIL.Image.fromarray(image).histogram(), dtype=np.int64)
    elif image.dtype == np.uint16:
        counts = np.bincount(image.ravel()).astype(np.int64)
    else:
        levels, counts = np.unique(image[np.isfinite(image)], return_counts=True)
        return levels, counts.astype(np.int64)
    levels = np.flatnonzero(counts)
    return levels, counts[levels]

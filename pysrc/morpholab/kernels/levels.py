"""Filters on the components of every threshold of a grey picture, without visiting every threshold.

Reconstruction and area opening both give a pixel the highest level at which its component passes a test, and
a component that passes at one level passes at all lower ones. So each pixel's level can be found by binary
search, a bit at a time. All pixels search together, with one labelling for each bit: eight for an 8-bit
picture, however long and winding its components are.
"""

from collections.abc import Callable

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError
from morpholab.kernels.components import Connectivity, areas, containing, highest_near, label, touched


def reconstruct(marker: Array, mask: Array, connectivity: Connectivity) -> Array:
    """The highest level at which each pixel's component of `mask` holds a marker pixel of that level."""
    if mask.ndim == 3:
        return np.dstack([reconstruct(marker[..., k], mask[..., k], connectivity) for k in range(3)])
    if marker.dtype == mask.dtype == np.bool_:
        return containing(mask, marker, connectivity)
    levels, (marks, ranks) = ranked(np.minimum(marker, mask), mask)
    return levels.take(_search(ranks, connectivity, marks=marks))


def open_by_area(image: Array, area: int, connectivity: Connectivity) -> Array:
    """The highest level at which each pixel's component has `area` pixels; failing that, the lowest."""
    if image.ndim == 3:
        return np.dstack([open_by_area(image[..., k], area, connectivity) for k in range(3)])

    def is_large(labels: Array, count: int) -> Array:
        return areas(labels, count) >= area

    if image.dtype == np.bool_:
        labels, count = label(image, connectivity)
        return np.asarray(is_large(labels, count).take(labels) & image)
    levels, (ranks,) = ranked(image)
    return levels.take(_search(ranks, connectivity, passes=is_large))


def regional_maxima(image: Array, connectivity: Connectivity) -> Array:
    """The plateaus with no higher neighbour."""
    _, (ranks,) = ranked(image)
    level = ranks == highest_near(ranks, connectivity)
    if level.all():
        return np.asarray(level)
    # A plateau that also has a pixel beside something higher is only a terrace.
    return np.asarray(
        level & ~containing(level, highest_near(ranks * ~level, connectivity) >= ranks, connectivity)
    )


def ranked(*images: Array) -> tuple[Array, list[Array]]:
    """Ascending levels, and the pictures as small unsigned indices into them."""
    dtype = np.result_type(*images)
    low, high = min(image.min() for image in images).item(), max(image.max() for image in images).item()
    if any(np.isnan(image.min()) for image in images):
        raise MorpholabError("The picture has undefined pixels. Mask them with a value first.")
    if high - low < 2**16:
        small = np.min_scalar_type(int(high - low))
        shifted = [
            image - np.array(low, dtype) if dtype.kind in "uf" else image.astype(np.int64) - low
            for image in images
        ]
        ranks = [image.astype(small) for image in shifted]
        if dtype.kind != "f" or (low % 1 == 0 and all(map(np.array_equal, [r + low for r in ranks], images))):
            return (low + np.arange(int(high - low) + 1, dtype=np.int64)).astype(dtype), ranks
    levels, inverse = np.unique(np.stack(images), return_inverse=True)
    indices = inverse.reshape(len(images), *images[0].shape)
    return levels, list(indices.astype(np.min_scalar_type(len(levels)) if len(levels) < 2**16 else np.int32))


def _search(
    ranks: Array,
    connectivity: Connectivity,
    marks: Array | None = None,
    passes: Callable[[Array, int], Array] | None = None,
) -> Array:
    found = np.zeros_like(ranks)
    for bit in reversed(range(int(ranks.max()).bit_length())):
        trial = found + ranks.dtype.type(1 << bit)
        present = ranks >= trial
        # A pixel beside one that has passed at a higher level passes with it. Setting those aside also keeps
        # apart the components of pixels that are trying different levels.
        sure = present & (highest_near(found, connectivity) > found)
        labels, count = label(present & ~sure, connectivity)
        seeds = highest_near(trial * sure, connectivity) >= trial
        if marks is not None:
            seeds |= marks >= trial
        passed = touched(labels, count, seeds)
        if passes is not None:
            passed[1:] |= passes(labels, count)[1:]
        found += (passed.take(labels) | sure) * ranks.dtype.type(1 << bit)
    return found

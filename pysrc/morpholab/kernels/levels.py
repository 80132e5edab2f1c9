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
from morpholab.kernels.components import (
    Connectivity,
    areas,
    containing,
    highest_near,
    label,
    touched,
)
from morpholab.kernels.integers import add_floor, in_one_type, subtract_floor
from morpholab.kernels.paths import steps_of
from morpholab.kernels.tables import looked_up
from morpholab.kernels.twins import WHOLE_CODES, c, contiguous, primitive


def reconstruct(marker: Array, mask: Array, connectivity: Connectivity) -> Array:
    """The highest level at which each pixel's component of `mask` holds a marker pixel of that level."""
    if mask.ndim == 3:
        return np.dstack([reconstruct(marker[..., k], mask[..., k], connectivity) for k in range(3)])
    if marker.dtype == mask.dtype == np.bool_:
        return containing(mask, marker, connectivity)
    marker, mask = in_one_type(marker, mask)
    if mask.dtype in (np.uint8, np.uint16):  # these are their own ranks
        return np.ascontiguousarray(reconstruct_ranks(np.minimum(marker, mask), mask, connectivity))
    levels, (marks, ranks) = ranked(np.minimum(marker, mask), mask)
    return looked_up(levels, reconstruct_ranks(marks, ranks, connectivity))


@primitive
def reconstruct_ranks(marks: Array, ranks: Array, connectivity: Connectivity) -> Array:
    """The same for small whole numbers, such as `ranked` gives, with no mark above its rank."""
    return _search(ranks, connectivity, marks=marks)


@reconstruct_ranks.twin
def _reconstruct_ranks(marks: Array, ranks: Array, connectivity: Connectivity) -> Array:
    found, mask = (contiguous(np.pad(one, 1), ranks.dtype) for one in (marks, ranks))
    steps, top = np.array(steps_of(mask.shape[1], connectivity), np.int32), int(found.max())
    lists = np.zeros((2, top + 1), np.int32), np.empty((2, mask.size), np.int32)
    c.reconstruct(
        found, mask, WHOLE_CODES[mask.dtype], mask.size, mask.shape[1], steps, len(steps), top, *lists
    )
    return found[1:-1, 1:-1]


def open_by_area(image: Array, area: int, connectivity: Connectivity) -> Array:
    """The highest level at which each pixel's component has `area` pixels; failing that, the lowest."""
    if image.ndim == 3:
        return np.dstack([open_by_area(image[..., k], area, connectivity) for k in range(3)])

    def is_large(labels: Array, count: int) -> Array:
        return areas(labels, count) >= area

    if image.dtype == np.bool_:
        labels, count = label(image, connectivity)
        return np.asarray(looked_up(is_large(labels, count), labels) & image)
    levels, (ranks,) = ranked(image)
    return looked_up(levels, _search(ranks, connectivity, passes=is_large))


def regional_maxima(image: Array, connectivity: Connectivity) -> Array:
    """The plateaus with no higher neighbour."""
    _, (ranks,) = ranked(image)
    level = ranks == highest_near(ranks, connectivity)
    if level.all():
        return np.asarray(level)
    # A plateau that also has a pixel beside a higher value is not a maximum.
    return np.asarray(
        level & ~containing(level, highest_near(ranks * ~level, connectivity) >= ranks, connectivity)
    )


def rounding_of(dtype: np.dtype[np.generic]) -> float:
    """The relative difference between two floats that one or two roundings can cause."""
    return 2 * float(np.finfo(np.float32 if dtype.itemsize <= 4 else np.float64).eps)


def ranked(*images: Array) -> tuple[Array, list[Array]]:
    """Ascending levels, and the pictures, which have one dtype, as small unsigned indices into them."""
    if images[0].dtype == np.bool_:
        return np.array([False, True]), [image.view(np.uint8) for image in images]
    if images[0].dtype.kind == "f" and any(np.isnan(image.min()) for image in images):
        raise MorpholabError(
            "The picture has undefined pixels. Replace them with a value first, for example with a mask."
        )
    low, high = min(image.min() for image in images), max(image.max() for image in images)
    if (span := high.item() - low.item()) < 2**16:
        steps = np.arange(int(span) + 1, dtype=np.min_scalar_type(int(span)))
        if low.dtype.kind != "f":
            return add_floor(steps, low), [
                subtract_floor(image, low).astype(steps.dtype, copy=False) for image in images
            ]
        levels = (low.item() + steps).astype(low.dtype)
        ranks = [np.subtract(image, low, dtype=np.result_type(low, np.float32)) for image in images]
        ranks = [rank.astype(steps.dtype) for rank in ranks]
        if all(
            np.array_equal(levels.take(r, mode="clip"), one) for r, one in zip(ranks, images, strict=True)
        ):
            return levels, ranks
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
        found += (looked_up(passed, labels) | sure) * ranks.dtype.type(1 << bit)
    return found

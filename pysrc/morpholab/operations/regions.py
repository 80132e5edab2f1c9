"""Whole objects and holes of a binary picture."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Annotated

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Binary, BinaryOrLabels, Flag, Image, PointsType
from morpholab.core.registry import operation
from morpholab.core.unused import Unused
from morpholab.kernels import components
from morpholab.kernels.components import NEIGHBOURHOODS, containing, frame_of
from morpholab.operations.morphology import hit_or_miss
from morpholab.operations.reconstruction import geodesic_states
from morpholab.operations.vocabulary import (
    Connectivity,
    Cycles,
    Points,
    Seeds,
    hole_seeds,
    last,
    refuse_seeds,
    seed_pixels,
)

HULL_TEMPLATES = ("1xx/10x/1xx", "111/x0x/xxx", "xx1/x01/xx1", "xxx/x0x/111")


@operation(
    "Label objects",
    family="regions",
    aliases=("connected-components", "component extraction", "bwlabel"),
)
def label(
    image: Binary, *, seeds: Seeds = None, connectivity: Connectivity = 8, cycles: Cycles = None
) -> Array:
    """Number the objects, or only those that hold a seed.

    From a seed, X ← (X ⊕ B) ∩ A until nothing changes. Without seeds, each object's first pixel in raster
    order is its seed. Numbers run from 1 in the order of the seeds; `region_table` counts their pixels.

    >>> ml.label(ml.grid("1101/0001")).tolist()
    [[1, 1, 0, 2], [0, 0, 0, 2]]

    :param seeds: One pixel in each object to label. If None, all objects are labelled.
    :returns: A label picture (int32): 0 on the background, and 1, 2, … on the objects.
    :see: region_table, count_objects, as_labels
    """
    starts = seed_pixels(seeds, image)
    refuse_seeds(
        starts,
        ~image[starts],
        "The seed at ({row}, {column}) lies on the background. Move it onto an object.",
    )
    labels, found = components.label(image, connectivity)
    if len(starts[0]):
        chosen = list(dict.fromkeys(labels[starts].tolist()))
        numbers = np.zeros(found + 1, dtype=np.int32)
        numbers[chosen] = np.arange(1, len(chosen) + 1)
        labels, found = numbers.take(labels), len(chosen)
    if cycles is not None:
        labels *= _grown(starts, image, connectivity, cycles)
    note("Objects: {count}.", count=found)
    return labels


@operation("Take as labels", family="regions", aliases=("label image", "instance mask", "segmentation mask"))
def as_labels(image: Image) -> Array:
    """Take each value as the number of one object, and 0 as the background.

    This is for labels from another program, which would otherwise count as grey levels. In a colour picture
    each colour except black is one object.

    >>> ml.as_labels(np.uint8([[7, 7, 0, 30]]))
    array([[ 7,  7,  0, 30]], dtype=int32)

    :returns: A label picture (int32).
    :see: label
    """
    if image.dtype.kind == "f" and not (np.isfinite(image) & (image == np.floor(image))).all():
        raise MorpholabError(
            "Labels are whole numbers, but this picture has other values. Use a threshold step and a "
            "label step."
        )
    if image.dtype == np.bool_:
        note("All object pixels have the number 1. To number the objects one by one, use a label step.")
    if image.ndim == 2 and -(2**31) <= int(image.min()) <= int(image.max()) < 2**31:
        return image.astype(np.int32)
    pixels = np.atleast_3d(image)
    is_object = pixels.any(axis=2)
    ranks = np.zeros(np.count_nonzero(is_object), np.int64)
    for channel in pixels[is_object].T:
        values, index = np.unique(channel, return_inverse=True)
        ranks = np.unique(ranks * len(values) + index, return_inverse=True)[1].astype(np.int64)
    labels = np.zeros(is_object.shape, np.int32)
    labels[is_object] = ranks + 1
    note("The objects are numbered from 1 to {count}, in the order of their values.", count=int(labels.max()))
    return labels


@operation("Fill holes", family="regions", aliases=("region filling", "flood fill", "imfill"))
def fill_holes(
    image: Binary, *, seeds: Seeds = None, connectivity: Connectivity = 4, cycles: Cycles = None
) -> Array:
    """Fill every hole, or only the background that holds a seed.

    From the seeds, X ← (X ⊕ B) ∩ Aᶜ until nothing changes; the result is X ∪ A. B is the cross: with 8
    neighbours the filling leaks through diagonal walls. A hole is background that does not reach the frame.

    >>> print(ml.grid_text(ml.fill_holes(ml.grid("11100/10100/11100"))))
    11100
    11100
    11100

    :param seeds: One pixel in each hole to fill. If None, all holes are filled.
    :param connectivity: Background pixels are connected through their sides (4), or also through their
        corners (8).
    :returns: The binary picture with its holes filled.
    :see: clear_border, area_closing
    """
    starts, background = hole_seeds(seeds, image), ~image
    if len(starts[0]):
        filled = containing(background, starts, connectivity)
        if filled[frame_of(image)].any():
            note("A seed is not inside a hole, so the outside was flooded.")
    else:
        filled = background & ~containing(background, frame_of(image), connectivity)
    if cycles is not None:
        filled = _grown(starts, filled, connectivity, cycles)
    return np.asarray(image | filled)


def _first_pixels(labels: Array) -> tuple[Array, Array]:
    numbers, first = np.unique(labels, return_index=True)
    return np.divmod(first[numbers > 0], labels.shape[1])


def _grown(starts: tuple[Array, Array], mask: Array, connectivity: Connectivity, cycles: int) -> Array:
    return last(islice(growth(starts, mask, connectivity), cycles + 1))


def growth(starts: tuple[Array, Array], mask: Array, connectivity: Connectivity) -> Iterator[Array]:
    """The seeds, and each of their dilations inside the mask. By default, each part's first pixel is one."""
    marker = np.zeros_like(mask)
    marker[starts if len(starts[0]) else _first_pixels(components.label(mask, connectivity)[0])] = True
    return geodesic_states(marker, mask, NEIGHBOURHOODS[connectivity])


@operation(
    "Clear border",
    family="regions",
    aliases=("remove objects at the frame",),
    unused=(Unused("connectivity", image="labels"),),
)
def clear_border(image: BinaryOrLabels, *, connectivity: Connectivity = 8) -> Array:
    """Remove the objects that touch the frame.

    >>> print(ml.grid_text(ml.clear_border(ml.grid("1000/1010/0000"))))
    0000
    0010
    0000

    :returns: The picture with only the objects that do not touch the frame.
    :see: fill_holes
    """
    if image.dtype == np.bool_:
        return np.asarray(image & ~containing(image, frame_of(image), connectivity))
    return np.asarray(image * ~np.isin(image, image[frame_of(image)]))


@operation("Convex hull", family="regions")
def convex_hull(
    image: Binary,
    *,
    limit: Annotated[bool, Flag("Keep within the bounding box")] = True,
    cycles: Cycles = None,
) -> Array:
    """Fill the concave parts of the objects with four templates. This approximates the convex hull.

    For each template t by itself, X ← X ∪ (X ⊛ t) from X = A until nothing changes. The result is the union
    of the four.

    >>> print(ml.grid_text(ml.convex_hull(ml.grid("111/100/100"))))
    111
    110
    100

    :param limit: If True, the result stays inside the bounding box of all object pixels.
    :returns: A binary picture of the approximate hull.
    """
    hull = np.zeros_like(image)
    for turns, template in enumerate(HULL_TEMPLATES):
        if cycles is None:
            hull |= np.rot90(_swept_down(np.rot90(image, turns - 1)), 1 - turns)
        else:
            hull |= last(islice(hull_states(image, template), cycles + 1))
    if limit:
        hull &= bounding_box(image)
    return hull


def bounding_box(image: Array) -> Array:
    return np.asarray(_span(image)[:, None] & _span(image.T))


def hull_states(image: Array, template: str) -> Iterator[Array]:
    while True:
        yield image
        if not (added := hit_or_miss(image, template)).any():
            return
        image = image | added


def _swept_down(image: Array) -> Array:
    """The last state for the template 111/x0x/xxx, in one sweep: a row depends only on the row above."""
    swept = np.array(image, order="C")
    for above, row in pairwise(swept):
        row[1:-1] |= above[:-2] & above[1:-1] & above[2:]
    return swept


def _span(image: Array) -> Array:
    """True from the first row with an object to the last."""
    present = np.asarray(image.any(axis=1))
    return np.asarray(np.logical_or.accumulate(present) & np.logical_or.accumulate(present[::-1])[::-1])


@operation("Mark points", family="regions", aliases=("marker", "seeds", "click"))
def mark_points(image: Image, points: Annotated[Points, PointsType("Points")] = ()) -> Array:
    """Make a marker of the pixels that you click, for reconstruction, watershed or geodesic distance.

    The picture gives only the size.

    >>> print(ml.grid_text(ml.mark_points(ml.grid("000"), [(0, 1)])))
    010

    :param image: A picture of the size that the result should have. Its values are not used.
    :param points: The pixels to mark.
    :returns: A binary picture, True at the points.
    :see: draw_curve
    """
    marker = np.zeros(image.shape[:2], dtype=np.bool_)
    marker[seed_pixels(points, image)] = True
    return marker

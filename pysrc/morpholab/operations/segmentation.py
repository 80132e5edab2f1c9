"""Cutting a picture into regions."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_same_size, finite_range
from morpholab.core.messages import note
from morpholab.core.parameters import Binary, Choice, Grey, Level, Number, Picture
from morpholab.core.registry import operation
from morpholab.kernels import components, levels, paths
from morpholab.kernels.distance import to_background
from morpholab.operations.morphology import boundary, closing, opening
from morpholab.operations.vocabulary import Connectivity, disk, radius

_STEPS_PER_PIXEL = 8
"""Distances are cut into steps this fine, since the search through levels costs a round for each bit."""


@operation("Watershed", family="regions", aliases=("marker watershed", "flooding", "segmentation"))
def watershed(
    image: Annotated[Array, Picture("Relief", ("grey",), "earlier")],
    markers: Annotated[Array, Picture("Markers", ("binary", "labels"), "latest")],
    mask: Annotated[Array | None, Picture("Stay inside", ("binary",))] = None,
    *,
    connectivity: Connectivity = 8,
) -> Array:
    """Flood a relief from markers. Each pixel gets the label of the marker whose water reaches it first.

    Each object of a binary marker picture is one marker. A plateau is divided by distance.

    Reference: F. Meyer and S. Beucher, "Morphological segmentation", 1990.

    >>> ml.watershed(np.uint8([[0, 1, 5, 2, 1, 0]]), ml.grid("100001")).tolist()
    [[1, 1, 1, 2, 2, 2]]

    :param image: The relief, in which grey levels are heights. It is often a gradient magnitude.
    :param markers: The regions where the flooding starts.
    :param mask: The pixels that may be flooded. If None, all pixels.
    :returns: A label picture: each pixel has the label of its marker, or 0 if no marker reaches it.
    :see: split_touching
    """
    return paths.drain(*flooding(image, markers, mask, connectivity), connectivity)


def flooding(
    image: Array, markers: Array, mask: Array | None, connectivity: Connectivity
) -> tuple[Array, Array, Array]:
    """The rank of the level at which the water reaches each pixel; the labelled markers; the flooded mask."""
    inside = np.ones(image.shape, dtype=np.bool_) if mask is None else mask
    for other in (markers, inside):
        check_same_size(image, other)
    if markers.dtype == np.bool_:
        markers, _ = components.label(markers, connectivity)
    marked = (markers != 0) & inside
    if not marked.any():
        note("There are no markers, so nothing was flooded. Mark points, or find regional minima.")
    # Turned upside down, the level at which the water arrives is a reconstruction. 0 is left for "never".
    _, (ranks,) = levels.ranked(image)
    top = int(ranks.max()) + 1
    depth = (top - ranks.astype(np.min_scalar_type(top) if top < 2**16 else np.int32)) * inside
    arrival = levels.reconstruct(depth * marked, depth, connectivity)
    return top - arrival, markers, arrival > 0


@operation(
    "Split touching objects",
    family="regions",
    aliases=("watershed", "separate", "beans", "cells", "count"),
)
def split_touching(
    image: Binary,
    neck: Annotated[
        float,
        Number(
            "Neck",
            0,
            1000,
            slider=(0, 10),
            unit="px",
            help="How much narrower a join must be. A lower value splits more objects.",
        ),
    ] = 1,
) -> Array:
    """Label rounded objects that touch or overlap, cutting them apart at the narrowest place.

    This is a watershed of the Euclidean distance map. The markers are the peaks that rise more than `neck`
    above the pass to a higher peak.

    >>> ml.split_touching(ml.grid("1110111/1111111/1110111"), 0.5)[0].tolist()
    [1, 1, 1, 0, 2, 2, 2]

    :param neck: How much smaller the half-width of a join must be than that of the objects, in pixels. A
        lower value splits more objects.
    :returns: A label picture, with one label for each separated object.
    :see: watershed
    """
    depths, peaks = basins(image, neck)
    return paths.drain(depths, peaks, image, 8)


def basins(image: Array, neck: float) -> tuple[Array, Array]:
    """The inverted distance map without its low peaks, and the labels of the remaining peaks."""
    distances = (_STEPS_PER_PIXEL * to_background(image, "euclidean") + 0.5).astype(np.uint16)
    lowering = round(_STEPS_PER_PIXEL * neck)
    # No object sinks below 1, so that even the thinnest keeps a peak.
    lowered = (np.maximum(distances, lowering + 1) - lowering) * image
    hills = levels.reconstruct(lowered, distances, 8)
    peaks, count = components.label(levels.regional_maxima(hills, 8) & image, 8)
    note("Objects: {count}.", count=count)
    return hills.max() - hills, peaks


@operation("Texture segmentation", family="regions", aliases=("blobs",))
def texture_segmentation(
    image: Grey,
    small: Annotated[float, radius("Closing radius", "Slightly larger than the small blobs.")] = 7,
    gaps: Annotated[float, radius("Opening radius", "Wider than the gaps between the large blobs.")] = 14,
    *,
    level: Annotated[
        float | None, Level("Level", help="Empty: the middle of the range.", advanced=True)
    ] = None,
    result: Annotated[
        Literal["region", "boundary"], Choice("Result", {"region": "Region", "boundary": "Its boundary"})
    ] = "region",
) -> Array:
    """Separate an area of large dark blobs from an area of small dark blobs, on a light background.

    A closing removes the small blobs. An opening then merges the large ones. The region is what lies below
    the level. Its boundary leaves out the frame.

    >>> row = np.uint8([[9, 0, 9, 9, 9, 9, 9, 0, 0, 0, 9, 0, 0, 0]])
    >>> print(ml.grid_text(ml.texture_segmentation(row, 1, 1)))
    00000001111111

    :param small: The radius of the closing. Make it slightly larger than the radius of the small blobs.
    :param gaps: The radius of the opening. Its disk must be wider than the gaps between the large blobs.
    :param level: The threshold after the closing and the opening. If None, the middle of the range of values.
    :param result: Return the region, or only its boundary.
    :returns: A binary picture of the region with large blobs, or of its boundary.
    """
    merged = opening(closing(image, disk(small)), disk(gaps))
    if merged.dtype.kind != "f":  # in whole numbers, which are exact at any size
        middle = (int(merged.min()) + int(merged.max()) + 1) // 2
        region = merged < (middle if level is None else math.ceil(level))
    elif level is None:
        low, high = finite_range(merged)
        tolerance = min(levels.rounding_of(merged.dtype) * max(-low, high), (high - low) / 4)
        region = merged < np.float64((low + high) / 2 - tolerance)
    else:
        region = merged < np.float64(level)
    return region if result == "region" else boundary(region, border="ignore")

"""Peaks and pits, and filters by the area of a bright or dark shape."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, kind_of
from morpholab.core.limits import MAX_PIXELS
from morpholab.core.parameters import Choice, Grey, GreyOrBinary, Image, Number
from morpholab.core.registry import operation
from morpholab.core.unused import Unused
from morpholab.kernels import components, levels, regions
from morpholab.kernels.arithmetic import inverted, subtract
from morpholab.kernels.integers import add_floor, subtract_floor
from morpholab.operations.vocabulary import Connectivity

Height = Annotated[
    float,
    Number(
        "Height",
        0,
        slider=(0, 100),
        help="The minimum height of a peak or depth of a pit, in grey levels.",
        doc="h, the smallest height of a peak or depth of a pit, in grey levels.",
    ),
]
ExtremaResult = Annotated[
    Literal["places", "levelled", "residue"],
    Choice(
        "Result",
        {
            "places": "Their positions",
            "levelled": "The picture, flattened by this height",
            "residue": "The difference from the input",
        },
        doc="Return the 'places' of the extrema, the 'levelled' picture in which they are flattened by h, "
        "or the 'residue', which is the difference between that and the input.",
    ),
]
Area = Annotated[
    int,
    Number(
        "Minimum area",
        1,
        MAX_PIXELS,
        whole=True,
        slider=(1, 1000),
        unit="px",
        doc="Regions with fewer pixels than this are removed.",
    ),
]


@operation("Regional maxima", family="reconstruction", aliases=("peaks", "local maxima", "extrema"))
def regional_maxima(image: GreyOrBinary, *, connectivity: Connectivity = 8) -> Array:
    """Find the plateaus that have no higher neighbour.

    >>> print(ml.grid_text(ml.regional_maxima(np.uint8([[1, 3, 3, 2, 2, 5]]))))
    011001

    :returns: A binary picture, True at the regional maxima.
    :see: regional_minima, h_maxima, h_minima
    """
    return levels.regional_maxima(image, connectivity)


@operation("Regional minima", family="reconstruction", aliases=("pits", "local minima", "extrema"))
def regional_minima(image: GreyOrBinary, *, connectivity: Connectivity = 8) -> Array:
    """Find the plateaus that have no lower neighbour.

    >>> print(ml.grid_text(ml.regional_minima(np.uint8([[1, 3, 3, 2, 2, 5]]))))
    100110

    :returns: A binary picture, True at the regional minima.
    :see: regional_maxima, h_maxima, h_minima
    """
    return levels.regional_maxima(inverted(image), connectivity)


@operation("H-maxima", family="reconstruction", aliases=("h-extrema", "h-dome", "peaks"))
def h_maxima(
    image: Grey, height: Height = 10, *, result: ExtremaResult = "places", connectivity: Connectivity = 8
) -> Array:
    """Find the peaks that rise at least a given height above the pass to any higher peak.

    Let R be the reconstruction of f − h under f. The peaks are the maxima where f − R = h. R is the flattened
    picture, and f − R is the residue (the domes).

    >>> print(ml.grid_text(ml.h_maxima(np.uint8([[0, 9, 5, 6, 0, 4, 0]]), 3)))
    0100010

    :returns: A binary picture of the peaks, or the grey picture that `result` asks for.
    :see: regional_maxima, regional_minima, h_minima
    """
    return _h_extrema(image, height, result, connectivity, sign=1)


@operation("H-minima", family="reconstruction", aliases=("h-extrema", "h-basin", "pits"))
def h_minima(
    image: Grey, height: Height = 10, *, result: ExtremaResult = "places", connectivity: Connectivity = 8
) -> Array:
    """Find the pits that lie at least a given depth below the pass to any deeper pit.

    The dual is `h_maxima`.

    >>> ml.h_minima(np.uint8([[9, 0, 5, 4, 9]]), 3, result="levelled").tolist()
    [[9, 3, 5, 5, 9]]

    :returns: A binary picture of the pits, or the grey picture that `result` asks for.
    :see: regional_maxima, regional_minima, h_maxima
    """
    return _h_extrema(image, height, result, connectivity, sign=-1)


def _h_extrema(
    image: Array, height: float, result: ExtremaResult, connectivity: Connectivity, sign: int
) -> Array:
    relief = image if sign > 0 else inverted(image)
    if result == "places" and not height:
        return levels.regional_maxima(relief, connectivity)
    if image.dtype.kind == "f" or (height % 1 and result != "places"):
        relief = np.multiply(image, sign, dtype=np.float64)
        levelled = levels.reconstruct(np.maximum(relief - height, relief.min()), relief, connectivity)
        if result == "places":
            # 0.3 stands 0.2 above 0.1, though in floats it falls just short.
            tolerance = np.minimum(levels.rounding_of(image.dtype) * (np.abs(relief) + height), height / 2)
            return np.asarray(levelled <= relief - height + tolerance)
        levelled = sign * levelled + 0.0  # the sum turns −0 into 0
    else:
        floor = relief.min()
        heights = subtract_floor(relief, floor)
        drop = min(math.ceil(height), int(heights.max()))
        lowered = levels.reconstruct(np.maximum(heights, drop) - drop, heights, connectivity)
        if result == "places":
            return np.asarray(heights - lowered >= math.ceil(height))
        levelled = add_floor(lowered, floor) if sign > 0 else inverted(add_floor(lowered, floor))
    return levelled if result == "levelled" else subtract(*(image, levelled)[::sign])


@operation(
    "Area opening",
    family="regions",
    aliases=("remove small objects", "bwareaopen", "despeckle"),
    unused=(Unused("connectivity", image="labels"),),
)
def area_opening(image: Image, area: Area = 64, *, connectivity: Connectivity = 8) -> Array:
    """Remove the objects, or bright spots, with fewer pixels than a given area, whatever their shape.

    In a label picture, each label is one object.

    >>> print(ml.grid_text(ml.area_opening(ml.grid("1101110"), 3)))
    0001110

    :returns: The picture without its small objects or bright spots.
    :see: opening, opening_by_reconstruction, area_closing
    """
    if kind_of(image) == "labels":
        return regions.without_small(image, area)
    return levels.open_by_area(image, area, connectivity)


@operation("Area closing", family="regions", aliases=("remove small holes",))
def area_closing(image: Image, area: Area = 64, *, connectivity: Connectivity = 4) -> Array:
    """Fill the holes, or dark spots, with fewer pixels than a given area, whatever their shape.

    This is the dual of `area_opening`. For background that touches the frame, only the area inside the frame
    counts.

    In a label picture, a hole takes the label around it. A gap between different objects is not filled.

    >>> print(ml.grid_text(ml.area_closing(ml.grid("1001000"), 3)))
    1111000

    :returns: The picture with its small holes or dark spots filled.
    :see: closing, closing_by_reconstruction, area_opening
    """
    if kind_of(image) == "labels":
        return _with_holes_filled(image, area, connectivity)
    return inverted(levels.open_by_area(inverted(image), area, connectivity))


def _with_holes_filled(labels: Array, area: int, connectivity: Connectivity) -> Array:
    holes, count = components.label(labels == 0, connectivity)
    is_small = components.areas(holes, count) < area
    is_small[0] = False
    inside, nothing = is_small[holes], np.iinfo(np.int32).min
    owners = []  # the highest label beside each hole, and then the lowest, inverted
    for values in (labels, inverted(labels)):
        beside = components.highest_near(np.where(labels == 0, nothing, values), connectivity)
        np.maximum.at(highest := np.full(count + 1, nothing, np.int32), holes[inside], beside[inside])
        owners.append(highest)
    return np.asarray(labels + np.where(owners[0] == inverted(owners[1]), owners[0], 0)[holes])

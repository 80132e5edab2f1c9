"""Numbers and tables from a picture."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.messages import MorpholabError, note, progress
from morpholab.core.parameters import Binary, BinaryOrLabels, GreyOrBinary, Level, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.table import Table
from morpholab.core.unused import Unused
from morpholab.kernels import components, regions
from morpholab.kernels.bits import packed
from morpholab.kernels.integers import is_wide, subtract_floor
from morpholab.operations.morphology import opening
from morpholab.operations.tone import threshold
from morpholab.operations.vocabulary import Connectivity, disk, radius

_MAX_RADII = 1000


@operation(
    "Region table",
    family="measurement",
    aliases=("regionprops", "measure", "area", "count", "particles"),
    unused=(Unused("connectivity", image="labels"),),
)
def region_table(
    image: BinaryOrLabels,
    values: Annotated[Array | None, Picture("Mean value from", start="original")] = None,
    *,
    connectivity: Connectivity = 8,
) -> Table:
    """List the objects with their area, centroid, box, perimeter, circularity, orientation and mean value.

    The box's bottom and right are its last row and column. The perimeter uses Crofton's formula with four
    directions, and includes the holes. Circularity is 4π · area / perimeter². The orientation is the angle of
    the long axis, anticlockwise from the horizontal: above −90° and at most 90°.

    Circularity is limited to 1, the value for a circle, because the perimeter of a very small object is
    underestimated.

    >>> ml.region_table(ml.grid("1101/1101"))["area"].tolist()
    [4, 2]

    :param values: A picture of the same size. Its mean inside each object is added to the table.
    :returns: One row for each object: "label", "area", "row", "column", "top", "left", "bottom", "right",
        "perimeter", "circularity" and "orientation". `values` adds "mean", or one mean for each colour
        channel.
    :see: label, count_objects
    """
    labels = components.label(image, connectivity)[0] if image.dtype == np.bool_ else image.copy()
    runs = regions.runs_of(labels)
    area, row, column, *second = regions.moments(runs)
    # Rounded, so that a symmetric shape's moments are exactly equal or zero.
    mixed, spread = np.round(second, 9) + 0.0
    top, left, bottom, right = regions.boxes(runs).astype(np.intp)

    sides, corners = regions.exits(labels, runs)
    perimeter = math.pi / 4 * (sides + corners / math.sqrt(2))

    means = []
    if values is not None:
        check_same_size(image, values)
        headings, totals = _MEAN if values.ndim == 2 else _CHANNEL_MEANS, regions.sums(values, labels, runs)
        means = [(*heading, total / area) for heading, total in zip(headings, totals, strict=True)]
    return Table.of(
        ("label", "Object", runs.names),
        ("area", "Area", area.astype(np.intp)),
        ("row", "Centroid row", row),
        ("column", "Centroid column", column),
        ("top", "Top", top),
        ("left", "Left", left),
        ("bottom", "Bottom", bottom),
        ("right", "Right", right),
        ("perimeter", "Perimeter", perimeter),
        ("circularity", "Circularity", np.minimum(4 * math.pi * area / perimeter**2, 1)),
        ("orientation", "Orientation (°)", np.degrees(np.arctan2(mixed, spread)) / 2),
        *means,
        labels=labels,
    )


_MEAN = [("mean", "Mean value")]
_CHANNEL_MEANS = [("mean_red", "Mean red"), ("mean_green", "Mean green"), ("mean_blue", "Mean blue")]


@operation(
    "Count objects",
    family="measurement",
    aliases=("number of components",),
    unused=(Unused("connectivity", image="labels"),),
)
def count_objects(image: BinaryOrLabels, *, connectivity: Connectivity = 8) -> int:
    """Count the objects, or the labels in use. Touching objects count as one: split them first.

    >>> ml.count_objects(ml.grid("10/01"), connectivity=4)
    2

    :returns: The number of objects.
    :see: label, region_table
    """
    if image.dtype == np.bool_:
        return components.count_of(image, connectivity)
    return len(regions.runs_of(image).names)


@operation("Levialdi count", family="measurement", aliases=("shrinking", "count"))
def levialdi_count(image: Binary) -> int:
    """Count the objects by shrinking each to a single pixel and counting those as they vanish.

    Each round counts the isolated pixels, and replaces A by the union of its erosions by four pairs of cells.

    Reference: S. Levialdi, "On shrinking binary picture patterns", 1972.

    >>> ml.levialdi_count(ml.grid("1101/0100"))
    2

    :returns: The number of 8-connected objects.
    :see: count_objects
    """
    return sum(isolated.bit_count() for _, isolated in levialdi_states(*packed(image)))


def levialdi_states(a: int, row: int) -> Iterator[tuple[int, int]]:
    """Each round's picture and its isolated pixels. Shifting a packed picture right reads the next pixel."""
    while a:
        east, south = a >> 1, a >> row
        beside = east | a << 1
        band = a | beside
        yield a, a ^ (a & (beside | band >> row | band << row))
        a = a & (east | south | south >> 1) | east & south


@operation("Euler number", family="measurement", aliases=("holes", "topology", "genus"))
def euler_number(image: Binary, *, connectivity: Connectivity = 8) -> int:
    """Count the objects minus their holes.

    >>> ml.euler_number(ml.grid("11101/10100/11100"))
    1

    :returns: The number of objects minus the number of holes.
    :see: count_objects
    """
    return components.euler(image, connectivity)


@operation(
    "Granulometry",
    family="measurement",
    aliases=("size distribution", "pattern spectrum", "sieve"),
)
def granulometry(
    image: GreyOrBinary,
    smallest: Annotated[float, radius("First radius")] = 5,
    largest: Annotated[float, radius("Last radius")] = 14,
    step: Annotated[float, Number("Step", 0.1, 500, slider=(0.5, 5), unit="px")] = 0.5,
    *,
    level: Annotated[
        float | None, Level("Level", help="Regions above it are counted. Empty: Otsu's threshold.")
    ] = None,
) -> Table:
    """Measure the sizes of bright objects: open with larger and larger disks, and record what is left.

    Each row describes one opening of the original: the grey sum, the number of regions, and how much each has
    decreased since the previous row. The decrease in regions is the number of objects of that size.

    >>> ml.granulometry(ml.grid("11101/11100/11100"), 0, 2, 1)["regions"].tolist()
    [2, 1, 0]

    :param smallest: The radius of the first disk, in pixels.
    :param largest: The upper limit of the radius, in pixels.
    :param step: The increase of the radius from one disk to the next.
    :param level: Regions with values above this level are counted. If None, Otsu's threshold is used.
    :returns: One row for each radius: "radius", "sum", "sum_lost", "regions" and "regions_lost".
    :see: opening
    """
    count = math.floor((largest - smallest) / step + 1e-9) + 1
    if not 0 < count <= _MAX_RADII:
        raise MorpholabError(
            "The radii must ascend, in at most {limit} steps. Change the last radius or the step.",
            limit=_MAX_RADII,
        )
    if level is None:
        dark = image[~threshold(image)]
        level = 0 if image.dtype == np.bool_ else np.fmax.reduce(dark).item()
    radii = np.round(smallest + step * np.arange(count), 9)
    bound = np.float64(level) if image.dtype.kind in "bf" else math.floor(level)
    # The minimum of a 64-bit picture is subtracted, or the rounding of the sums would hide a loss.
    floor, defined = image.min() if is_wide(image) else None, _defined_throughout(image, radii[-1])
    sums, counts = np.empty(count), np.empty(count, dtype=np.int64)
    for row, size in enumerate(radii):
        progress("Opening with radius {radius}", radius=f"{size:g}")
        opened = opening(image, disk(size))
        sums[row] = (opened if floor is None else subtract_floor(opened, floor)).sum(
            dtype=np.float64, where=defined
        )
        counts[row] = components.count_of(opened > bound, 8)
    return Table.of(
        ("radius", "Radius", radii),
        ("sum", "Grey sum", sums + float(floor or 0) * image.size),
        ("sum_lost", "Grey sum lost", np.append(0, sums[:-1] - sums[1:])),
        ("regions", "Regions", counts),
        ("regions_lost", "Regions lost", np.append(0, counts[:-1] - counts[1:])),
        curves=("sum", "sum_lost", "regions"),
    )


def _defined_throughout(image: Array, largest: float) -> Array | bool:
    """The pixels that no undefined one reaches in any of the openings; True for all."""
    if not np.isnan(image.min()):
        return True
    note("The sums leave out the undefined pixels, and those that the largest opening makes undefined.")
    return np.asarray(~np.isnan(opening(image, disk(largest))))

"""Single rules on a binary pixel and its eight neighbours."""

from typing import Annotated, Literal

from morpholab.core.images import Array
from morpholab.core.parameters import Binary, Choice
from morpholab.core.registry import operation
from morpholab.kernels.neighbourhood import Window, look_up, table_of, where
from morpholab.kernels.peeling import Pass, Peeling
from morpholab.operations.vocabulary import Cycles


def _yokoi(p: Window) -> int:
    return p.centre * p.connectivity


def _crossing(p: Window) -> int:
    return p.centre * p.crossings


@operation("Connectivity number", family="thinning", aliases=("yokoi", "crossing number"), is_map=True)
def connectivity_number(
    image: Binary,
    number: Annotated[
        Literal["yokoi", "crossing"], Choice("Number", {"yokoi": "Yokoi's", "crossing": "Crossing"})
    ] = "yokoi",
) -> Array:
    """Count the parts that each object pixel connects: 0 if interior or isolated, 1 if deletable, up to 4.

    The crossing number counts the changes from background to object around the pixel. The two numbers can
    differ: for the centre of 010/011/000, the crossing number is 2 and Yokoi's number is 1.

    >>> ml.connectivity_number(ml.grid("111")).tolist()
    [[1, 2, 1]]

    :param number: Compute Yokoi's connectivity number, or the crossing number.
    :returns: The number at each object pixel, and 0 on the background.
    :see: end_points, branch_points
    """
    return look_up(image, _yokoi if number == "yokoi" else _crossing)


def _is_end(p: Window) -> bool:
    return p.centre == 1 and len(p.links) == 1


def _is_branch(p: Window) -> bool:
    return p.centre == 1 and len(p.links) >= 3


@operation("End points", family="skeletons", aliases=("line ends", "minutiae"))
def end_points(image: Binary) -> Array:
    """Find where the lines of a skeleton end.

    An end point has one link to a neighbour. A corner neighbour does not count as a link if a side neighbour
    leads to it. A staircase is therefore a simple line.

    >>> print(ml.grid_text(ml.end_points(ml.grid("110/011"))))
    100
    001

    :returns: A binary picture, True at the end points.
    :see: connectivity_number, branch_points
    """
    return where(image, _is_end)


@operation("Branch points", family="skeletons", aliases=("junctions", "bifurcations", "minutiae"))
def branch_points(image: Binary) -> Array:
    """Find where three or more lines of a skeleton meet.

    Links count as for `end_points`. Thin the picture first: every pixel inside a thick object is a branch
    point.

    >>> print(ml.grid_text(ml.branch_points(ml.grid("111/010"))))
    010
    000

    :returns: A binary picture, True at the branch points.
    :see: connectivity_number, end_points
    """
    return where(image, _is_branch)


def _has_majority(p: Window) -> bool:
    return p.centre + p.neighbours >= 5


@operation("Majority", family="filters", aliases=("bwmorph", "vote", "binary median"))
def majority(image: Binary) -> Array:
    """Give each pixel the value that most pixels of its 3 × 3 window have.

    >>> print(ml.grid_text(ml.majority(ml.grid("111/101/111"))))
    010
    111
    010

    :returns: A binary picture, True where at least 5 of the 9 pixels are object pixels.
    :see: median
    """
    return where(image, _has_majority)


def _is_object_or_joins(p: Window) -> bool:
    return p.centre == 1 or p.connectivity >= 2


@operation("Bridge", family="skeletons", aliases=("bridge", "bwmorph", "join"))
def bridge_gaps(image: Binary) -> Array:
    """Set each background pixel that would join two of its neighbours which do not touch.

    >>> print(ml.grid_text(ml.bridge_gaps(ml.grid("101001"))))
    111001

    :returns: The binary picture with its one-pixel gaps closed.
    :see: clean, spur
    """
    return where(image, _is_object_or_joins)


def _is_not_isolated(p: Window) -> bool:
    return p.centre == 1 and p.neighbours > 0


@operation("Clean", family="skeletons", aliases=("bwmorph", "isolated pixels"))
def clean(image: Binary) -> Array:
    """Remove the isolated pixels.

    >>> print(ml.grid_text(ml.clean(ml.grid("1011"))))
    0011

    :returns: The binary picture without its isolated pixels.
    :see: bridge_gaps, spur
    """
    return where(image, _is_not_isolated)


def _has_one_neighbour(p: Window) -> bool:
    return p.neighbours == 1


@operation("Spur", family="skeletons", aliases=("bwmorph", "trim ends"))
def spur(image: Binary, *, cycles: Cycles = 1) -> Array:
    """Remove the pixels that have exactly one neighbour, which shortens every line at its free ends.

    >>> print(ml.grid_text(ml.spur(ml.grid("11111"))))
    01110

    :returns: The binary picture with shorter lines.
    :see: bridge_gaps, clean, pruning, prune_branches
    """
    return spur_peeling(image).result(cycles)


def spur_peeling(image: Array) -> Peeling:
    return Peeling(image, [Pass(table_of(_has_one_neighbour))])

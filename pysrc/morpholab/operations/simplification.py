"""Replacing a curve by a polygon of few of its points.

Given a list of points, each method returns the points that it keeps. Given curves, it returns curves, each
with the `error` reached: the greatest distance from a dropped point to the side that replaces it. A closed
curve is cut open at the point farthest from its first, which is a corner, so that an arbitrary start need not
be kept.
"""

import cmath
import heapq
import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Annotated, Literal

import numpy as np

from morpholab.core.curves import Curve, Curves, CurvesLike, as_curves
from morpholab.core.images import Array
from morpholab.core.messages import note
from morpholab.core.parameters import AnyCurves, Binary, Choice, Flag, Number
from morpholab.core.registry import operation
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels.polygons import as_complex
from morpholab.kernels.polylines import EPSILON, deviations, farthest
from morpholab.kernels.strokes import strokes_of
from morpholab.operations.contours import trace_contours
from morpholab.operations.thinning import guo_hall

Tolerance = Annotated[
    float,
    Number(
        "Tolerance",
        0,
        slider=(0, 20),
        unit="px",
        doc="A point within this distance of the segment that replaces it may be dropped. In pixels.",
    ),
]
Closed = Annotated[
    bool,
    Flag(
        "Treat as closed",
        help="A traced contour is closed anyway.",
        advanced=True,
        doc="If True, treat each curve as closed. A traced contour is always closed.",
    ),
]
# From all points end to end, and each line's first and last index, to whether each point is kept.
Method = Callable[[Array, Array, Array], Array]


@operation(
    "Douglas–Peucker",
    family="shapes",
    aliases=("simplify", "ramer", "polygon approximation"),
    unused=(Unused("tolerance", vertices=GIVEN),),
)
def douglas_peucker(
    points: AnyCurves,
    tolerance: Tolerance = 2,
    closed: Closed = False,
    *,
    vertices: Annotated[
        int | None, Number("Vertices", 2, 10**4, whole=True, slider=(2, 40), help="Instead of the tolerance.")
    ] = None,
) -> Curves | Array:
    """Simplify a curve by keeping the point farthest from its chord, then repeating in both halves.

    It stops where no point is farther than the tolerance from its segment. If a number of vertices is given,
    it always splits the side with the largest error next.

    Reference: D. H. Douglas and T. K. Peucker, 1973.

    >>> ml.douglas_peucker([(0, 0), (1, 5), (0, 10), (9, 10)], 2).tolist()
    [[0, 0], [0, 10], [9, 10]]

    :param vertices: The number of points to keep. If it is given, `tolerance` is ignored.
    :returns: The simplified curves. If a list of points was given, an array of the points that are kept.
    :see: band_width, angles
    """

    def to_tolerance(line: Array, firsts: Array, lasts: Array) -> Array:
        kept = np.zeros(len(line), dtype=np.bool_)
        while (has_inner := lasts - firsts > 1).any():
            firsts, lasts = firsts[has_inner], lasts[has_inner]
            splits, distances = farthest(line, firsts, lasts)
            far = distances > tolerance + EPSILON
            kept[splits[far]] = True
            firsts, lasts = np.append(firsts[far], splits[far]), np.append(splits[far], lasts[far])
        return kept

    def to_count(line: Array, firsts: Array, lasts: Array) -> Array:
        kept = np.zeros(len(line), dtype=np.bool_)
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
            ends = 1 if line[first] == line[last] else 2
            kept[list(islice(worst_first(line, first, last), (vertices or 2) - ends))] = True
        return kept

    return _simplified(points, closed, to_count if vertices else to_tolerance)


def worst_first(line: Array, first: int, last: int) -> Iterator[int]:
    """The points that Douglas–Peucker adds, in order of decreasing error."""
    sides: list[tuple[float, int, int, int]] = []
    fresh = [(first, last)]
    while True:
        for start, end in fresh:
            if end - start > 1:
                (split,), (distance,) = farthest(line, np.array([start]), np.array([end]))
                heapq.heappush(sides, (-round(distance, 9), int(split), start, end))
        if not sides or sides[0][0] == 0:
            return
        _, split, start, end = heapq.heappop(sides)
        yield split
        fresh = [(start, split), (split, end)]


@operation("Band width", family="shapes", aliases=("simplify",))
def band_width(points: AnyCurves, tolerance: Tolerance = 0.8, closed: Closed = False) -> Curves | Array:
    """Simplify in one pass: drop a point that lies near the segment from the last kept one to the next.

    Dropped points are not looked at again, so the error can exceed the tolerance.

    >>> ml.band_width([(0, 0), (1, 5), (0, 10), (9, 10)], 2).tolist()
    [[0, 0], [0, 10], [9, 10]]

    :returns: The simplified curves. If a list of points was given, an array of the points that are kept.
    :see: douglas_peucker, angles
    """
    return _simplified(points, closed, band_walk(tolerance))


def band_walk(tolerance: float) -> Method:
    return _walk(lambda back, ahead: distance_between(back, ahead) <= tolerance + EPSILON)


def distance_between(back: complex, ahead: complex) -> float:
    """From 0 to the segment between two points."""
    side = ahead - back
    share = min(max((-back / side).real, 0), 1) if side else 0
    return abs(back + share * side)


@operation("Angles", family="shapes", aliases=("simplify",))
def angles(
    points: AnyCurves,
    angle: Annotated[float, Number("Angle", 0, 180, unit="°")] = 130,
    closed: Closed = False,
) -> Curves | Array:
    """Simplify in one pass: drop a point if the curve is almost straight there.

    The angle at a point is measured between the last kept point and the next point. At 180°, only collinear
    points are dropped.

    >>> ml.angles([(0, 0), (1, 5), (0, 10), (9, 10)], 150).tolist()
    [[0, 0], [0, 10], [9, 10]]

    :param angle: A point is dropped if the angle there is at least this, in degrees. A straight line has
        180°.
    :returns: The simplified curves. If a list of points was given, an array of the points that are kept.
    :see: douglas_peucker, band_width
    """
    return _simplified(points, closed, angle_walk(angle))


def angle_walk(angle: float) -> Method:
    return _walk(lambda back, ahead: angle_between(back, ahead) >= angle - EPSILON)


def angle_between(back: complex, ahead: complex) -> float:
    """At 0, in degrees. An arm of no length makes no corner."""
    return math.degrees(abs(cmath.phase(ahead / back))) if back and ahead else 180


def _walk(drops: Callable[[complex, complex], bool]) -> Method:
    """`drops` sees the last kept point and the next point, both from the point in question."""

    def walk(line: Array, firsts: Array, lasts: Array) -> Array:
        kept, places = np.zeros(len(line), dtype=np.bool_), line.tolist()
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
            anchor = places[first]
            for at in range(first + 1, last):
                if not drops(anchor - places[at], places[at + 1] - places[at]):
                    kept[at], anchor = True, places[at]
        return kept

    return walk


def cut_open(curve: Curve, closed: bool) -> tuple[Array, Array]:
    """The points in the order of the walk, as complex numbers and as indices into the curve."""
    line, order = as_complex(curve.points), np.arange(len(curve.points))
    if closed or curve.closed:
        order = (np.arange(len(line) + 1) + np.round(np.abs(line - line[0]), 9).argmax()) % len(line)
    return line[order], order


def _simplified(points: CurvesLike, closed: bool, method: Method) -> Curves | Array:
    curves = as_curves(points, closed=closed)
    if not curves:
        return Curves()
    lines, orders = zip(*(cut_open(curve, closed) for curve in curves), strict=True)
    sizes = np.array([len(order) for order in orders])
    line, firsts = np.concatenate(lines), np.cumsum(sizes) - sizes
    kept = method(line, firsts, firsts + sizes - 1)
    kept[firsts] = kept[firsts + sizes - 1] = True
    errors = np.maximum.reduceat(deviations(line, kept), firsts).tolist()
    note(
        "Points kept: {kept}. Greatest error: {error} px.",
        kept=int(kept.sum()) - sum(closed or c.closed for c in curves),
        error=f"{max(errors):.2f}",
    )
    simple = Curves(
        Curve(
            curve.points[np.unique(order[keep])], closed or curve.closed, {**curve.measures, "error": error}
        )
        for curve, order, keep, error in zip(curves, orders, np.split(kept, firsts[1:]), errors, strict=True)
    )
    is_bare = not isinstance(points, Curve) and not isinstance(points[0], Curve)
    return simple[0].points if is_bare else simple


@operation("Vectorise", family="contours", aliases=("raster-vector", "vectorize", "svg", "trace a drawing"))
def vectorise(
    image: Binary,
    along: Annotated[
        Literal["outline", "centre"], Choice("Follow", {"outline": "Outlines", "centre": "Centre lines"})
    ] = "outline",
    tolerance: Tolerance = 1,
) -> Curves:
    """Turn a drawing into polygons or polylines, which can be saved as SVG.

    Outlines are traced contours. Centre lines are the Guo–Hall skeleton, cut at its ends and junctions.
    Either is then simplified by Douglas–Peucker.

    >>> ml.vectorise(ml.grid("1111/1111/1111"))[0].points.tolist()
    [[0, 0], [0, 3], [2, 3], [2, 0]]

    :param along: Follow the outlines of the objects, or their centre lines.
    :returns: The simplified outlines or centre lines.
    :see: trace_contours, chain_codes, rasterise, douglas_peucker
    """
    if along == "outline":
        curves = trace_contours(image)
    else:
        curves = Curves(Curve(points, closed) for points, closed in strokes_of(guo_hall(image)))
    return as_curves(douglas_peucker(curves, tolerance))

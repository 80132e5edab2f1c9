"""From pixels to curves and back."""

from itertools import pairwise
from typing import Annotated, Literal

import numpy as np

from morpholab.core.curves import Curve, Curves, CurvesLike, as_curves, each_usable, table_of
from morpholab.core.images import Array, Polarity, round_half_up
from morpholab.core.messages import Message
from morpholab.core.parameters import (
    AnyCurves,
    Binary,
    Choice,
    CurvesType,
    Flag,
    GreyOrBinary,
    Image,
    Level,
    Picture,
    PointsType,
)
from morpholab.core.registry import operation
from morpholab.core.table import Table
from morpholab.kernels.cracks import contours_of
from morpholab.kernels.polygons import as_complex
from morpholab.kernels.polylines import EPSILON, draw_segments, fill_even_odd, to_segment
from morpholab.operations.morphology import boundary
from morpholab.operations.tone import threshold
from morpholab.operations.vocabulary import Points

_SIDES = (Message("outer"), Message("inner"))


@operation(
    "Trace contours",
    family="contours",
    aliases=("contour-tracing", "dual-contour", "border following", "outline"),
)
def trace_contours(
    image: Binary,
    which: Annotated[
        Literal["all", "outer", "inner"],
        Choice(
            "Contours",
            {"all": "Outer and inner", "outer": "Outer only", "inner": "Inner only (around holes)"},
        ),
    ] = "all",
    *,
    through: Annotated[
        Literal["object", "background", "midpoint", "dual"],
        Choice(
            "Passes through",
            {
                "object": "Object pixels",
                "background": "The background pixel paired with each",
                "midpoint": "The midpoint of each pair",
                "dual": "The dual contour",
            },
        ),
    ] = "object",
) -> Curves:
    """Follow the border of every object (clockwise) and of every hole (anticlockwise).

    An outer contour starts at its object's first pixel in raster order, and an inner one to the left of its
    hole's first pixel. The dual contour runs on the other side of the border. It is 4√2 longer around an
    object, and 4√2 shorter inside a hole.

    >>> (contour,) = ml.trace_contours(ml.grid("11/01"))
    >>> contour.points.tolist(), contour.chain_code
    ([[0, 0], [0, 1], [1, 1]], [0, 6, 3])

    :param which: The contours to return: those of objects ('outer'), those of holes ('inner'), or both.
    :param through: The points of a contour. Along the border, each object pixel is paired with a background
        pixel. Take the 'object' pixel, the 'background' pixel, their 'midpoint', or the 'dual' contour.
    :returns: One closed curve for each contour. Its measure "side" is "outer" or "inner".
    :see: chain_codes, rasterise, vectorise
    """
    points, ends, is_inner = contours_of(image, through)
    points = points / 2 if through == "midpoint" else points.astype(np.intp, copy=False)
    return Curves(
        Curve(points[start:end], True, {"side": _SIDES[inner]})
        for (start, end), inner in zip(pairwise([0, *ends.tolist()]), is_inner.tolist(), strict=True)
        if which in ("all", _SIDES[inner])
    )


@operation("Draw a curve", family="contours", aliases=("polyline", "polygon", "points", "click"))
def draw_curve(
    image: Image,
    points: Annotated[Points, PointsType("Points", whole=False)] = (),
    *,
    closed: Annotated[bool, Flag("Closed")] = False,
) -> Curves:
    """Make a curve of points that you click or type, to simplify, measure or fit.

    >>> ml.draw_curve(ml.grid("0"), [(0, 0), (3, 4)])[0].length
    5.0

    :param image: The picture on which the page draws the curve. Its values are not used.
    :param points: The points of the curve, in order.
    :param closed: If True, the last point is joined to the first.
    :returns: One curve, or none if there are no points.
    :see: mark_points
    """
    return as_curves(points, closed=closed) if len(points) else Curves()


@operation("Chain codes", family="contours", aliases=("chain-code", "freeman", "length"))
def chain_codes(curves: AnyCurves) -> Table:
    """List each contour's length and the directions of its steps, numbered anticlockwise from 0 (east).

    A step with an even code has length 1, and a step with an odd code has length √2.

    >>> ml.chain_codes(ml.trace_contours(ml.grid("11/11")))["code"].tolist()
    ['0 6 4 2']

    :returns: One row for each curve: its start, its numbers of even and odd steps, its length and its code.
    :see: trace_contours, rasterise, vectorise
    """

    def coded(curve: Curve) -> dict[str, float | str]:
        code = curve.chain_code
        odd = sum(direction % 2 for direction in code)
        steps = {"even_steps": len(code) - odd, "odd_steps": odd, "length": curve.length}
        start = {"start_row": curve.points[0, 0], "start_column": curve.points[0, 1]}
        return {**start, **steps, "code": " ".join(map(str, code))}

    rows = each_usable(curves, coded)
    return table_of(rows, list(rows.values()))


@operation("Point in contour", family="contours", aliases=("inside", "ray casting", "point in polygon"))
def point_in_contour(
    curves: AnyCurves, points: Annotated[Points, PointsType("Points", whole=False)] = ()
) -> Table:
    """Tell whether points lie inside, on or outside closed curves.

    A point is inside if a ray from it to the right crosses the curve an odd number of times. The table has a
    row for each curve that a point is inside or on. A point outside all curves gets one row, with curve 0.

    >>> ml.point_in_contour([(0, 0), (0, 4), (4, 0)], [(1, 1), (2, 2), (3, 3)])["position"].tolist()
    ['inside', 'on', 'outside']

    :param points: The points to test.
    :returns: The columns "point", "curve" and "position". Points and curves are numbered from 1.
    :see: trace_contours
    """
    rings = [as_complex(curve.points) for curve in as_curves(curves, closed=True)]
    found = []
    for index, point in enumerate(as_complex(np.reshape(points, (-1, 2))), start=1):
        places = [
            (index, number, where)
            for number, ring in enumerate(rings, 1)
            if (where := _position_in(point, ring))
        ]
        found += places or [(index, 0, Message("outside"))]
    point, curve, position = ([row[k] for row in found] for k in range(3))
    return Table.of(
        ("point", "Point", np.array(point)),
        ("curve", "Curve", np.array(curve)),
        ("position", "Position", np.array(position, dtype=str)),
    )


def _position_in(point: complex, ring: Array) -> Message | None:
    a, b = ring - point, np.roll(ring, -1) - point
    if to_segment(np.zeros(1), a, b).min() <= EPSILON:
        return Message("on")
    spans = (a.imag > 0) != (b.imag > 0)
    is_to_the_right = ((a.conj() * b).imag > 0) == (b.imag > a.imag)
    return Message("inside") if np.count_nonzero(spans & is_to_the_right) % 2 else None


@operation("Indirect edges", family="contours", aliases=("edge pixels", "region borders"))
def indirect_edges(
    image: GreyOrBinary,
    *,
    level: Annotated[float | None, Level("Level", help="Empty: Otsu's threshold.")] = None,
    objects: Annotated[Polarity, Choice("Objects are", {"light": "Light", "dark": "Dark"})] = "light",
) -> Array:
    """Threshold the picture, then keep the object pixels that have background on one of their sides.

    >>> print(ml.grid_text(ml.indirect_edges(np.uint8([[0, 9, 9, 9]] * 3))))
    0111
    0101
    0111

    :param level: Values at or above this level are light. If None, Otsu's threshold is used.
    :param objects: Whether the objects are the light pixels or the dark pixels.
    :returns: A binary picture, True at the edge pixels.
    :see: boundary, threshold
    """
    return boundary(objects_of(image, level, objects), "cross:3")


def objects_of(image: Array, level: float | None, objects: Polarity) -> Array:
    is_split = image.dtype == np.bool_ and level is None
    return image ^ (objects == "dark") if is_split else threshold(image, level=level, objects=objects)


@operation("Rasterise", family="contours", aliases=("raster-vector", "rasterize", "bresenham", "draw"))
def rasterise(
    curves: Annotated[CurvesLike, CurvesType("Curves", start="latest")],
    image: Annotated[Array, Picture("Size from", start="latest")],
    *,
    fill: Annotated[bool, Flag("Fill closed curves")] = True,
) -> Array:
    """Turn curves back into pixels, by Bresenham's lines and an even-odd fill.

    Points are rounded to the nearest pixel first.

    >>> print(ml.grid_text(ml.rasterise([(0, 0), (1, 3)], ml.grid("0000/0000"))))
    1100
    0011

    :param image: A picture of the size that the result should have. Its values are not used.
    :param fill: If True, closed curves are filled. If False, only their outlines are drawn.
    :returns: A binary picture of the curves.
    :see: trace_contours, chain_codes, vectorise
    """
    canvas, given = np.zeros(image.shape[:2], dtype=np.bool_), as_curves(curves)
    if not given:
        return canvas
    sizes, is_closed = np.array([len(one.points) for one in given]), np.array([one.closed for one in given])
    starts = round_half_up(np.concatenate([one.points for one in given])).astype(np.int64)
    lasts, following = np.cumsum(sizes) - 1, np.arange(1, len(starts) + 1)
    following[lasts] = np.where(is_closed, lasts - sizes + 1, lasts)
    draw_segments(canvas, starts, starts[following])
    if fill:
        bounds = np.repeat(is_closed, sizes)
        canvas |= fill_even_odd(canvas.shape, starts[bounds], starts[following][bounds])
    return canvas

"""Measuring polygons, and fitting simple shapes to them. x is the column and y the row.

Each fit's `error` has its own unit, so the errors of different fits cannot rank them; `recognise_shapes` can.
"""

import cmath
import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.curves import Curve, Curves, Measures, each_usable, table_of
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError
from morpholab.core.parameters import AnyCurves, Choice, Number, PointsType
from morpholab.core.registry import operation
from morpholab.core.table import Table
from morpholab.kernels.polygons import (
    area,
    as_complex,
    as_points,
    box_along,
    centroid,
    moments,
    oriented,
    regular,
    resampled,
    smallest_box,
)
from morpholab.kernels.polylines import EPSILON, to_segment
from morpholab.operations.vocabulary import Points

CIRCLE_POINTS = 120
"""The number of points that approximate a circle, and at which two outlines are compared."""


def polygon(vertices: Array, **measures: float | str) -> Curve:
    return Curve(
        as_points(vertices),
        closed=True,
        measures={k: v if isinstance(v, str) else float(v) for k, v in measures.items()},
    )


def _screen_degrees(direction: complex) -> float:
    """The angle of an axis, anticlockwise on screen: above −90 and at most 90."""
    return 90 - (90 + round(math.degrees(cmath.phase(direction)), 9)) % 180


@operation("Curve likeness", family="shapes", aliases=("straightness", "enclosing rectangle"))
def curve_likeness(curves: AnyCurves) -> Table:
    """Measure how close each curve is to a straight line, in four ways.

    The table gives the length and width of the smallest enclosing rectangle, and width divided by length. It
    also gives the curve's greatest distance from the chord between its ends, and how often it crosses that
    chord.

    >>> ml.curve_likeness([(0, 0), (1, 2), (-1, 4), (0, 6)])["crossings"].tolist()
    [1]

    :returns: One row for each curve: "length", "width", "ratio", "chord_distance" and "crossings".
    :see: polygon_moments
    """

    def measured(curve: Curve) -> Measures:
        line = as_complex(curve.points)
        width, length = sorted(np.abs(np.diff(smallest_box(line)[:3])).tolist())
        if length < EPSILON:
            raise MorpholabError("A single point has no shape. Give two points or more.")
        chord = line[-1] - line[0]
        turned = (line - line[0]) * chord.conjugate()
        off = turned[np.abs(turned.imag) > EPSILON]
        a, b = (ends[off[:-1].imag * off[1:].imag < 0] for ends in (off[:-1], off[1:]))
        along = (a.conj() * b).imag / (b - a).imag
        crossings = int(np.count_nonzero((along >= 0) & (along <= abs(chord) ** 2)))
        distance = float(to_segment(line, line[:1], line[-1:]).max())
        return {
            "length": length,
            "width": width,
            "ratio": width / length,
            "chord_distance": distance,
            "crossings": crossings,
        }

    rows = each_usable(curves, measured)
    return table_of(rows, list(rows.values()))


@operation("Polygon moments", family="shapes", aliases=("area", "centroid", "inertia"))
def polygon_moments(curves: AnyCurves) -> Table:
    """List each polygon's area, centroid and moments, taken over its inside.

    m_pq = ∬ xᵖ yᵠ, not divided by the area; mu_pq is the same about the centroid.

    >>> ml.polygon_moments([(0, 0), (0, 4), (2, 4), (2, 0)])["area"].round(9).tolist()
    [8.0]

    :returns: One row for each polygon: "area", "row", "column", and moments such as "mu20" and "m11".
    :see: curve_likeness
    """

    def measured(curve: Curve) -> Measures:
        vertices = oriented(curve.points)
        centre = centroid(vertices)
        m, mu = moments(vertices), moments(vertices - centre)
        raw = {f"m{p}{q}": m[p, q] for p, q in ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 1), (1, 3))}
        central = {f"mu{p}{q}": mu[p, q] for p, q in ((2, 0), (1, 1), (0, 2))}
        return {"area": area(vertices), "row": centre.imag, "column": centre.real, **central, **raw}

    rows = each_usable(curves, measured)
    return table_of(rows, list(rows.values()))


def _least_squares(design: Array, target: Array, error_message: str) -> tuple[list[float], float]:
    """The coefficients, and the mean squared residual."""
    solution, _, rank, _ = np.linalg.lstsq(design, target, rcond=1e-10)
    if rank < design.shape[1]:
        raise MorpholabError(error_message)
    return solution.tolist(), float(np.mean((design @ solution - target) ** 2))


@operation("Fit circle", family="shapes", aliases=("least squares",))
def fit_circle(curves: AnyCurves) -> Curves:
    """Fit a circle to each curve's points by least squares.

    The error is the minimised mean of (x² + y² + ax + by + c)².

    >>> round(ml.fit_circle([(0, 5), (5, 0), (3, 4)])[0].measures["radius"], 9)
    5.0

    :returns: One circle for each curve, with the measures "row", "column", "radius" and "error".
    :see: fit_ellipse
    """

    def fitted(curve: Curve) -> Curve:
        z = as_complex(curve.points)
        x, y = (z - z.mean()).real, (z - z.mean()).imag
        error_message = "A circle needs at least 3 points that are not collinear. Add more."
        (a, b, c), error = _least_squares(
            np.stack([x, y, np.ones_like(x)], axis=1), -(x * x + y * y), error_message
        )
        centre, radius = z.mean() - complex(a, b) / 2, math.sqrt((a * a + b * b) / 4 - c)
        return polygon(
            centre + regular(CIRCLE_POINTS, radius),
            row=centre.imag,
            column=centre.real,
            radius=radius,
            error=error,
        )

    return Curves(each_usable(curves, fitted).values())


_TOO_FEW = Message("An ellipse needs at least 5 points, no 4 of them collinear. Add more.")
_NO_ELLIPSE = Message(
    "The conic that fits best is not an ellipse. Give points that cover more of the outline."
)


def _x_squared_conic(x: Array, y: Array) -> tuple[list[float], float]:
    return _least_squares(np.stack([y * y, x * y, x, y, np.ones_like(x)], 1), -x * x, _TOO_FEW)


def _ellipse_conic(x: Array, y: Array) -> tuple[list[float], float]:
    """As `_x_squared_conic`, under 4ac − b² = 1; for points whose mean is 0.

    The fit follows any linear map, so it is made where the points spread equally in all directions. There
    even a long, thin shape leaves the matrices well conditioned.
    """
    spreads, axes = np.linalg.eigh(np.cov(x, y, bias=True))
    if len(x) < 5 or spreads[0] <= 1e-14 * spreads[1]:
        raise MorpholabError(_TOO_FEW)
    whitening = (axes / np.sqrt(spreads)).T
    u, v = whitening @ np.stack([x, y])
    squares, linear = np.stack([u * u, u * v, v * v], 1), np.stack([u, v, np.ones_like(u)], 1)
    best_linear = -linear.T @ squares / len(u)  # its columns are orthogonal, with a mean square of 1
    residuals = squares + linear @ best_linear
    if np.linalg.matrix_rank(residuals, 1e-7) < 2:
        raise MorpholabError(_TOO_FEW)
    scatter = residuals.T @ residuals
    candidates = np.linalg.eig(np.stack([scatter[2] / 2, -scatter[1], scatter[0] / 2]))[1].real.T
    a, b, c = best = max(candidates, key=lambda one: 4 * one[0] * one[2] - one[1] ** 2)
    if 4 * a * c - b * b < 1e-5:  # the points lie on a parabola or two parallel lines, but for rounding
        raise MorpholabError(_NO_ELLIPSE)
    d, e, f = best_linear @ best
    (xx, xy), (_, yy) = whitening.T @ np.array([[a, b / 2], [b / 2, c]]) @ whitening
    conic = np.array([yy, 2 * xy, *(np.array([d, e]) @ whitening), f]) / xx
    return conic.tolist(), float(np.mean((residuals @ best) ** 2) / (4 * (xx * yy - xy * xy)))


@operation("Fit ellipse", family="shapes", aliases=("least squares", "conic"))
def fit_ellipse(
    curves: AnyCurves,
    *,
    constraint: Annotated[
        Literal["ellipse", "x-squared"],
        Choice(
            "Constraint",
            {"ellipse": "4ac − b² = 1", "x-squared": "a = 1"},
            help="Some textbooks use a = 1. The fit then depends on the shape's orientation.",
            advanced=True,
        ),
    ] = "ellipse",
) -> Curves:
    """Fit an ellipse to each curve's points by least squares.

    The error is the minimised mean of (ax² + bxy + cy² + dx + ey + f)². With 4ac − b² = 1 the fit is an
    ellipse, and does not depend on the orientation.

    Reference: A. Fitzgibbon, M. Pilu and R. B. Fisher, 1999.

    >>> round(ml.fit_ellipse([(0, 10), (5, 0), (3, 8), (-4, 6), (0, -10)])[0].measures["minor"], 9)
    5.0

    :param constraint: 'ellipse' requires 4ac − b² = 1. 'x-squared' requires a = 1, as some textbooks do; the
        fit then depends on the orientation of the shape.
    :returns: One ellipse for each curve, with the measures "row", "column", "major", "minor" (the half-axes),
        "angle" and "error".
    :see: fit_circle
    """

    def fitted(curve: Curve) -> Curve:
        z = as_complex(curve.points)
        x, y = (z - z.mean()).real, (z - z.mean()).imag
        # From here on the conic is x² + ay² + bxy + cx + dy + e.
        (a, b, c, d, e), error = (_ellipse_conic if constraint == "ellipse" else _x_squared_conic)(x, y)
        determinant = 4 * a - b * b
        middle = complex(b * d - 2 * a * c, b * c - 2 * d) / determinant if determinant > EPSILON else 0j
        level = -e - (c * middle.real + d * middle.imag) / 2
        if determinant <= EPSILON or level <= 0:
            raise MorpholabError(_NO_ELLIPSE)
        skew = complex(round(a - 1, 12), round(-b, 12) + 0.0)
        major, minor = (math.sqrt(2 * level / (1 + a + sign * abs(skew))) for sign in (-1, 1))
        axis, centre, circle = cmath.exp(0.5j * cmath.phase(skew)), z.mean() + middle, regular(CIRCLE_POINTS)
        outline = centre + axis * (major * circle.real + 1j * minor * circle.imag)
        sizes = {"major": major, "minor": minor, "angle": _screen_degrees(axis)}
        return polygon(outline, row=centre.imag, column=centre.real, **sizes, error=error)

    return Curves(each_usable(curves, fitted).values())


@operation("Fit rectangle", family="shapes", aliases=("bounding box", "principal axes"))
def fit_rectangle(curves: AnyCurves) -> Curves:
    """Fit each polygon with its bounding box along its principal axes.

    The error is the difference of the areas. Where there are no principal axes, as in a square, the box of
    least area is taken.

    >>> ml.fit_rectangle([(0, 0), (0, 4), (2, 4), (2, 0)])[0].measures["width"]
    2.0

    :returns: One rectangle for each polygon, with the measures "long_side", "width", "angle" and "error".
    :see: fit_regular_polygon, fit_template
    """

    def fitted(curve: Curve) -> Curve:
        vertices = oriented(curve.points)
        mu = moments(vertices - centroid(vertices))
        skew = complex(
            *np.round(np.array([mu[2, 0] - mu[0, 2], 2 * mu[1, 1]]) / (mu[2, 0] + mu[0, 2]), 12) + 0.0
        )
        # A digitised square is never exactly isotropic, and its axes are then mere noise.
        box = (
            smallest_box(vertices)
            if abs(skew) < 0.02
            else box_along(vertices, cmath.exp(0.5j * cmath.phase(skew)))
        )
        short, long = sorted(np.diff(box[:3]).tolist(), key=lambda side: round(abs(side), 9))
        sizes = {"long_side": abs(long), "width": abs(short), "angle": _screen_degrees(long)}
        return polygon(box, **sizes, error=abs(abs(long * short) - area(vertices)))

    return Curves(each_usable(curves, fitted).values())


@operation("Fit regular polygon", family="shapes", aliases=("triangle", "square", "hexagon"))
def fit_regular_polygon(
    curves: AnyCurves, sides: Annotated[int, Number("Sides", 3, 1000, whole=True, slider=(3, 12))] = 4
) -> Curves:
    """Fit each polygon with a regular one about its centroid.

    It passes through the vertex that best matches the area, and the error is the difference of the areas.

    >>> round(ml.fit_regular_polygon([(0, 2), (2, 0), (0, -2), (-2, 0)])[0].measures["error"], 9)
    0.0

    :param sides: The number of sides of the regular polygon.
    :returns: One polygon for each curve, with the measures "row", "column", "radius" and "error".
    :see: fit_rectangle, fit_template
    """

    def fitted(curve: Curve) -> Curve:
        vertices = oriented(curve.points)
        centre = centroid(vertices)
        arms = as_complex(curve.points) - centre
        errors = np.abs(sides / 2 * np.abs(arms) ** 2 * math.sin(2 * math.pi / sides) - area(vertices))
        best = np.argmax(errors <= errors.min() + 1e-7)
        where = {"row": centre.imag, "column": centre.real, "radius": abs(arms[best])}
        return polygon(centre + regular(sides, arms[best]), **where, error=errors[best])

    return Curves(each_usable(curves, fitted).values())


@operation("Fit template", family="shapes", aliases=("similarity", "procrustes"))
def fit_template(
    curves: AnyCurves,
    template: Annotated[
        Literal["triangle", "square", "hexagon", "own"],
        Choice(
            "Template", {"triangle": "Triangle", "square": "Square", "hexagon": "Hexagon", "own": "Your own"}
        ),
    ] = "square",
    *,
    vertices: Annotated[
        Points | None, PointsType("Its vertices", whole=False, when=("template", "own"))
    ] = None,
) -> Curves:
    """Fit a template to each polygon: scale it to the same area, then rotate and move it to fit best.

    The error is the mean squared distance between matching vertices. To compare shapes of different sizes,
    divide it by the area. If the numbers of vertices differ, both outlines are resampled evenly.

    >>> round(ml.fit_template([(0, 2), (2, 0), (0, -2), (-2, 0)])[0].measures["error"], 9)
    0.0

    :param template: The regular polygon to fit, or 'own' to use `vertices`.
    :param vertices: At least 3 vertices of your own template, in order.
    :returns: The fitted template for each polygon, with the measures "error" and "relative_error".
    :see: affine_canonical_form, recognise_shapes, fit_rectangle, fit_regular_polygon
    """
    if template == "own" and (vertices is None or len(vertices) < 3):
        raise MorpholabError("A template needs at least 3 vertices. Add more.")
    sides = {"triangle": 3, "square": 4, "hexagon": 6}
    model = oriented(np.asarray(vertices)) if template == "own" else regular(sides[template])

    def fitted(curve: Curve) -> Curve:
        outline = oriented(curve.points)
        aligned, error = align_template(model, outline)
        return polygon(aligned, error=error, relative_error=error / area(outline))

    return Curves(each_usable(curves, fitted).values())


def align_template(model: Array, outline: Array) -> tuple[Array, float]:
    """The model under its best similarity of equal area, and the mean squared distance left."""
    u, w = (
        (model, outline)
        if len(model) == len(outline)
        else (resampled(model, CIRCLE_POINTS), resampled(outline, CIRCLE_POINTS))
    )
    scale = math.sqrt(area(outline) / area(model))
    centred_u, centred_w = scale * (u - u.mean()), w - w.mean()
    # S = Σ conj(Uⱼ) · Wⱼ₊d for every shift d at once; the best shift has the largest |S|.
    sums = np.fft.ifft(np.fft.fft(centred_u).conj() * np.fft.fft(centred_w))
    best = sums[np.argmax(np.abs(sums) >= np.abs(sums).max() * (1 - 1e-9))]
    error = (np.abs(centred_w) ** 2).sum() + (np.abs(centred_u) ** 2).sum() - 2 * abs(best)
    return w.mean() + scale * (model - u.mean()) * cmath.exp(1j * cmath.phase(best)), max(
        float(error), 0
    ) / len(u)

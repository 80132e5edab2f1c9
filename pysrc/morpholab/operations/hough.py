"""Finding lines and circles by letting every pixel vote. x is the column and y the row."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from morpholab.core.accumulator import Accumulator, Axis, Detections
from morpholab.core.curves import Curve
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, note
from morpholab.core.parameters import Binary, Choice, Number
from morpholab.core.registry import operation
from morpholab.kernels.polygons import regular
from morpholab.kernels.voting import linear_votes, ring_votes
from morpholab.operations.morphology import boundary, dilation, erosion, opening
from morpholab.operations.shapes import CIRCLE_POINTS, polygon

Voters = Annotated[
    Literal["edge", "all"],
    Choice(
        "Pixels that vote",
        {"edge": "Edge pixels", "all": "All object pixels"},
        help="For thin lines they are the same.",
        advanced=True,
        doc="Whether only the edge pixels of the objects vote, or all object pixels.",
    ),
]
MaxCount = Annotated[
    int,
    Number(
        "Results at most",
        1,
        1000,
        whole=True,
        slider=(1, 100),
        doc="The largest number of results to return.",
    ),
]


def voters_of(image: Array, voters: Voters) -> Array:
    if not image.any():
        raise MorpholabError("The picture has no object pixels to vote. Check its threshold or edge step.")
    if voters == "all":
        return image
    # There is no edge where the frame cuts an object, but a thin line may run along the frame.
    thin = boundary(image, "cross:3") & ~opening(image, "square:2")
    return np.asarray(boundary(image, "cross:3", border="ignore") | thin)


def circle_shares(image: Array, voters: Voters, radii: range) -> Iterator[Array]:
    """For each radius, the share of the circle round each pixel that votes.

    The edge of a solid object is half a pixel beyond its last pixels. So there the voters are the cracks
    between an object pixel and a background pixel, of which a disk of radius r has 8r + 4.
    """
    pixels = voters_of(image, voters)
    if voters == "all" or not (core := erosion(image, "square:3")).any():
        yield from (votes / np.float32(size) for votes, size in ring_votes(pixels, radii))
        return
    solid = image & dilation(core, "square:5")
    east, south = np.zeros((2, *image.shape), dtype=np.bool_)
    east[:, :-1] = (image[:, :-1] != image[:, 1:]) & (solid[:, :-1] | solid[:, 1:])
    south[:-1] = (image[:-1] != image[1:]) & (solid[:-1] | solid[1:])
    rings = ring_votes(pixels & ~solid, radii), ring_votes(east, radii, 1), ring_votes(south, radii, 0)
    for radius, (votes, size), (sideways, _), (upright, _) in zip(radii, *rings, strict=True):
        shares = (sideways + upright) / np.float32(8 * radius + 4)
        shares += votes / np.float32(size)
        yield np.minimum(shares, 1, out=shares)


def normals(degrees: Array) -> Array:
    return np.round(np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=1), 14)


def half_turn(step: float) -> Array:
    return step * np.arange(math.ceil(180 / step - 1e-9), dtype=np.float64)


def slope_weights(steepest: float, step: float) -> Array:
    """(−a, 1) for each slope a, since b = −a·x + y."""
    count = math.floor(steepest / step + 1e-9)
    slopes = np.round(step * np.arange(-count, count + 1, dtype=np.float64), 9)
    return np.stack([-slopes, np.ones_like(slopes)], axis=1)


@operation("Hough lines", family="hough", aliases=("hough-polar", "straight lines", "accumulator"))
def hough_lines(
    image: Binary,
    cutoff: Annotated[
        int | None,
        Number("Minimum votes", 1, whole=True, slider=(1, 500), help="Empty: half of the highest count."),
    ] = None,
    *,
    most: MaxCount = 20,
    angle_step: Annotated[
        float, Number("Angle step", 0.01, 90, slider=(0.1, 5), unit="°", advanced=True)
    ] = 1,
    distance_step: Annotated[
        float, Number("Distance step", 0.1, 100, slider=(0.5, 5), unit="px", advanced=True)
    ] = 1,
    angle_gap: Annotated[float, Number("Angle between lines", 0, 90, unit="°", advanced=True)] = 10,
    distance_gap: Annotated[
        float, Number("Distance between lines", 0, slider=(0, 50), unit="px", advanced=True)
    ] = 9,
    voters: Voters = "edge",
) -> Detections:
    """Find straight lines of any direction: each pixel votes for every x·cos φ + y·sin φ = r through it.

    φ runs from 0 to below 180° and r is signed. Cells are chosen by most votes, then lowest φ, then lowest r.
    A cell that is close to a chosen cell in both angle and distance counts as the same line, also across
    180°.

    Reference: R. O. Duda and P. E. Hart, 1972.

    >>> dict(ml.hough_lines(ml.grid("/".join(["0010"] * 99)))[0].measures)
    {'phi': 0.0, 'r': 2.0, 'votes': 99}

    :param cutoff: The number of votes that a line needs. If None, half of the highest count.
    :param angle_step: The spacing of φ in the accumulator, in degrees.
    :param distance_step: The spacing of r in the accumulator, in pixels.
    :param angle_gap: Cells count as one line if their φ differ by at most this, and their r by at most
        `distance_gap`.
    :param distance_gap: The largest difference of r within one line, in pixels. See `angle_gap`.
    :returns: `Curves` of the lines, the strongest first, with the measures "phi", "r" and "votes".
    :see: hough_slope_intercept, hough_circles
    """
    y, x = np.array(np.divmod(np.flatnonzero(voters_of(image, voters)), image.shape[1]), dtype=np.float64)
    phis = half_turn(angle_step)
    weights = normals(phis)
    votes, least = linear_votes(x, y, weights / distance_step)
    rs = distance_step * (least + np.arange(votes.shape[1], dtype=np.float64))

    def suppressed_by(row: int, column: int) -> tuple[Array, ...]:
        turn = np.abs(phis - phis[row])
        sides = (turn <= angle_gap, rs[column]), (180 - turn <= angle_gap, -rs[column])
        blocks = [
            np.meshgrid(np.flatnonzero(is_near), np.flatnonzero(np.abs(rs - r) <= distance_gap))
            for is_near, r in sides
        ]
        return tuple(np.concatenate([np.reshape(block, (2, -1)) for block in blocks], axis=1))

    def line(row: int, column: int) -> Curve:
        measures = {"phi": float(phis[row]), "r": float(rs[column]), "votes": int(votes[row, column])}
        return Curve(_line_in_frame(image, complex(*weights[row]), rs[column]), measures=measures)

    cutoff = cutoff or max((int(votes.max()) + 1) // 2, 1)
    axes = Axis("φ (°)", 0, angle_step), Axis("r", rs[0], distance_step)
    peaks = _peaks(votes, cutoff, most, suppressed_by)
    return _detections(
        Accumulator(votes, *axes, cutoff, peaks, line, _vote_curve(weights / distance_step, least))
    )


@operation("Hough slope and intercept", family="hough", aliases=("hough-slope-intercept", "accumulator"))
def hough_slope_intercept(
    image: Binary,
    share: Annotated[float, Number("Minimum fraction of the votes", 0, 1)] = 0.5,
    *,
    steepest: Annotated[float, Number("Steepest slope", 0, 1000, slider=(0, 20))] = 10,
    slope_step: Annotated[float, Number("Slope step", 0.001, 1000, slider=(0.01, 2))] = 1,
    voters: Voters = "edge",
) -> Detections:
    """Test whether the points lie on one line y = ax + b: each votes for b = y − ax at every slope a.

    The cell with the most votes is a line if it has the given fraction of the points. In a tie, the smallest
    |a| is chosen, then the smallest a, then the smallest b. Vertical lines need `hough_lines`.

    >>> dict(ml.hough_slope_intercept(ml.grid("100/010/001"))[0].measures)
    {'a': 1.0, 'b': 0, 'votes': 3, 'share': 1.0}

    :param share: The fraction of the voting pixels that must lie on the line.
    :param steepest: The largest slope |a| to try.
    :param slope_step: The spacing of the slopes that are tried.
    :returns: `Curves` with one line or none. Its measures are "a", "b", "votes" and "share".
    :see: hough_lines, hough_circles
    """
    y, x = np.array(np.nonzero(voters_of(image, voters)), dtype=np.float64)
    weights = slope_weights(steepest, slope_step)
    slopes, count = -weights[:, 0], len(weights) // 2
    votes, least = linear_votes(x, y, weights)

    def line(row: int, column: int) -> Curve:
        a, b, got, normal = (
            float(slopes[row]),
            least + column,
            int(votes[row, column]),
            complex(*weights[row]),
        )
        measures = {"a": a, "b": b, "votes": got, "share": got / max(len(x), 1)}
        return Curve(_line_in_frame(image, normal / abs(normal), b / abs(normal)), measures=measures)

    tops = [(row, column) for row, column in np.argwhere(votes == votes.max()).tolist()]
    top = min(tops, key=lambda cell: (abs(cell[0] - count), cell))
    cutoff = math.ceil(share * len(x) - 1e-9)
    peaks = [top] if votes[top] >= max(cutoff, 1) else []
    axes = Axis("a", slopes[0], slope_step), Axis("b", least)
    return _detections(Accumulator(votes, *axes, cutoff, peaks, line, _vote_curve(weights, least)))


@operation("Hough circles", family="hough", aliases=("discs", "coins", "accumulator"))
def hough_circles(
    image: Binary,
    smallest: Annotated[int, Number("Smallest radius", 1, 500, whole=True, slider=(1, 100), unit="px")] = 10,
    largest: Annotated[int, Number("Largest radius", 1, 500, whole=True, slider=(1, 100), unit="px")] = 30,
    cutoff: Annotated[float, Number("Minimum fraction of the circle", 0.01, 1)] = 0.4,
    *,
    most: MaxCount = 50,
    voters: Voters = "edge",
) -> Detections:
    """Find circles: each pixel votes for the centre and radius of every circle through it.

    A cell's score is the fraction of its digital circle that votes, at the best radius. Centres inside a
    circle that was already chosen are skipped.

    The edge of a solid object lies between its pixels and the background. The frame does not count as an
    edge.

    >>> dict(ml.hough_circles(ml.grid("111/101/111"), 1, 2, 0.9)[0].measures)
    {'row': 1, 'column': 1, 'radius': 1, 'share': 1.0}

    :param smallest: The smallest radius to try, in pixels.
    :param largest: The largest radius to try, in pixels.
    :param cutoff: The fraction of a circle that must be present in the picture.
    :returns: `Curves` of the circles, the best first, with the measures "row", "column", "radius" and
        "share".
    :see: hough_lines, hough_slope_intercept
    """
    if largest < smallest:
        raise MorpholabError("The largest radius is below the smallest. Exchange them.")
    scores, radii = np.zeros(image.shape, dtype=np.float32), np.full(image.shape, smallest, dtype=np.uint16)
    tried = range(smallest, largest + 1)
    for radius, shares in zip(tried, circle_shares(image, voters, tried), strict=True):
        np.copyto(radii, radius, where=shares > scores)
        np.maximum(scores, shares, out=scores)

    def suppressed_by(row: int, column: int) -> tuple[Array, ...]:
        reach = int(radii[row, column])
        top, left = max(row - reach, 0), max(column - reach, 0)
        r, c = np.mgrid[
            top : min(row + reach + 1, len(scores)), left : min(column + reach + 1, image.shape[1])
        ]
        inside = (r - row) ** 2 + (c - column) ** 2 <= reach**2
        return r[inside], c[inside]

    def ring(row: int, column: int, radius: int) -> Curve:
        return polygon(complex(column, row) + regular(CIRCLE_POINTS, radius))

    def circle(row: int, column: int) -> Curve:
        radius, share = int(radii[row, column]), round(float(scores[row, column]), 6)
        return replace(
            ring(row, column, radius),
            measures={"row": row, "column": column, "radius": radius, "share": share},
        )

    def centres(row: int, column: int) -> list[Curve]:
        return [ring(row, column, smallest), ring(row, column, largest)]

    axes = Axis(Message("Centre row"), 0), Axis(Message("Centre column"), 0)
    return _detections(
        Accumulator(scores, *axes, cutoff, _peaks(scores, cutoff, most, suppressed_by), circle, centres)
    )


def _peaks(
    votes: Array, cutoff: float, most: int, suppressed_by: Callable[[int, int], Array | tuple[Array, ...]]
) -> list[tuple[int, int]]:
    """The cells at or above the cut-off, the highest first. Each suppresses the cells near it."""
    cells = np.flatnonzero(votes >= cutoff)
    cells = cells[np.argsort(-votes.take(cells), kind="stable")]
    suppressed, peaks = np.zeros(votes.shape, dtype=np.bool_), list[tuple[int, int]]()
    while len(cells) and len(peaks) < most:
        peaks.append(divmod(int(cells[0]), votes.shape[1]))
        suppressed[suppressed_by(*peaks[-1])] = True
        cells = cells[~suppressed.take(cells)]
    return peaks


def _detections(accumulator: Accumulator) -> Detections:
    if not accumulator.peaks:
        highest, cutoff = f"{accumulator.votes.max():g}", f"{accumulator.cutoff:g}"
        note(
            "Nothing was found: the highest cell has {highest}, but the minimum is {cutoff}.",
            highest=highest,
            cutoff=cutoff,
        )
    return Detections((accumulator.curve_of(*peak) for peak in accumulator.peaks), accumulator)


def _vote_curve(weights: Array, least: int) -> Callable[[int, int], list[Curve]]:
    return lambda row, column: [
        Curve(np.column_stack([np.arange(len(weights)), weights @ (column, row) - least]))
    ]


def _line_in_frame(image: Array, normal: complex, distance: float) -> Array:
    """Where a line enters and leaves the frame; both are one point if it misses it."""
    foot = np.array([normal.imag, normal.real]) * distance
    direction, start, end = np.array([normal.real, -normal.imag]), -np.inf, np.inf
    for place, step, side in zip(foot, direction, image.shape, strict=True):
        if step:
            near, far = sorted(((-0.5 - place) / step, (side - 0.5 - place) / step))
            start, end = max(start, near), min(end, far)
    return np.asarray(foot + np.outer([start, max(start, end)], direction))

"""Explain distance maps, and the operations that are computed from them."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels import components, paths
from morpholab.kernels.distance import Metric, to_background
from morpholab.kernels.neighbourhood import where
from morpholab.operations.distance import is_edge_pixel
from morpholab.operations.windows import window
from morpholab.teaching.formatting import number
from morpholab.teaching.pixels.context import BACKGROUND, PixelContext, border_message, explains
from morpholab.teaching.pixels.explanation import DECISIVE, Pixel

DISTANCES = Message("Distances")


def length_of(down: Any, across: Any, metric: str) -> Any:
    if metric == "euclidean":
        return np.sqrt(down * down + across * across)
    return np.maximum(abs(down), abs(across)) if metric == "chessboard" else abs(down) + abs(across)


def _nearest(context: PixelContext, metric: str) -> tuple[float, Pixel]:
    """The distance to the nearest background pixel, and its position. Searches ever larger squares."""
    reach = 1
    while True:
        offsets = np.argwhere(context.square(reach, "background").values == 0) - reach
        lengths = length_of(1.0 * offsets[:, 0], 1.0 * offsets[:, 1], metric)
        if len(offsets) and lengths.min() <= reach:
            straightest = np.lexsort((np.abs(offsets).sum(axis=1), lengths))[0]
            row, column = (offsets[straightest] + context.at).tolist()
            return float(lengths.min()), (row, column)
        reach *= 2


def _length_line(start: Pixel, end: Pixel, metric: str) -> str:
    down, across = abs(end[0] - start[0]), abs(end[1] - start[1])
    formula = {"euclidean": "√({}² + {}²)", "chessboard": "max({}, {})", "city-block": "{} + {}"}[metric]
    return f"{formula.format(down, across)} = {number(float(length_of(1.0 * down, 1.0 * across, metric)))}"


@explains("distance_map")
def _distance(context: PixelContext, metric: str) -> float:
    distance, target = _nearest(context, metric)
    if not distance:
        context.add_stage(Message("Distance map"), Message("The pixel is background, so its distance is 0."))
        return 0
    seen = context.window_marking([target])
    context.add_stage(
        Message("Distance map"),
        Message("The nearest background pixel is at {place}.", place=context.place(target)),
        border_message(seen, "background"),
        _length_line(context.at, target, metric),
        grids=(seen,),
        target=target,
    )
    return distance


@explains("edge_distance")
def _edge_distance(context: PixelContext, metric: str) -> float:
    if not context.value:
        context.add_stage(None, Message("The pixel is background, so its distance is 0."))
        return 0
    inside = context.image & ~where(context.image, is_edge_pixel)
    if not inside[context.at]:
        message = Message("The pixel has background on one side. It is an edge pixel, so its distance is 0.")
        context.add_stage(None, message, grids=(context.window(window(3, "cross"), (1, 1), "background"),))
        return 0
    distance, target = _nearest(replace(context, image=inside), metric)
    context.add_stage(
        None,
        Message("The nearest edge pixel is at {place}.", place=context.place(target)),
        _length_line(context.at, target, metric),
        grids=(context.window_marking([target]),),
        target=target,
    )
    return distance


@explains("voronoi_diagram", mixes_channels=True)
def _voronoi_diagram(context: PixelContext, points: Array) -> int:
    squares = ((points.astype(np.int64) - context.at) ** 2).sum(axis=1)
    first = int(np.argmin(squares))
    row, column = map(int, points[first])
    context.add_stage(
        None,
        Message(
            "The nearest point is number {number}, at {place}.",
            number=first + 1,
            place=context.place((row, column)),
        ),
        _length_line(context.at, (row, column), "euclidean"),
        target=(row, column),
    )
    if np.count_nonzero(squares == squares[first]) > 1:
        context.add_lines(Message("Another point is equally near. The lower number is chosen."))
    return first + 1


@explains("global_erosion")
def _global_erosion(context: PixelContext, depth: int, metric: str) -> bool:
    return context.compare_above(_distance(context, metric), depth)


@explains("node_points", "lantuejoul_skeleton")
def _ridge(context: PixelContext, metric: str = "chessboard") -> float:
    if not (own := _distance(context, metric)):
        return 0
    seen = context.window(window(3, "square" if metric == "chessboard" else "cross"), (1, 1), "background")
    for row, column in np.argwhere(seen.values).tolist():
        seen.values[row, column] = _nearest(
            replace(context, at=(context.at[0] + row - 1, context.at[1] + column - 1)), metric
        )[0]
    seen.roles[higher := (seen.roles > 0) & (seen.values > own)] = DECISIVE
    if higher.any():
        message = Message("A neighbour is farther from the background, so the pixel becomes 0.")
    else:
        message = Message("No neighbour is farther from the background, so the pixel keeps its distance.")
    context.add_stage(None, message, grids=(replace(seen, title=DISTANCES),))
    return 0 if higher.any() else own


def _largest_square(context: PixelContext, image: Array, margin: int = 0) -> int:
    """The largest d such that a square of side 2d − 1 fits in `image` and covers the pixel.

    `margin` is the width of the padding that has been added to `image`.
    """
    distances = to_background(image, "chessboard")
    rows, columns = np.ogrid[: image.shape[0], : image.shape[1]]
    covering = distances * (
        distances > length_of(rows - context.at[0] - margin, columns - context.at[1] - margin, "chessboard")
    )
    size, (row, column) = int(covering.max()), divmod(int(covering.argmax()), image.shape[1])
    centre = row - margin, column - margin
    message = Message(
        "Find the largest square that covers the pixel and has its value everywhere. Its side is {side}, and "
        "its centre is {place}.",
        side=2 * size - 1,
        place=context.place(centre),
    )
    square = replace(context, at=centre).square(size - 1, "background")
    context.add_stage(None, message, f"d = ({2 * size - 1} + 1) / 2 = {size}", grids=(square,), target=centre)
    return size


@explains("global_opening")
def _global_opening(context: PixelContext, depth: int | None) -> Any:
    if not context.value:
        context.add_stage(None, BACKGROUND)
    size = _largest_square(context, context.image) if context.value else 0
    return size if depth is None else context.compare_above(size, depth)


@explains("global_closing")
def _global_closing(context: PixelContext, depth: int | None, max_depth: int, mid: int) -> Any:
    deepest = max_depth if depth is None else depth
    if context.value and depth is not None:
        context.add_stage(None, Message("The pixel is an object pixel, and it does not change."))
        return True
    margin = 0 if context.value else 2 * deepest
    size = _largest_square(
        context, context.image if context.value else ~np.pad(context.image, margin), margin
    )
    if depth is not None:
        context.add_lines(Message("A gap is closed if its d is at most {depth}.", depth=depth))
        return size <= depth
    code = mid + (1 if context.value else -1) * min(size, deepest + 1)
    context.add_lines(f"{mid} {'+' if context.value else '−'} min({size}, {deepest + 1}) = {code}")
    return code


def _is_regional_extremum(sign: int, context: PixelContext, connectivity: components.Connectivity) -> bool:
    values = context.image.astype(np.float64) * sign
    plateau = components.containing(
        values == values[context.at], (np.array(context.at[:1]), np.array(context.at[1:])), connectivity
    )
    surroundings = components.highest_near(plateau.view(np.uint8), connectivity) > 0
    beyond = np.argwhere(surroundings & (values > values[context.at]))
    size = Message(
        "The pixel lies on a plateau with value {value}. Pixels in the plateau: {count}.",
        value=number(context.value),
        count=np.count_nonzero(plateau),
    )
    if not len(beyond):
        context.add_stage(
            None,
            size,
            Message("No neighbour of the plateau has a more extreme value, so it is a regional extremum: 1."),
            grids=(context.square(2, "ignore"),),
        )
        return True
    row, column = beyond[np.abs(beyond - context.at).sum(axis=1).argmin()].tolist()
    message = Message(
        "The plateau has a neighbour with value {value} at {place}, so it is not a regional extremum: 0.",
        place=context.place((row, column)),
        value=number(context.image[row, column]),
    )
    context.add_stage(None, size, message, grids=(context.square(2, "ignore"),), target=(row, column))
    return False


explains("regional_maxima")(partial(_is_regional_extremum, 1))
explains("regional_minima")(partial(_is_regional_extremum, -1))


@explains("ultimate_erosion")
def _ultimate(context: PixelContext, metric: Metric) -> bool:
    return bool(_distance(context, metric)) and _is_regional_extremum(
        1, context.with_image(to_background(context.image, metric), DISTANCES), 8
    )


@explains("geodesic_distance")
def _geodesic(context: PixelContext, mask: Array, metric: str) -> float:
    if not context.value_in(mask):
        context.add_stage(None, Message("The pixel is outside the mask, so its distance is undefined."))
        return math.nan
    here = np.zeros_like(mask)
    here[context.at] = True
    diagonal = math.sqrt(2) if metric == "quasi-euclidean" else 1
    lengths_to_marker = np.where(
        context.image & mask, paths.geodesic(here, mask, 4 if metric == "city-block" else 8, diagonal), np.inf
    )
    if math.isinf(length := float(lengths_to_marker.min())):
        context.add_stage(None, Message("No path inside the mask leads from here to the marker."))
        return length
    target = divmod(int(lengths_to_marker.argmin()), mask.shape[1])
    message = Message(
        "The shortest path inside the mask reaches the marker at {place}. Its length is {length}.",
        place=context.place(target),
        length=number(length),
    )
    context.add_stage(None, message, target=target)
    return length

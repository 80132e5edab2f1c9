"""Distances, and what is read from a map of them."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels import components, paths
from morpholab.kernels.distance import Metric, to_background
from morpholab.operations.windows import window
from morpholab.teaching.numerals import number
from morpholab.teaching.pixels.explanation import DECISIVE, Pixel
from morpholab.teaching.pixels.site import BACKGROUND, Site, explains, outside_rule

DISTANCES = Message("Distances")


def length_of(down: Any, across: Any, metric: str) -> Any:
    if metric == "euclidean":
        return np.sqrt(down * down + across * across)
    return np.maximum(abs(down), abs(across)) if metric == "chessboard" else abs(down) + abs(across)


def _nearest(site: Site, metric: str) -> tuple[float, Pixel]:
    """Looks in ever larger squares, until the nearest background pixel must lie in one."""
    reach = 1
    while True:
        offsets = np.argwhere(site.square(reach, "background").values == 0) - reach
        lengths = length_of(1.0 * offsets[:, 0], 1.0 * offsets[:, 1], metric)
        if len(offsets) and lengths.min() <= reach:
            straightest = np.lexsort((np.abs(offsets).sum(axis=1), lengths))[0]
            row, column = (offsets[straightest] + site.at).tolist()
            return float(lengths.min()), (row, column)
        reach *= 2


@explains("distance_map")
def _distance(site: Site, metric: str) -> float:
    distance, target = _nearest(site, metric)
    if not distance:
        site.write(Message("Distance map"), Message("The pixel is background, so its distance is 0."))
        return 0
    down, across = abs(target[0] - site.at[0]), abs(target[1] - site.at[1])
    formula = {"euclidean": "√({}² + {}²)", "chessboard": "max({}, {})", "city-block": "{} + {}"}[metric]
    seen = site.marking([target])
    site.write(
        Message("Distance map"),
        Message("The nearest background pixel is at {place}.", place=site.place(target)),
        outside_rule(seen, "background"),
        f"{formula.format(down, across)} = {number(distance)}",
        grids=(seen,),
        target=target,
    )
    return distance


@explains("global_erosion")
def _global_erosion(site: Site, depth: int, metric: str) -> bool:
    return site.exceeds(_distance(site, metric), depth)


@explains("node_points", "lantuejoul_skeleton")
def _ridge(site: Site, metric: str = "chessboard") -> float:
    if not (own := _distance(site, metric)):
        return 0
    seen = site.window(window(3, "square" if metric == "chessboard" else "cross"), (1, 1), "background")
    for row, column in np.argwhere(seen.values).tolist():
        seen.values[row, column] = _nearest(
            replace(site, at=(site.at[0] + row - 1, site.at[1] + column - 1)), metric
        )[0]
    seen.roles[higher := (seen.roles > 0) & (seen.values > own)] = DECISIVE
    if higher.any():
        words = Message("A neighbour is further from the background, so the pixel becomes 0.")
    else:
        words = Message("No neighbour is further from the background, so the pixel keeps its distance.")
    site.write(None, words, grids=(replace(seen, title=DISTANCES),))
    return 0 if higher.any() else own


def _largest_square(site: Site, image: Array, margin: int = 0) -> int:
    """The greatest d for which a square of side 2d − 1 in `image` (with its margin) covers the pixel."""
    distances = to_background(image, "chessboard")
    rows, columns = np.ogrid[: image.shape[0], : image.shape[1]]
    covering = distances * (
        distances > length_of(rows - site.at[0] - margin, columns - site.at[1] - margin, "chessboard")
    )
    size, (row, column) = int(covering.max()), divmod(int(covering.argmax()), image.shape[1])
    centre = row - margin, column - margin
    words = Message(
        "The largest square of like pixels that covers it has the side {side} and the centre {place}.",
        side=2 * size - 1,
        place=site.place(centre),
    )
    square = replace(site, at=centre).square(size - 1, "background")
    site.write(None, words, f"d = ({2 * size - 1} + 1) / 2 = {size}", grids=(square,), target=centre)
    return size


@explains("global_opening")
def _global_opening(site: Site, depth: int | None) -> Any:
    if not site.own:
        site.write(None, BACKGROUND)
    size = _largest_square(site, site.image) if site.own else 0
    return size if depth is None else site.exceeds(size, depth)


@explains("global_closing")
def _global_closing(site: Site, depth: int | None, max_depth: int, mid: int) -> Any:
    deepest = max_depth if depth is None else depth
    if site.own and depth is not None:
        site.write(None, Message("The pixel is an object, and stays so."))
        return True
    margin = 0 if site.own else 2 * deepest
    size = _largest_square(site, site.image if site.own else ~np.pad(site.image, margin), margin)
    if depth is not None:
        site.add(Message("A gap is closed if its d is at most the depth, {depth}.", depth=depth))
        return size <= depth
    code = mid + (1 if site.own else -1) * min(size, deepest + 1)
    site.add(f"{mid} {'+' if site.own else '−'} min({size}, {deepest + 1}) = {code}")
    return code


def _is_summit(sign: int, site: Site, connectivity: components.Connectivity) -> bool:
    values = site.image.astype(np.float64) * sign
    plateau = components.containing(
        values == values[site.at], (np.array(site.at[:1]), np.array(site.at[1:])), connectivity
    )
    rim = components.highest_near(plateau.view(np.uint8), connectivity) > 0
    beyond = np.argwhere(rim & (values > values[site.at]))
    size = Message(
        "The pixel lies on a plateau of the value {value}. Its pixels: {count}.",
        value=number(site.own),
        count=np.count_nonzero(plateau),
    )
    if not len(beyond):
        site.write(
            None,
            size,
            Message("Nothing next to it goes further, so it is an extreme: 1."),
            grids=(site.square(2, "ignore"),),
        )
        return True
    row, column = beyond[np.abs(beyond - site.at).sum(axis=1).argmin()].tolist()
    words = Message(
        "Next to it, at {place}, is {value}, so it is no extreme: 0.",
        place=site.place((row, column)),
        value=number(site.image[row, column]),
    )
    site.write(None, size, words, grids=(site.square(2, "ignore"),), target=(row, column))
    return False


explains("regional_maxima")(partial(_is_summit, 1))
explains("regional_minima")(partial(_is_summit, -1))


@explains("ultimate_erosion")
def _ultimate(site: Site, metric: Metric) -> bool:
    return bool(_distance(site, metric)) and _is_summit(
        1, site.on(to_background(site.image, metric), DISTANCES), 8
    )


@explains("geodesic_distance")
def _geodesic(site: Site, mask: Array, metric: str) -> float:
    if not site.of(mask):
        site.write(None, Message("The pixel is outside the mask, so its distance is undefined."))
        return math.nan
    here = np.zeros_like(mask)
    here[site.at] = True
    diagonal = math.sqrt(2) if metric == "quasi-euclidean" else 1
    ways = np.where(
        site.image & mask, paths.geodesic(here, mask, 4 if metric == "city-block" else 8, diagonal), np.inf
    )
    if math.isinf(length := float(ways.min())):
        site.write(None, Message("No path inside the mask leads from here to the marker."))
        return length
    target = divmod(int(ways.argmin()), mask.shape[1])
    words = Message(
        "The shortest path inside the mask ends on the marker at {place}, and is {length} long.",
        place=site.place(target),
        length=number(length),
    )
    site.write(None, words, target=target)
    return length

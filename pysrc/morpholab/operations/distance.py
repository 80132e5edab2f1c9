"""Distance maps, and the erosions, openings and closings of every depth that one map holds."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.limits import check_padded_size
from morpholab.core.messages import MorpholabError
from morpholab.core.parameters import Binary, Choice, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels import levels, paths
from morpholab.kernels.components import highest_near
from morpholab.kernels.distance import paint_squares, to_background
from morpholab.operations.vocabulary import Depth, GridMetric, Metric

OneDepth = Annotated[
    int | None, Number("Depth", 0, 10**4, whole=True, slider=(0, 30), help="Empty: the map of all depths.")
]


@operation(
    "Distance map",
    family="distance",
    aliases=("distance transform", "edt", "bwdist"),
    needs=("scipy",),
    is_map=True,
)
def distance_map(image: Binary, metric: Metric = "chessboard") -> Array:
    """Give each object pixel its distance to the nearest background pixel.

    It is 0 on the background and 1 on the rim. Beyond the frame is background.

    >>> distance_map(grid("1111/1111/1110")).tolist()
    [[1, 1, 1, 1], [1, 2, 1, 1], [1, 1, 1, 0]]
    """
    return to_background(image, metric)


@operation("Global erosion", family="distance", needs=("scipy",))
def global_erosion(image: Binary, depth: Depth = 1, *, metric: Metric = "chessboard") -> Array:
    """Erode to any depth at once, by a threshold on the distance map.

    D > N equals N erosions by the 3 × 3 square (chessboard) or cross (city-block), or one by a disk of
    radius N (Euclidean).

    >>> print(grid_text(global_erosion(grid("1111/1111/1110"))))
    0000
    0100
    0000
    """
    return to_background(image, metric) > depth


@operation(
    "Node points", family="distance", aliases=("centres of maximal squares",), needs=("scipy",), is_map=True
)
def node_points(image: Binary) -> Array:
    """Keep the chessboard distance where no neighbour's is larger.

    >>> node_points(grid("1110/1110/1111")).tolist()
    [[0, 0, 0, 0], [0, 2, 0, 0], [0, 0, 0, 1]]
    """
    return ridge(to_background(image, "chessboard"), "chessboard")


def ridge(distances: Array, metric: GridMetric) -> Array:
    """The distances that no neighbour under the metric exceeds, and 0 elsewhere."""
    return np.asarray(distances * (distances == highest_near(distances, 8 if metric == "chessboard" else 4)))


@operation(
    "Global opening",
    family="distance",
    aliases=("opening transform", "local thickness"),
    needs=("scipy",),
    is_map=True,
)
def global_opening(image: Binary, depth: OneDepth = None) -> Array:
    """Map how deep an opening each pixel survives, or take the opening of one depth from that map.

    Each node point of value d paints d over its square of side 2d − 1, the larger value winning. Where this
    map exceeds N is the opening of depth N by the 3 × 3 square.

    >>> global_opening(grid("1110/1110/1111")).tolist()
    [[2, 2, 2, 0], [2, 2, 2, 0], [2, 2, 2, 1]]
    """
    painted = paint_squares(node_points(image))
    return painted if depth is None else painted > depth


@operation(
    "Global closing",
    family="distance",
    needs=("scipy",),
    is_map=True,
    unused=(Unused("max_depth", "mid", depth=GIVEN),),
)
def global_closing(
    image: Binary,
    depth: OneDepth = None,
    *,
    max_depth: Annotated[int, Number("Greatest depth", 0, 1000, whole=True, slider=(0, 60))] = 10,
    mid: Annotated[int, Number("Middle value", 1, 30000, whole=True, slider=(1, 255), advanced=True)] = 128,
) -> Array:
    """Code the openings and closings of all depths in one map, or take the closing of one depth from it.

    With G the global opening and K the greatest depth, objects get mid + min(G, K + 1), and the background
    mid − min(G of the background, K + 1). For N ≤ K, code > mid + N is the opening and code ≥ mid − N the
    closing.

    >>> global_closing(grid("101"), max_depth=2).tolist()
    [[129, 127, 129]]
    """
    deepest = max_depth if depth is None else depth
    if depth is None and mid <= deepest:
        raise MorpholabError(
            "The middle value must exceed the greatest depth, {depth}. Raise it.", depth=deepest
        )
    (height, width), margin = image.shape, 2 * deepest
    check_padded_size(height + 2 * margin, width + 2 * margin)
    gaps = global_opening(~np.pad(image, margin))[margin : margin + height, margin : margin + width]
    if depth is not None:
        return gaps <= depth
    code = mid + np.minimum(global_opening(image), deepest + 1) - np.minimum(gaps, deepest + 1)
    return np.asarray(code, dtype=np.min_scalar_type(mid + deepest + 1))


@operation("Ultimate erosion", family="distance", aliases=("ultimate points", "centres"), needs=("scipy",))
def ultimate_erosion(image: Binary, metric: Metric = "chessboard") -> Array:
    """Keep the last piece of each part before repeated erosion would wipe it out.

    These are the regional maxima of the distance map.

    >>> print(grid_text(ultimate_erosion(grid("11100/11101/11100"))))
    00000
    01001
    00000
    """
    return np.asarray(levels.regional_maxima(to_background(image, metric), 8) & image)


@operation(
    "Geodesic distance", family="distance", aliases=("maze", "shortest path"), needs=("scipy",), is_map=True
)
def geodesic_distance(
    marker: Annotated[Array, Picture("Start from", ("binary",), "latest")],
    mask: Annotated[Array, Picture("Stay inside", ("binary",), "earlier")],
    metric: Annotated[
        Literal["chessboard", "city-block", "quasi-euclidean"],
        Choice(
            "Metric",
            {"chessboard": "Chessboard", "city-block": "City-block", "quasi-euclidean": "Steps of 1 and √2"},
        ),
    ] = "chessboard",
) -> Array:
    """Measure the shortest path from a marker that stays inside a mask.

    The result is undefined (NaN) outside the mask, and infinite where no path leads.

    >>> geodesic_distance(grid("100/000"), grid("101/111"), "city-block").tolist()
    [[0.0, nan, 4.0], [1.0, 2.0, 3.0]]
    """
    check_same_size(marker, mask)
    diagonal = math.sqrt(2) if metric == "quasi-euclidean" else 1
    return paths.geodesic(marker, mask, 4 if metric == "city-block" else 8, diagonal)

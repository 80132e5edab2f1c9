"""Distance maps, from which erosions, openings and closings of every size can be read."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.limits import check_padded_size
from morpholab.core.messages import MorpholabError
from morpholab.core.parameters import Binary, Choice, Image, Number, Picture, PointsType
from morpholab.core.registry import operation
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels import levels, paths
from morpholab.kernels.components import highest_near
from morpholab.kernels.distance import nearest_site, paint_squares, to_background
from morpholab.kernels.neighbourhood import Window, where
from morpholab.operations.vocabulary import Depth, GridMetric, Metric, Points, refuse_seeds

OneDepth = Annotated[
    int | None,
    Number(
        "Iterations",
        0,
        10**4,
        whole=True,
        slider=(0, 30),
        help="Empty: one map for all numbers of iterations.",
        doc="The number of iterations, N. If None, return the map that covers all N.",
    ),
]


@operation(
    "Distance map",
    family="distance",
    aliases=("distance transform", "edt", "bwdist"),
    is_map=True,
)
def distance_map(image: Binary, metric: Metric = "chessboard") -> Array:
    """Give each object pixel its distance to the nearest background pixel.

    The distance is 0 on the background and 1 on an object's boundary. Everything outside the frame counts as
    background.

    >>> ml.distance_map(ml.grid("1111/1111/1110")).tolist()
    [[1, 1, 1, 1], [1, 2, 1, 1], [1, 1, 1, 0]]

    :returns: The distances: uint16, or float64 for the Euclidean metric.
    :see: geodesic_distance, ultimate_erosion
    """
    return to_background(image, metric)


def is_edge_pixel(p: Window) -> bool:
    return bool(p.centre and not p.n * p.e * p.s * p.w)


@operation("Distance to the edge", family="distance", is_map=True)
def edge_distance(image: Binary, metric: Metric = "euclidean") -> Array:
    """Give each object pixel its distance to the nearest edge pixel.

    An edge pixel is an object pixel with background on one of its four sides. Edge pixels and the background
    get 0. For the city-block metric, this is the distance map minus 1 on the objects.

    >>> ml.edge_distance(ml.grid("1111/1111/1110"), "city-block").tolist()
    [[0, 0, 0, 0], [0, 1, 1, 0], [0, 0, 0, 0]]

    :returns: The distances: uint16, or float64 for the Euclidean metric.
    :see: distance_map, medial_axis
    """
    # From inside an object, an edge pixel is always nearer than any background pixel.
    return to_background(image & ~where(image, is_edge_pixel), metric)


@operation("Voronoi diagram", family="distance")
def voronoi_diagram(image: Image, points: Annotated[Points, PointsType("Points")] = ()) -> Array:
    """Label each pixel with the number of the nearest of the points that you click.

    The points, or sites, are numbered from 1 in the order given. Distance is Euclidean, and a tie goes to the
    lowest number. The picture gives only the size.

    >>> ml.voronoi_diagram(ml.grid("00000"), [(0, 4), (0, 0)]).tolist()
    [[2, 2, 1, 1, 1]]

    :param image: A picture of the size that the result should have. Its values are not used.
    :param points: The sites: one or more different positions. They may lie outside the picture.
    :returns: A label picture with one label for each site.
    :see: voronoi_skeleton, watershed
    """
    sites = np.asarray(points, dtype=np.int64)
    if not len(sites):
        raise MorpholabError(
            "A Voronoi diagram needs at least one point. Click the picture, or type the points."
        )
    is_repeated = np.ones(len(sites), dtype=np.bool_)
    is_repeated[np.unique(sites, axis=0, return_index=True)[1]] = False
    refuse_seeds(
        (sites[:, 0], sites[:, 1]),
        is_repeated,
        "The point ({row}, {column}) is given twice. Remove one of them.",
    )
    return nearest_site(image.shape[:2], sites) + 1


@operation("Global erosion", family="distance")
def global_erosion(image: Binary, depth: Depth = 1, *, metric: Metric = "chessboard") -> Array:
    """Do any number of erosions at once, by thresholding the distance map.

    D > N equals N erosions by the 3 × 3 square (chessboard) or cross (city-block), or one by a disk of
    radius N (Euclidean).

    >>> print(ml.grid_text(ml.global_erosion(ml.grid("1111/1111/1110"))))
    0000
    0100
    0000

    :param depth: The number of erosions, N.
    :returns: The eroded binary picture.
    :see: global_opening, global_closing, distance_map
    """
    return to_background(image, metric) > depth


@operation("Node points", family="distance", aliases=("centres of maximal squares",), is_map=True)
def node_points(image: Binary) -> Array:
    """Keep the chessboard distance at the pixels where no neighbour has a larger distance.

    >>> ml.node_points(ml.grid("1110/1110/1111")).tolist()
    [[0, 0, 0, 0], [0, 2, 0, 0], [0, 0, 0, 1]]

    :returns: The distance at each node point, and 0 elsewhere.
    :see: lantuejoul_skeleton, inverse_skeleton
    """
    return ridge(to_background(image, "chessboard"), "chessboard")


def ridge(distances: Array, metric: GridMetric) -> Array:
    """The distances that no neighbour under the metric exceeds, and 0 elsewhere."""
    return np.asarray(distances * (distances == highest_near(distances, 8 if metric == "chessboard" else 4)))


@operation(
    "Global opening",
    family="distance",
    aliases=("opening transform", "local thickness"),
    is_map=True,
)
def global_opening(image: Binary, depth: OneDepth = None) -> Array:
    """Map the size of opening that each pixel survives, or read one opening from that map.

    Each node point of value d paints d over its square of side 2d − 1, and the larger value is kept where
    squares overlap. The pixels above N are the opening by the 3 × 3 square with N iterations.

    >>> ml.global_opening(ml.grid("1110/1110/1111")).tolist()
    [[2, 2, 2, 0], [2, 2, 2, 0], [2, 2, 2, 1]]

    :returns: The map, or the opened binary picture if `depth` is given.
    :see: global_erosion, global_closing
    """
    painted = paint_squares(node_points(image))
    return painted if depth is None else painted > depth


@operation(
    "Global closing",
    family="distance",
    is_map=True,
    unused=(Unused("max_depth", "mid", depth=GIVEN),),
)
def global_closing(
    image: Binary,
    depth: OneDepth = None,
    *,
    max_depth: Annotated[int, Number("Iterations at most", 0, 1000, whole=True, slider=(0, 60))] = 10,
    mid: Annotated[int, Number("Middle value", 1, 30000, whole=True, slider=(1, 255), advanced=True)] = 128,
) -> Array:
    """Encode the openings and closings of all sizes in one map, or read one closing from that map.

    Let G be the global opening and K the largest number of iterations. Objects get mid + min(G, K + 1). The
    background gets mid − min(G of the background, K + 1). For N ≤ K, code > mid + N is the opening and code ≥
    mid − N the closing.

    >>> ml.global_closing(ml.grid("101"), max_depth=2).tolist()
    [[129, 127, 129]]

    :param max_depth: K, the largest number of iterations that the map covers.
    :param mid: The code between objects and background. It must be greater than `max_depth`.
    :returns: The map of codes, or the closed binary picture if `depth` is given.
    :see: global_erosion, global_opening
    """
    deepest = max_depth if depth is None else depth
    if depth is None and mid <= deepest:
        raise MorpholabError(
            "The middle value must be greater than the largest number of iterations, {depth}. Increase it.",
            depth=deepest,
        )
    (height, width), margin = image.shape, 2 * deepest
    check_padded_size(height + 2 * margin, width + 2 * margin)
    gaps = global_opening(~np.pad(image, margin))[margin : margin + height, margin : margin + width]
    if depth is not None:
        return gaps <= depth
    code = mid + np.minimum(global_opening(image), deepest + 1) - np.minimum(gaps, deepest + 1)
    return np.asarray(code, dtype=np.min_scalar_type(mid + deepest + 1))


@operation("Ultimate erosion", family="distance", aliases=("ultimate points", "centres"))
def ultimate_erosion(image: Binary, metric: Metric = "chessboard") -> Array:
    """Keep the last piece of each part just before repeated erosion removes it.

    These are the regional maxima of the distance map.

    >>> print(ml.grid_text(ml.ultimate_erosion(ml.grid("11100/11101/11100"))))
    00000
    01001
    00000

    :returns: A binary picture, True at the regional maxima of the distance map.
    :see: distance_map, geodesic_distance
    """
    return np.asarray(levels.regional_maxima(to_background(image, metric), 8) & image)


@operation("Geodesic distance", family="distance", aliases=("maze", "shortest path"), is_map=True)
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

    The result is undefined (NaN) outside the mask, and infinite at pixels that no path reaches.

    >>> ml.geodesic_distance(ml.grid("100/000"), ml.grid("101/111"), "city-block").tolist()
    [[0.0, nan, 4.0], [1.0, 2.0, 3.0]]

    :param marker: The pixels where the paths start.
    :param mask: The pixels that a path may use.
    :param metric: The length of a diagonal step: 1 ('chessboard') or √2 ('quasi-euclidean'). 'city-block'
        allows no diagonal steps.
    :returns: The length of the shortest path to each pixel, as floats.
    :see: distance_map, ultimate_erosion
    """
    check_same_size(marker, mask)
    diagonal = math.sqrt(2) if metric == "quasi-euclidean" else 1
    return paths.geodesic(marker, mask, 4 if metric == "city-block" else 8, diagonal)

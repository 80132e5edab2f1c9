"""Skeletons from distances, and the pruning of any skeleton."""

from collections.abc import Iterator
from itertools import islice, product
from typing import Annotated, Literal

import numpy as np

from morpholab.core.graphs import least_connected
from morpholab.core.images import Array
from morpholab.core.notation import element
from morpholab.core.parameters import Binary, Choice, GreyOrBinary, Number
from morpholab.core.registry import operation
from morpholab.kernels.components import highest_near, touched
from morpholab.kernels.cracks import cracks_of
from morpholab.kernels.distance import nearest, paint_diamonds, paint_squares, to_background
from morpholab.kernels.neighbourhood import RING, link_bits, look_up
from morpholab.operations.distance import ridge
from morpholab.operations.morphology import boundary, hit_or_miss
from morpholab.operations.reconstruction import geodesic_states
from morpholab.operations.thinning import thinned
from morpholab.operations.vocabulary import GridMetric, last

Length = Annotated[
    int,
    Number(
        "Length",
        0,
        10**6,
        whole=True,
        slider=(0, 60),
        unit="px",
        doc="The length of the longest branch to remove, in pixels.",
    ),
]

ROUNDING = 1e-6
"""By this much an arc, a sum of ones and √2s, may exceed a potential that it equals."""
END_TEMPLATES = (
    *("x00/110/x00", "x1x/010/000", "00x/011/00x", "000/010/x1x"),
    *("100/010/000", "001/010/000", "000/010/001", "000/010/100"),
)


@operation("Medial axis", family="skeletons", aliases=("blum", "mat"))
def medial_axis(
    image: Binary,
    rule: Annotated[
        Literal["maxima", "ties"],
        Choice("Rule", {"maxima": "Farthest from the edge", "ties": "Several nearest edge pixels"}),
    ] = "maxima",
) -> Array:
    """Find the middle of each object from the distance to its edge. The result may be disconnected.

    With "maxima", a pixel is on the axis if no neighbour is farther from the edge. With "ties", it is on the
    axis if it has several nearest edge pixels. This second rule misses the middle of strokes of even width.

    >>> print(ml.grid_text(ml.medial_axis(ml.grid("11111/11111/11111"))))
    00000
    01110
    00000

    :param rule: Keep the local 'maxima' of the distance, or the pixels with several nearest edge pixels
        ('ties').
    :returns: A binary picture, True on the medial axis.
    :see: voronoi_skeleton, lantuejoul_skeleton
    """
    if not image.any():
        return image.copy()
    edge = boundary(image, "cross:3")
    first, squared = nearest(edge)
    if rule == "ties":
        latest = image.size - 1 - nearest(edge[::-1, ::-1])[0][::-1, ::-1]
        return np.asarray(image & (first != latest))
    squared *= image
    return np.asarray(image & (squared == highest_near(squared, 8)))


@operation("Voronoi skeleton", family="skeletons", aliases=("ogniewicz", "potential"))
def voronoi_skeleton(
    image: Binary,
    potential: Annotated[
        float,
        Number(
            "Potential", 0, slider=(0, 150), unit="px", help="A higher value keeps only the main branches."
        ),
    ] = 9,
) -> Array:
    """Keep the borders between the Voronoi cells of edge pixels that lie far apart along the contour.

    The potential Ψ of a border is the shorter arc between its sites. It is infinite if they lie on different
    contours. When two side neighbours have Ψ above the threshold, the one farther from the edge is marked. In
    a tie, the first in raster order is marked.

    Reference: based on R. L. Ogniewicz and M. Ilg, 1992.

    >>> print(ml.grid_text(ml.voronoi_skeleton(ml.grid("1111111/1111111/1111111"), 5)))
    0000000
    0011100
    0000000

    :param potential: The threshold on Ψ, in pixels. A higher value keeps only the main branches.
    :returns: A binary picture, True on the skeleton.
    :see: medial_axis, lantuejoul_skeleton
    """
    skeleton = np.zeros_like(image)
    if not image.any():
        return skeleton
    site, squared = nearest(boundary(image, "cross:3"))
    width = image.shape[1]
    across = np.flatnonzero(
        np.pad(image[:, :-1] & image[:, 1:] & (site[:, :-1] != site[:, 1:]), ((0, 0), (0, 1)))
    )
    down = np.flatnonzero(image[:-1] & image[1:] & (site[:-1] != site[1:]))
    earlier, later = np.concatenate([across, down]), np.concatenate([across + 1, down + width])
    far_apart = arcs_between(image, site.take(earlier), site.take(later)) > potential + ROUNDING
    earlier, later = earlier[far_apart], later[far_apart]
    skeleton.flat[np.where(squared.take(later) > squared.take(earlier), later, earlier)] = True
    return skeleton


def arcs_between(image: Array, starts: Array, ends: Array) -> Array:
    """The shortest way along a contour between edge pixels, each of which contours pass up to four times."""
    cracks = cracks_of(image)
    place = cracks.to_end(cracks.step)
    visits = np.bincount(cracks.pixel, minlength=image.size)
    first_visit = np.cumsum(visits) - visits
    (a, a_visits), (b, b_visits) = (
        (first_visit.take(one), visits.take(one).astype(np.uint8)) for one in (starts, ends)
    )
    arcs = np.full(len(starts), np.inf)
    for i, j in product(range(4), repeat=2):
        pairs = np.flatnonzero((a_visits > i) & (b_visits > j))
        here, there = a.take(pairs) + i, b.take(pairs) + j
        contour, one_way = cracks.first.take(here), np.abs(place.take(here) - place.take(there))
        shorter = np.minimum(one_way, place.take(contour) - one_way)
        arcs[pairs] = np.minimum(
            arcs.take(pairs), np.where(contour == cracks.first.take(there), shorter, np.inf)
        )
    return arcs


@operation(
    "Lantuéjoul skeleton",
    family="skeletons",
    aliases=("morphological skeleton", "quench"),
    is_map=True,
)
def lantuejoul_skeleton(image: Binary, metric: GridMetric = "chessboard") -> Array:
    """Keep what an opening would remove after each number of erosions; the picture can be rebuilt from it.

    Sₖ = (A ⊖ kB) − (A ⊖ kB) ∘ B, with B the 3 × 3 square or cross. A pixel of Sₖ gets the value k + 1. These
    are the local maxima of the distance map.

    >>> ml.lantuejoul_skeleton(ml.grid("1110/1111/1110")).tolist()
    [[0, 0, 0, 0], [0, 2, 0, 1], [0, 0, 0, 0]]

    :returns: The value k + 1 at each pixel of Sₖ, and 0 elsewhere.
    :see: node_points, inverse_skeleton, medial_axis, voronoi_skeleton
    """
    return ridge(to_background(image, metric), metric)


@operation("Rebuild from skeleton", family="skeletons", aliases=("lantuejoul inverse", "inverse skeleton"))
def inverse_skeleton(image: GreyOrBinary, metric: GridMetric = "chessboard") -> Array:
    """Rebuild the objects from a Lantuéjoul skeleton or node points, with the same metric.

    A = ⋃ Sₖ ⊕ kB, where Sₖ holds the pixels of value k + 1. A fraction is rounded up.

    >>> print(ml.grid_text(ml.inverse_skeleton(np.uint8([[0, 0, 0, 0], [0, 2, 0, 1]]))))
    1110
    1111

    :param image: The result of `lantuejoul_skeleton` or `node_points`.
    :returns: The rebuilt binary picture.
    :see: node_points, lantuejoul_skeleton
    """
    radii = radii_of(image)
    return paint_squares(radii) > 0 if metric == "chessboard" else paint_diamonds(radii)


def radii_of(image: Array) -> Array:
    """Whole numbers. A disc that covers the whole frame from anywhere need not be larger."""
    return np.ceil(np.clip(np.nan_to_num(image.astype(np.float64)), 0, sum(image.shape))).astype(np.int32)


@operation("Pruning", family="skeletons", aliases=("parasitic branches", "spurs"))
def pruning(image: Binary, length: Length = 3) -> Array:
    """Remove short spurs: trim every end, then grow the surviving ends back.

    First, thin `length` times with the end-point templates. Then dilate the remaining end points `length`
    times inside the original, and add the result. A spur near a surviving end can partly grow back, and a
    short stroke can vanish.

    >>> print(ml.grid_text(ml.pruning(ml.grid("000000100000/111111111111"), 2)))
    000000000000
    111111111111

    :returns: The pruned binary skeleton.
    :see: prune_branches, spur
    """
    trimmed = thinned(image, [element(template) for template in END_TEMPLATES], length)
    return np.asarray(trimmed | last(regrowth(trimmed, image, length)))


def regrowth(trimmed: Array, image: Array, length: int) -> Iterator[Array]:
    """The ends that trimming has left, and then each of their dilations inside the original."""
    ends = np.any([hit_or_miss(trimmed, template) for template in END_TEMPLATES], axis=0)
    return islice(geodesic_states(ends, image, "square:3"), length + 1)


@operation("Prune branches", family="skeletons", aliases=("branch length", "spurs"))
def prune_branches(image: Binary, length: Length = 10) -> Array:
    """Remove the side branches of at most a given length, and leave all longer ones whole.

    A side branch runs from an end point up to a branch point, which stays; its length is its number of
    pixels.

    >>> print(ml.grid_text(ml.prune_branches(ml.grid("0001000/1111111"), 2)))
    0000000
    1111111

    :returns: The pruned binary skeleton.
    :see: pruning, spur
    """
    pixels = np.flatnonzero(image)
    links = look_up(image, link_bits).take(pixels)
    degree = np.bitwise_count(links)
    node = np.cumsum(image, dtype=np.int32) - 1
    starts = [
        np.flatnonzero(links & (1 << k)) for k in range(4)
    ]  # each link once, from its lower or left pixel
    ends = [
        node.take(pixels.take(at) + (r * image.shape[1] + c))
        for at, (r, c) in zip(starts, RING, strict=False)
    ]
    a, b = np.concatenate(starts), np.concatenate(ends)
    a_is_line, b_is_line = degree.take(a) < 3, degree.take(b) < 3

    along = a_is_line & b_is_line
    count, branch = len(pixels), least_connected(len(pixels), a[along], b[along]) + 1
    attached = np.concatenate([a[a_is_line & ~b_is_line], b[b_is_line & ~a_is_line]])
    is_short = np.bincount(branch, minlength=count + 1) <= length
    is_removed = is_short & touched(branch, count, degree == 1) & touched(branch, count, attached)
    pruned = image.copy()
    pruned.flat[pixels[is_removed.take(branch)]] = False
    return pruned

"""Comparing the thinning methods on one picture."""

from collections.abc import Callable

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import collect_notes, progress
from morpholab.core.parameters import Binary
from morpholab.core.registry import OPERATIONS, operation
from morpholab.core.table import Table
from morpholab.kernels import components
from morpholab.kernels.distance import paint_squares, to_background
from morpholab.kernels.neighbourhood import Window, where
from morpholab.operations.distance import ridge
from morpholab.operations.neighbours import branch_points, end_points
from morpholab.operations.thinning import (
    guo_hall,
    lu_wang,
    sequential_thinning,
    stentiford,
    thinning,
    zhang_suen,
)

_METHODS: list[Callable[[Array], Array]] = [
    thinning,
    zhang_suen,
    lu_wang,
    guo_hall,
    stentiford,
    sequential_thinning,
]
_CRITERIA = {
    "objects_lost": "Objects lost",
    "holes_lost": "Holes lost",
    "junctions": "Junctions",
    "end_points": "End points",
    "thick_blocks": "2 × 2 blocks",
    "noise_ends": "Ends added by noise",
    "rebuilt": "Rebuilt (%)",
    "centred": "Centred (%)",
    "same_turned": "Same when turned (%)",
}


@operation("Compare thinnings", family="thinning", aliases=("quality criteria",))
def thinning_quality(image: Binary) -> Table:
    """Thin the picture by six methods, and tabulate the nine criteria of a good skeleton.

    Noise is a bump on every 20th pixel beside a straight edge. "Rebuilt" is the fraction of the objects
    covered by the largest squares around the skeleton's pixels. "Centred" is the mean size of those squares,
    relative to the largest that covers the same pixel. "Same when turned" is the overlap (intersection over
    union) with the skeleton made after a rotation by 90°.

    >>> ml.thinning_quality(ml.grid("11/11"))["objects_lost"].tolist()
    [0, 1, 1, 0, 0, 0]

    :returns: One row for each thinning method, and one column for each criterion.
    :see: thinning, zhang_suen, guo_hall
    """
    distances = to_background(image, "chessboard")
    thickness = paint_squares(ridge(distances, "chessboard"))
    objects, holes = _objects_and_holes(image)
    noisy = image.copy()
    noisy.flat[np.flatnonzero(where(image, _is_beside_an_edge))[::20]] = True

    rows = []
    for method in _METHODS:
        progress("Trying {method}", method=OPERATIONS[method.__name__].title)
        with collect_notes():  # the table itself says what was erased
            thin, from_noisy, turned = method(image), method(noisy), np.rot90(method(np.rot90(image)), -1)
        left, holes_left = _objects_and_holes(thin)
        ends = _count(end_points(thin))
        rows.append(
            (
                objects - left,
                holes - holes_left,
                _count(branch_points(thin)),
                ends,
                _count(thin[1:, 1:] & thin[1:, :-1] & thin[:-1, 1:] & thin[:-1, :-1]),
                _count(end_points(from_noisy)) - ends,
                _percent(_count(paint_squares(distances * thin)), _count(image)),
                _percent((distances[thin] / thickness[thin]).sum(), _count(thin)),
                _percent(_count(thin & turned), _count(thin | turned)),
            )
        )
    names = np.array([OPERATIONS[method.__name__].title for method in _METHODS])
    columns = zip(_CRITERIA.items(), zip(*rows, strict=True), strict=True)
    return Table.of(
        ("method", "Method", names), *((*heading, np.array(values)) for heading, values in columns)
    )


def _is_beside_an_edge(p: Window) -> bool:
    return not p.centre and p.neighbours == 3 and p.crossings == 1 and p.n + p.e + p.s + p.w == 1


def _objects_and_holes(image: Array) -> tuple[int, int]:
    objects = components.label(image, 8)[1]
    return objects, objects - components.euler(image, 8)


def _count(image: Array) -> int:
    return int(np.count_nonzero(image))


def _percent(part: float, whole: int) -> float:
    return 100 * part / whole if whole else np.nan

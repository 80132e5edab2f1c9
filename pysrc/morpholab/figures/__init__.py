"""Reading the binary picture that a textbook's figure draws as a grid.

1. The morphological gradient finds edges. A closing and an opening with a line keep the long ones (`lines`).
2. Each connected set of lines is turned until its projections are sharpest (`straightening`).
3. The peaks of the projections give evenly spaced rows and columns (`lattice`).
4. The inside of each cell is compared with the others (`cells`, `marks`).
"""

from dataclasses import dataclass

import numpy as np
import PIL.Image

from morpholab.core.arrays import as_picture
from morpholab.core.images import Array, finite_range, full_scale
from morpholab.core.messages import MorpholabError, collect_notes, note
from morpholab.figures.cells import Reading, read_cells
from morpholab.figures.lattice import lattices_of
from morpholab.figures.lines import Edges, boxes_of, edges_of, longer_than
from morpholab.figures.straightening import mapped, straightened

_LONGEST_SIDE = 2000
"""A larger figure is reduced first."""
_MOST_BOXES = 10
_MARGIN = 8


@dataclass(frozen=True, eq=False)
class FoundGrid:
    """A grid in a figure."""

    cells: Array
    """The binary picture."""
    corners: Array
    """Top left, top right, bottom right and bottom left, as (row, column) from the figure's top left corner."""
    origin: tuple[int, int] | None
    """The only cell with a mark, in a figure of shaded cells."""


def read_grid(figure: object) -> Array:
    """Read the binary picture that a figure draws as a grid of shaded or marked cells.

    The figure may be a screenshot, a scan or a photograph, with text around the grid and a small tilt. If it
    has several grids, the largest is read. Notes say what was assumed; see `collect_notes`.

    Parameters
    ----------
    figure : array
        A binary, grey or colour picture, such as `read` returns.

    Returns
    -------
    array of bool
        One pixel for each cell. Shaded, hatched and marked cells are True.

    Raises
    ------
    MorpholabError
        If there is no grid, or its cells hold grey levels or numbers other than 0 and 1.

    Examples
    --------
    >>> import numpy as np
    >>> import morpholab as ml
    >>> figure = np.kron([[255, 150, 255], [150, 150, 255]], np.ones((20, 20)))
    >>> figure[::20] = figure[:, ::20] = figure[-1] = figure[:, -1] = 0
    >>> print(ml.grid_text(ml.read_grid(np.pad(figure, 15, constant_values=255))))
    010
    110
    """
    return find_grid(figure).cells


def find_grid(figure: object) -> FoundGrid:
    """What `read_grid` reads, and where it is in the figure."""
    picture, scale = _as_colour_bytes(as_picture(figure))
    with collect_notes():  # the operations here are not the user's own steps
        found = _grids_in(picture)
    if not found:
        raise MorpholabError(
            "No grid was found in this picture. Crop it to one grid with visible lines, or type the cells."
        )
    reading, corners = max(found, key=lambda grid: _area(grid[1]))
    if reading.refusal:
        raise MorpholabError(reading.refusal)
    if len(found) > 1:
        note("The figure has more than one grid. The largest was read. Crop the figure to read another.")
    for message in reading.notes:
        note(message.template, **message.values)
    return FoundGrid(reading.cells, scale * corners[:, ::-1], reading.origin)


def _as_colour_bytes(image: Array) -> tuple[Array, int]:
    """The figure as 8-bit RGB of a workable size, and how many times smaller that is."""
    if image.dtype != np.uint8:
        low, white = min(finite_range(image)[0], 0), full_scale(image)
        levels = np.nan_to_num((image.astype(np.float64) - low) / (white - low), nan=1)
        image = (255 * levels.clip(0, 1)).round().astype(np.uint8)
    if 0 < (highest := int(image.max())) < 64:  # such as a picture of zeros and ones
        image = image * np.uint8(255 // highest)
    scale = -(-max(image.shape[:2]) // _LONGEST_SIDE)
    return np.asarray(PIL.Image.fromarray(image).reduce(scale).convert("RGB")), scale


def _edges(picture: Array) -> Edges:
    return edges_of(np.asarray(PIL.Image.fromarray(picture).convert("L")))


def _area(corners: Array) -> float:
    return float(np.linalg.norm(corners[1] - corners[0]) * np.linalg.norm(corners[3] - corners[0]))


def _grids_in(picture: Array) -> list[tuple[Reading, Array]]:
    """Each grid, with its corners as (x, y). It stops once no larger one can follow and a second is known."""
    edges = _edges(picture)
    found: list[tuple[Reading, Array]] = []
    boxes = boxes_of(edges)[:_MOST_BOXES]
    for top, left, bottom, right in boxes:
        area = (bottom - top) * (right - left)
        if len(found) > 1 and area < max(_area(corners) for _, corners in found):
            break
        middle = np.array([left + right, top + bottom]) / 2
        inside = [c for _, c in found if (c.min(axis=0) < middle).all() and (middle < c.max(axis=0)).all()]
        if inside:
            continue
        rows, columns = slice(max(top - _MARGIN, 0), bottom + _MARGIN), slice(max(left - _MARGIN, 0), right + _MARGIN)
        is_cut = top <= 0, left <= 0, bottom >= picture.shape[0], right >= picture.shape[1]
        part = Edges(edges.horizontal[rows, columns], edges.vertical[columns, rows])
        if grid := _grid_in(picture[rows, columns], part, is_cut):
            found.append((grid[0], grid[1] + (columns.start, rows.start)))
    return found


def _grid_in(picture: Array, edges: Edges, is_cut: tuple[bool, bool, bool, bool]) -> tuple[Reading, Array] | None:
    """The grid that fills most of a box."""
    straight, back = straightened(picture, longer_than(edges, 5))
    if straight is not picture:
        edges, is_cut = _edges(straight), (False, False, False, False)
    best, best_score = None, 0.0
    for lattice in lattices_of(edges, is_cut):
        if lattice.area < 0.3 * (picture.shape[0] - 2 * _MARGIN) * (picture.shape[1] - 2 * _MARGIN):
            continue
        if lattice.area > best_score and (reading := read_cells(straight, lattice)):
            (top, bottom), (left, right) = lattice.ys[[0, -1]], lattice.xs[[0, -1]]
            corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
            best, best_score = (reading, mapped(back, corners)), 1.03 * lattice.area
    return best

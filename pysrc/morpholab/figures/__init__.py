"""Reading the binary picture that a textbook's figure draws as a grid.

1. The morphological gradient finds edges. A closing and an opening with a line keep the long ones (`lines`).
2. Each connected set of lines is turned until its projections are sharpest (`straightening`).
3. The peaks of the projections give evenly spaced rows and columns (`lattice`).
4. The inside of each cell is compared with the others (`shades`, `marks`, `cells`).
"""

from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np
import PIL.Image

from morpholab.core.arrays import as_picture
from morpholab.core.images import Array, finite_range, full_scale
from morpholab.core.messages import MorpholabError, collect_notes, note
from morpholab.figures.cells import Reading, read_cells
from morpholab.figures.lattice import Sides, lattices_of
from morpholab.figures.lines import Edges, boxes_of, edges_of, longer_than
from morpholab.figures.straightening import mapped, straightened

_LONGEST_SIDE = 2000
"""A larger figure is reduced first."""
_MOST_BOXES = 12
_MARGIN = 8


@dataclass(frozen=True, eq=False)
class FoundGrid:
    """A grid in a figure."""

    cells: Array
    """The binary picture."""
    corners: Array
    """Top left, top right, bottom right, bottom left, as (row, column) from the figure's top left corner."""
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
        if not found and min(picture.shape[:2]) >= 150:  # blurred lines and long dashes suit a smaller copy
            smaller = _grids_in(np.asarray(PIL.Image.fromarray(picture).reduce(3)))
            found, scale = (
                [grid for grid in smaller if grid.is_certain and grid.reading.cells.size >= 9],
                3 * scale,
            )
    if not found:
        raise MorpholabError(
            "No grid was found in this picture. Crop it to one grid with visible lines, or type the cells."
        )
    reading, corners = max(found, key=lambda grid: grid.reading.lattice.area)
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


class _Candidate(NamedTuple):
    reading: Reading
    corners: Array
    """As (x, y)."""

    @property
    def score(self) -> float:
        """A larger grid is better, and so are square cells and a binary picture."""
        lattice = self.reading.lattice
        shape = float(np.sqrt(min(1, 1.1 * lattice.squareness)))
        return lattice.area * shape * self.reading.quality * (0.8 if self.reading.refusal else 1)

    @property
    def is_certain(self) -> bool:
        return self.reading.quality > (0.95 if self.reading.refusal else 0.88)

    def holds(self, point: Array) -> bool:
        return bool(((self.corners.min(axis=0) < point) & (point < self.corners.max(axis=0))).all())


def _grids_in(picture: Array) -> list[_Candidate]:
    """The grids of a figure. Of two readings of the same place, the better one is kept."""
    edges = _edges(picture)
    found: list[_Candidate] = []
    tries = 3
    for top, left, bottom, right in boxes_of(edges)[:_MOST_BOXES]:
        area, middle = (bottom - top) * (right - left), np.array([left + right, top + bottom]) / 2
        # Past this size no box can win, and a few are tried only to say that there is a second grid.
        is_small = any(area < grid.score for grid in found)
        if is_small and (len(found) > 1 or not tries):
            break
        if any(grid.holds(middle) and (grid.is_certain or area < grid.score) for grid in found):
            continue
        tries -= is_small
        rows = slice(max(top - _MARGIN, 0), bottom + _MARGIN)
        columns = slice(max(left - _MARGIN, 0), right + _MARGIN)
        is_cut = top <= 0, left <= 0, bottom >= picture.shape[0], right >= picture.shape[1]
        part = Edges(edges.horizontal[rows, columns], edges.vertical[columns, rows])
        if new := _grid_in(picture[rows, columns], part, is_cut):
            new = new._replace(corners=new.corners + np.array([columns.start, rows.start]))
            is_rival = [grid.holds(new.corners.mean(axis=0)) for grid in found]
            winner = max([*compress(found, is_rival), new], key=lambda grid: grid.score)
            found = [*compress(found, np.logical_not(is_rival)), winner]
    return found


def _grid_in(picture: Array, edges: Edges, is_cut: Sides) -> _Candidate | None:
    """The best grid that fills much of a box."""
    room = (picture.shape[0] - 2 * _MARGIN) * (picture.shape[1] - 2 * _MARGIN)
    # A tight crop has no outer lines, and too few others to show its tilt. It is nearly always level.
    if all(is_cut) and (level := _best(picture, edges, is_cut, np.eye(3), room)) and level.is_certain:
        return level
    straight, back = straightened(picture, longer_than(edges, 5))
    if straight is not picture:
        edges, is_cut = _edges(straight), (False, False, False, False)
    return _best(straight, edges, is_cut, back, room)


def _best(straight: Array, edges: Edges, is_cut: Sides, back: Array, room: int) -> _Candidate | None:
    best = None
    for lattice in lattices_of(edges, is_cut):
        if lattice.area < 0.3 * room or (best and lattice.area * lattice.trust < 1.01 * best.score):
            continue
        if reading := read_cells(straight, lattice):
            (top, bottom), (left, right) = reading.lattice.ys[[0, -1]], reading.lattice.xs[[0, -1]]
            corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
            new = _Candidate(reading, mapped(back, corners))
            best = new if best is None or new.score > 1.01 * best.score else best
            if best.is_certain and best.reading.lattice.area > 0.85 * room and lattice.squareness > 0.55:
                break
    return best

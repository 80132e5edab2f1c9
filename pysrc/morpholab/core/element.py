"""The structuring element: a small grid of cells with an origin."""

from functools import cached_property
from typing import TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from morpholab.core.arrays import as_numbers
from morpholab.core.images import Array, is_zero_one
from morpholab.core.limits import check_element_size
from morpholab.core.messages import MorpholabError, quoted


class Element:
    """A structuring element: a set of offsets from an origin. It is immutable.

    Parameters
    ----------
    cells : array_like
        1 for a member, 0 for a non-member, and None or NaN for "either". The
        last two differ only in a hit-or-miss template, where 0 must lie on
        the background.
    origin : (int, int), optional
        The (row, column) of the origin; by default (rows // 2, columns // 2).
        It need not be a member. If it lies outside the grid, the grid grows.

    See Also
    --------
    element : Make a structuring element from a name such as 'disk:3'.

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.Element([[1, 1]], origin=(0, 0)).reflected
    <Element 11>
    """

    members: Array
    """True where the cell is 1."""
    misses: Array
    """True where the cell is 0."""
    heights: Array | None
    """The value that each member adds in a dilation and subtracts in an erosion; None if flat."""
    origin: tuple[int, int]

    def __init__(self, cells: ArrayLike, origin: tuple[int, int] | None = None) -> None:
        grid = _grid(cells)
        if not is_zero_one(grid[~np.isnan(grid)]):
            raise MorpholabError(
                "The cells of a structuring element must be 0 or 1. For a non-flat element, give {example}.",
                example='{"heights": [[1, 2, 1]]}',
            )
        grid, origin = _grown_to_origin(grid, origin)
        self._set(grid == 1, grid == 0, None, origin)

    @classmethod
    def from_heights(cls, heights: ArrayLike, origin: tuple[int, int] | None = None) -> "Element":
        """A non-flat element; None or NaN marks a cell outside it."""
        grid, origin = _grown_to_origin(_grid(heights), origin)
        if (np.abs(grid) > 1e15).any():
            raise MorpholabError(
                "A height is infinite or too large. Use null for a cell outside the structuring element."
            )
        members = ~np.isnan(grid)
        element = cls.__new__(cls)
        element._set(members, np.zeros_like(members), grid if grid[members].any() else None, origin)
        return element

    def _set(self, members: Array, misses: Array, heights: Array | None, origin: tuple[int, int]) -> None:
        for array in (members, misses, heights):
            if array is not None:
                array.flags.writeable = False
        vars(self).update(members=members, misses=misses, heights=heights, origin=origin)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("An Element cannot be changed; make a new one.")

    def _with(self, grid: Array, origin: tuple[int, int]) -> "Element":
        return Element(grid, origin) if self.heights is None else Element.from_heights(grid, origin)

    @property
    def shape(self) -> tuple[int, int]:
        return self.members.shape[0], self.members.shape[1]

    @property
    def cells(self) -> Array:
        """The grid as it was given: 1, 0 and NaN, or the heights."""
        if self.heights is not None:
            return self.heights
        return np.where(self.members, 1.0, np.where(self.misses, 0.0, np.nan))

    @property
    def offsets(self) -> Array:
        """The members as (row, column) pairs from the origin, in raster order."""
        return np.argwhere(self.members) - self.origin

    @property
    def reach(self) -> tuple[int, int]:
        """How many rows and columns the grid extends from the origin, at most."""
        (rows, columns), (row, column) = self.shape, self.origin
        return max(row, rows - 1 - row), max(column, columns - 1 - column)

    @cached_property
    def reflected(self) -> "Element":
        """B̂ = {−b}: the element rotated by 180° about its origin."""
        (rows, columns), (row, column) = self.shape, self.origin
        return self._with(self.cells[::-1, ::-1], (rows - 1 - row, columns - 1 - column))

    @cached_property
    def rotated(self) -> "Element":
        """The element rotated by 90° anticlockwise about its origin."""
        row, column = self.origin
        return self._with(np.rot90(self.cells), (self.shape[1] - 1 - column, row))

    def with_origin(self, origin: tuple[int, int]) -> "Element":
        return self._with(self.cells, origin)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        heights = None if self.heights is None else self.heights[self.members].tobytes()
        return self.shape, self.origin, self.members.tobytes(), self.misses.tobytes(), heights

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __str__(self) -> str:
        """The grid notation, such as `x1x/111/x1x@0,1`; a non-flat element's heights are left out."""
        letters = np.where(self.members, "1", np.where(self.misses, "0", "x"))
        grid = "/".join("".join(row) for row in letters)
        centred = self.origin == (self.shape[0] // 2, self.shape[1] // 2)
        return grid if centred else "{}@{},{}".format(grid, *self.origin)

    def __repr__(self) -> str:
        return f"<Element {self}{'' if self.heights is None else ' with heights'}>"


def _grid(cells: ArrayLike) -> Array:
    try:
        if isinstance(cells, np.ndarray) and cells.ndim == 2:
            check_element_size(*cells.shape)
        grid = as_numbers(cells)
    except (TypeError, ValueError, OverflowError):
        grid = np.empty(0)
    if grid.ndim != 2 or grid.size == 0:
        raise MorpholabError(
            "A structuring element must be a grid of numbers in rows of equal length, such as [[1, 1]]."
        )
    return grid


def _grown_to_origin(grid: Array, origin: object) -> tuple[Array, tuple[int, int]]:
    rows, columns = grid.shape
    match origin.tolist() if isinstance(origin, np.ndarray) else origin:
        case None:
            row, column = rows // 2, columns // 2
        case (first, second) if _is_whole(first) and _is_whole(second):
            row, column = int(first), int(second)
        case _:
            raise MorpholabError(
                "The origin must be two whole numbers, row and column, not {origin}.", origin=quoted(origin)
            )
    above, left = max(0, -row), max(0, -column)
    below, right = max(0, row + 1 - rows), max(0, column + 1 - columns)
    check_element_size(above + rows + below, left + columns + right)
    grown = np.full((above + rows + below, left + columns + right), np.nan)
    grown[above : above + rows, left : left + columns] = grid
    return grown, (row + above, column + left)


def _is_whole(number: object) -> TypeGuard[float]:
    return isinstance(number, int | np.integer) or (isinstance(number, float) and number.is_integer())

"""The parts of an explanation, and its form as text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.teaching.formatting import number

Pixel: TypeAlias = tuple[int, int]
Line: TypeAlias = Message | str
"""A plain string is a formula, the same in every language."""

UNUSED, USED, DECISIVE = 0, 1, 2
_MAX_GRID_SIDE = 11


@dataclass(frozen=True, eq=False)
class Grid:
    """A small matrix to show: a window of a picture, a structuring element or a mask."""

    title: Message
    values: Array
    roles: Array
    origin: Pixel
    corner: Pixel | None = None
    """The position of a window's top left cell in the picture."""
    outside: Array | None = None
    absent: Array | None = None
    """True for the cells that have no value."""

    def texts(self) -> list[list[str]] | None:
        """The text of each cell, or None if the grid is too large to read."""
        if max(self.values.shape) > _MAX_GRID_SIDE:
            return None
        return [
            ["·" if self.absent is not None and self.absent[r, c] else number(v) for c, v in enumerate(row)]
            for r, row in enumerate(self.values.tolist())
        ]


@dataclass(frozen=True, eq=False)
class Stage:
    title: Message
    lines: tuple[Line, ...]
    grids: tuple[Grid, ...] = ()
    target: Pixel | None = None
    """A more distant pixel that the lines mention."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """Why one pixel has its value; `str` gives it in words. `value` and `is_worked_out` are public."""

    heading: Message
    value: bool | float | tuple[float, ...] | None
    """Three numbers for a colour pixel; None if the operation makes no picture."""
    is_worked_out: bool
    """True if the value was computed from the definition; False if it was read from the result."""
    stages: tuple[Stage, ...]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        yield self.heading
        for stage in self.stages:
            yield from ("", stage.title)
            for grid in stage.grids:
                if rows := grid.texts():
                    width = max(len(text) for row in rows for text in row)
                    yield f"  {grid.title}:"
                    yield from ("    " + " ".join(text.rjust(width) for text in row) for row in rows)
            yield from (f"  {line}" for line in stage.lines)

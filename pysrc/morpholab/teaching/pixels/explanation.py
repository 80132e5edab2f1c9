"""What an explanation is made of, and how it reads as text."""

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
    """A window of a picture, an element or a mask."""

    title: Message
    values: Array
    roles: Array
    origin: Pixel
    corner: Pixel | None = None
    """Where a window's top left cell lies in the picture."""
    outside: Array | None = None
    absent: Array | None = None
    """The cells that hold nothing."""

    def texts(self) -> list[list[str]] | None:
        """None if there are too many to read."""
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
    """A pixel further off that the lines speak of."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """Why one pixel has its value; `str` gives it in words. `value` and `is_worked_out` are public."""

    heading: Message
    value: bool | float | tuple[float, ...] | None
    """Three numbers for a colour pixel; None if the operation makes no picture."""
    is_worked_out: bool
    """Whether the value comes from the definition. If not, it is read from the operation's result."""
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

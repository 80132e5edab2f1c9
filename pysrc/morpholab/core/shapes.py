"""The named elements, such as `disk:3`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.limits import check_element_size


@dataclass(frozen=True)
class Measure:
    """One number in a shape's name. `slider` is as far as the page's slider goes, not a limit."""

    label: str
    example: float
    minimum: float
    slider: float
    whole: bool = True


@dataclass(frozen=True)
class Shape:
    label: str
    build: Callable[..., Element]
    measures: tuple[Measure, ...] = ()
    separator: str = ":"
    flat: bool = True


def _distances(radius: float) -> tuple[Array, Array]:
    """|row| and |column| from the centre, over the smallest grid that holds the radius."""
    reach = math.floor(radius)
    check_element_size(2 * reach + 1, 1)
    steps = np.abs(np.arange(-reach, reach + 1, dtype=np.float64))
    return steps[:, None], steps[None, :]


def rect(rows: int, columns: int) -> Element:
    check_element_size(rows, columns)
    return Element(np.ones((rows, columns)))


def square(size: int) -> Element:
    return rect(size, size)


def cross(size: int) -> Element:
    check_element_size(size, size)
    middle = np.arange(size) == size // 2
    return Element(middle[:, None] | middle[None, :])


def disk(radius: float) -> Element:
    row, column = _distances(radius)
    return Element(row**2 + column**2 <= radius**2)


def diamond(radius: int) -> Element:
    row, column = _distances(radius)
    return Element(row + column <= radius)


def octagon(radius: int) -> Element:
    """As near to regular as the grid allows: the slanted sides are also `radius` from the centre."""
    row, column = _distances(radius)
    return Element(row + column <= round(radius * math.sqrt(2)))


def line(length: int, degrees: float) -> Element:
    """`length` cells through the origin, one for each step along the nearer axis."""
    check_element_size(length, 1)
    down, right = -math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    steep = abs(down) > abs(right) + 1e-9
    along = np.arange(length) - length // 2
    exact = along * (right / down if steep else down / right)
    # Halves round away from the origin, which keeps a line of odd length symmetric.
    across = (np.sign(exact) * np.floor(np.abs(exact) + 0.5 + 1e-9)).astype(along.dtype)
    rows, columns = (along, across) if steep else (across, along)
    cells = np.zeros((np.ptp(rows) + 1, np.ptp(columns) + 1))
    cells[rows - rows.min(), columns - columns.min()] = 1
    return Element(cells, (-rows.min(), -columns.min()))


def ball(radius: float) -> Element:
    row, column = _distances(radius)
    squared = radius**2 - row**2 - column**2
    return Element.from_heights(np.sqrt(np.where(squared >= 0, squared, np.nan)))


def sphere() -> Element:
    """The 11 × 11 sphere of whole-number heights that courses use; one quarter of it, from the centre."""
    quarter = np.array([list(row) for row in ["654320", "553210", "433210", "322110", "211100", "000000"]])
    heights = np.pad(quarter.astype(np.float64), (5, 0), mode="reflect")
    return Element.from_heights(np.where(heights > 0, heights, np.nan))


_SIZE = Measure("Size", example=3, minimum=1, slider=51)
_RADIUS = Measure("Radius", example=3, minimum=0, slider=40)
_ANY_RADIUS = Measure("Radius", example=3, minimum=0, slider=40, whole=False)

SHAPES = {
    "square": Shape("Square", square, (_SIZE,)),
    "disk": Shape("Disk", disk, (_ANY_RADIUS,)),
    "cross": Shape("Cross", cross, (_SIZE,)),
    "diamond": Shape("Diamond", diamond, (_RADIUS,)),
    "octagon": Shape("Octagon", octagon, (_RADIUS,)),
    "rect": Shape("Rectangle", rect, (Measure("Rows", 1, 1, 101), Measure("Columns", 9, 1, 101)), "x"),
    "line": Shape("Line", line, (Measure("Length", 9, 1, 101), Measure("Angle", 45, -360, 180, False))),
    "ball": Shape("Ball", ball, (_ANY_RADIUS,), flat=False),
    "sphere": Shape("Sphere", sphere, flat=False),
}

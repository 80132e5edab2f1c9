"""The result of a Hough transform, with its accumulator of votes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from morpholab.core.curves import Curve, Curves
from morpholab.core.images import Array


@dataclass(frozen=True)
class Axis:
    title: str
    first: float
    step: float = 1


@dataclass(frozen=True, eq=False)
class Accumulator:
    votes: Array
    rows: Axis
    columns: Axis
    cutoff: float
    """The smallest value of a cell that counts as a detection."""
    peaks: list[tuple[int, int]]
    """The cell of each curve found."""
    curve_of: Callable[[int, int], Curve]
    """The line or circle in the picture that a cell represents."""
    cells_of: Callable[[int, int], list[Curve]]
    """The curves, among the cells, along which a pixel would vote."""


class Detections(Curves):
    """Lines or circles, the strongest first."""

    def __init__(self, curves: Iterable[Curve], accumulator: Accumulator) -> None:
        super().__init__(curves)
        self.accumulator = accumulator

    @property
    def nbytes(self) -> int:
        return super().nbytes + 2 * self.accumulator.votes.nbytes

"""Vector results: contours, polygons, lines and points, which pass from step to step."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from morpholab.core.arrays import as_numbers
from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, note
from morpholab.core.table import Table

Measures: TypeAlias = Mapping[str, float | str]

_CHAIN_CODES = np.array([3, 2, 1, 4, -1, 0, 5, 6, 7])
_POINT_TYPES = {np.dtype(one) for one in (np.intp, np.int64, np.float64)}
_TITLES = {
    "angle": "Angle (°)",
    "phi": "φ (°)",
    "r": "r",
    "a": "a",
    "b": "b",
    "major": "Long half-axis",
    "minor": "Short half-axis",
    "row": "Centre row",
    "column": "Centre column",
}


@dataclass(frozen=True, eq=False)
class Curve:
    """Points as (row, column), joined in order. A closed curve does not repeat its first point."""

    points: Array
    closed: bool = False
    measures: Measures = field(default_factory=dict)
    """What the operation that made it found, such as the error of a fit."""

    def __post_init__(self) -> None:
        if type(self.points) is np.ndarray and self.points.dtype in _POINT_TYPES:
            return
        # A step between points of a narrow or unsigned type would overflow, or be rounded.
        points = np.asarray(self.points)
        if points.dtype not in _POINT_TYPES:
            points = points.astype(np.int64 if points.dtype.kind in "iu" else np.float64)
        object.__setattr__(self, "points", points)

    @property
    def steps(self) -> Array:
        """From each point to the next, the closing step included."""
        closing = self.points[:1] if self.closed and len(self.points) > 1 else self.points[:0]
        return np.diff(self.points, axis=0, append=closing)

    @property
    def length(self) -> float:
        return float(np.sqrt((self.steps.astype(np.float64) ** 2).sum(axis=1)).sum())

    @property
    def chain_code(self) -> list[int]:
        """The Freeman chain code: 0 is east, and the codes increase anticlockwise."""
        steps = self.steps
        if (steps % 1).any() or (np.abs(steps).max(axis=1) != 1).any():
            raise MorpholabError(
                "A chain code needs a curve that moves one pixel at each step. Use a traced contour."
            )
        codes: list[int] = _CHAIN_CODES[(steps @ (3, 1) + 4).astype(np.intp)].tolist()
        return codes

    def to_json(self) -> dict[str, Any]:
        measures = {
            name: str(value) if isinstance(value, str) else value for name, value in self.measures.items()
        }
        return {"points": self.points.tolist(), "closed": self.closed, **measures}


class Curves(list[Curve]):
    """A list of curves, all with the same measures."""

    @property
    def nbytes(self) -> int:
        return sum(curve.points.nbytes + 500 for curve in self)

    def to_json(self) -> list[dict[str, Any]]:
        return [curve.to_json() for curve in self]

    def table(self) -> Table:
        """A row for each curve, with its measures."""
        sizes = [{"points": len(curve.points), "length": curve.length} for curve in self]
        return table_of(
            range(1, len(self) + 1), [{**size, **c.measures} for size, c in zip(sizes, self, strict=True)]
        )


CurvesLike: TypeAlias = Curve | Sequence[Curve] | Array | Sequence[Sequence[float]]


def as_curves(value: object, *, closed: bool = False) -> Curves:
    """Accept one curve, several curves, or a list of points, which becomes one curve."""
    if isinstance(value, Curve):
        return Curves([value])
    if isinstance(value, list | tuple) and all(isinstance(item, Curve) for item in value):
        return value if isinstance(value, Curves) else Curves(value)
    try:
        points = np.array(as_numbers(value) if hasattr(value, "filled") else value)
    except (TypeError, ValueError):
        points = np.empty(0)
    if (
        points.dtype.kind not in "uif"
        or points.shape[1:] != (2,)
        or not (np.abs(points.astype(np.float64)) < 1e9).all()
        or not len(points)
    ):
        raise MorpholabError(
            "This needs curves, such as those from trace_contours, or a list of (row, column) points."
        )
    return Curves([Curve(points, closed)])


def table_of(numbers: Iterable[int], rows: Sequence[Measures]) -> Table:
    columns = [
        (name, _TITLES.get(name, name.replace("_", " ").capitalize()), np.array([row[name] for row in rows]))
        for name in (rows[0] if rows else ())
    ]
    return Table.of(("curve", "Curve", np.fromiter(numbers, dtype=np.int64)), *columns)


def each_usable(curves: CurvesLike, work: Callable[[Curve], Any]) -> dict[int, Any]:
    """The result of `work` by curve number. A curve that fails is skipped with a note, unless all fail."""
    results, reason = {}, MorpholabError("There are no curves. Check that the picture has objects.")
    given = as_curves(curves, closed=True)
    for number, curve in enumerate(given, start=1):
        try:
            results[number] = work(curve)
        except MorpholabError as error:
            reason = error
    if not results:
        raise reason
    if len(results) < len(given):
        note("Curves left out: {count}. {reason}", count=len(given) - len(results), reason=reason.message)
    return results

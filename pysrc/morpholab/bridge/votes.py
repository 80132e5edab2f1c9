"""Curves and Hough accumulators, as the page draws them."""

import math
from typing import Annotated, TypedDict

import numpy as np

from morpholab.bridge.drawings import DrawingJson, drawing_json
from morpholab.bridge.types import (
    Float64Array,
    Pixel,
    Size,
)
from morpholab.core.accumulator import Accumulator, Axis
from morpholab.core.curves import Curve
from morpholab.io import display

_SIDE = 720
"""An accumulator is reduced to this by maxima, so that no peak is lost."""
_SNAP = 0.012
"""The pointer snaps to the highest cell within this fraction of the accumulator's height and width."""


class Outlines(TypedDict):
    """Several curves in one array."""

    points: Float64Array
    """Row, column, row, column... of one curve after another."""
    sizes: list[int]
    """The number of points in each curve."""
    closed: list[bool]


class AxisJson(TypedDict):
    title: str
    first: float
    last: float


class Votes(TypedDict):
    """A Hough accumulator."""

    key: str
    drawing: DrawingJson
    size: Size
    """In cells, as `peaks` and probes are. The drawing may be smaller."""
    axes: tuple[Annotated[AxisJson, "rows"], Annotated[AxisJson, "columns"]]
    cutoff: float
    """The votes that a cell needs in order to count."""
    top: float
    """The votes of the highest cell."""
    peaks: list[Pixel]


class Probe(TypedDict):
    """What to draw when the pointer is on a pixel or on an accumulator's cell."""

    picture: Outlines
    """Curves on the picture."""
    votes: Outlines
    """Curves on the accumulator."""
    measures: dict[str, float]


def outlines(curves: list[Curve]) -> Outlines:
    return {
        "points": np.concatenate([np.empty((0, 2)), *(curve.points for curve in curves)]),
        "sizes": [len(curve.points) for curve in curves],
        "closed": [curve.closed for curve in curves],
    }


def draw(accumulator: Accumulator) -> display.Drawing:
    """Cells below the cut-off are grey, and the others in colour."""
    votes, top = accumulator.votes, _top(accumulator)
    for axis, size in enumerate(votes.shape):
        votes = np.maximum.reduceat(
            votes, np.unique(np.arange(_SIDE, dtype=np.int64) * size // _SIDE).astype(np.intp), axis
        )
    cutoff = max(accumulator.cutoff, 1e-9)
    pixels = np.where(votes >= cutoff, 128 + 127 * votes / top, 127 * np.sqrt(votes / cutoff)).astype(
        np.uint8
    )
    greys, warm = (
        display.ramp((0, 0, 0), (235, 235, 235), length=128),
        display.ramp((200, 60, 0), display.ORANGE, length=128),
    )
    return display.Drawing(pixels, np.vstack([greys, warm]))


def _top(accumulator: Accumulator) -> float:
    return max(float(accumulator.votes.max()), 1e-9)


def votes_of(accumulator: Accumulator, key: str) -> Votes:
    def ends(axis: Axis, size: int) -> AxisJson:
        return {
            "title": str(axis.title),
            "first": float(axis.first),
            "last": float(axis.first + axis.step * (size - 1)),
        }

    rows, columns = accumulator.votes.shape
    return {
        "key": key,
        "drawing": drawing_json(draw(accumulator)),
        "size": (rows, columns),
        "axes": (ends(accumulator.rows, rows), ends(accumulator.columns, columns)),
        "cutoff": accumulator.cutoff,
        "top": _top(accumulator),
        "peaks": accumulator.peaks,
    }


def probe(accumulator: Accumulator, cell: Pixel | None, pixel: Pixel | None) -> Probe:
    if cell is None:
        return {
            "picture": outlines([]),
            "votes": outlines(accumulator.cells_of(*pixel or ())),
            "measures": {},
        }
    first, window = [], []
    for at, size in zip(cell, accumulator.votes.shape, strict=True):
        reach = math.floor(_SNAP * size)
        first.append(min(max(at - reach, 0), size - 1))
        window.append(slice(first[-1], max(at + reach, 0) + 1))
    near = accumulator.votes[tuple(window)]
    row, column = (np.array(np.unravel_index(near.argmax(), near.shape)) + first).tolist()
    curve = accumulator.curve_of(row, column)
    return {
        "picture": outlines([curve]),
        "votes": outlines([Curve(np.array([[row, column]]))]),
        "measures": {name: float(value) for name, value in curve.measures.items()},
    }

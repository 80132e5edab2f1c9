"""Curves and Hough accumulators, as the page draws them."""

import math
from typing import Any

import numpy as np

from morpholab.core.accumulator import Accumulator, Axis
from morpholab.core.curves import Curve
from morpholab.io import display

_SIDE = 720
"""An accumulator is reduced to this by maxima, so that no peak is lost."""
_SNAP = 0.012
"""The pointer means the highest cell within this share of each side."""


def outlines(curves: list[Curve]) -> dict[str, Any]:
    return {
        "points": np.concatenate([np.empty((0, 2)), *(curve.points for curve in curves)]),
        "sizes": [len(curve.points) for curve in curves],
        "closed": [curve.closed for curve in curves],
    }


def drawn(accumulator: Accumulator) -> tuple[display.Drawing, dict[str, Any]]:
    """Cells below the cut-off are grey, and the others in colour."""
    votes, top = accumulator.votes, max(float(accumulator.votes.max()), 1e-9)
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

    def ends(axis: Axis, size: int) -> dict[str, Any]:
        return {
            "title": str(axis.title),
            "first": float(axis.first),
            "last": float(axis.first + axis.step * (size - 1)),
        }

    rows, columns = accumulator.votes.shape
    return display.Drawing(pixels, np.vstack([greys, warm])), {
        "size": (rows, columns),
        "axes": [ends(accumulator.rows, rows), ends(accumulator.columns, columns)],
        "cutoff": accumulator.cutoff,
        "top": top,
        "peaks": accumulator.peaks,
    }


def probe(accumulator: Accumulator, cell: list[int] | None, pixel: list[int] | None) -> dict[str, Any]:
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
        "measures": dict(curve.measures),
    }

"""Mistakes with thresholds, histograms, chain codes and the Hough transform."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.table import Table
from morpholab.kernels import thresholds
from morpholab.kernels.histogram import count_levels
from morpholab.operations.tone import threshold
from morpholab.teaching.exercises.mistakes.way import Way, other_options, run, setting
from morpholab.teaching.exercises.task import OperationCall

_MOST_STARTS = 200
FROM_THE_BOTTOM = Message("You counted the rows from the bottom. Here y increases downwards.")
_EQUAL = Message("Check on which side a pixel belongs if its value equals the threshold.")
_MEAN = Message(
    "That is the mean of the picture. Compute f for each level, and choose the level with the largest f."
)


def ways(call: OperationCall) -> Iterator[Way]:
    if call.op in ("threshold", "threshold_criterion"):
        yield from _thresholds(call)
    elif setting(call, "threshold") is not None:
        yield Way("other", "equal", _EQUAL, {"threshold": setting(call, "threshold") - 1e-6})
    if call.op in ("equalise", "equalisation_table"):
        yield from _equalisations(call)
    if call.op == "histogram":
        message = Message("That is the cumulative histogram. Count the pixels of each level by itself.")
        yield Way("other", "cumulative", message, compute=lambda one: _with_column(run(one), "h", "t"))
    if call.op in ("trace_contours", "chain_codes"):
        yield from _chain_codes(call)
    if call.op in ("hough_lines", "hough_slope_intercept"):
        yield Way("axis", "up", FROM_THE_BOTTOM, compute=lambda one: run(one._replace(image=one.image[::-1])))
        message = Message("You exchanged x and y. Here x is the column, and y is the row.")
        yield Way("axis", "exchanged", message, compute=lambda one: run(one._replace(image=one.image.T)))


def _with_column(table: Table, name: str, source: str) -> Table | None:
    return replace(table, columns={**table.columns, name: table[source]}) if source in table.columns else None


def _thresholds(call: OperationCall) -> Iterator[Way]:
    def split(level: float, one: OperationCall) -> Any:
        """Values above the level are light."""
        if one.op == "threshold_criterion":
            return level
        return threshold(one.image, level=level + 1e-6, objects=setting(one, "objects"))

    for objects in other_options(call, "objects"):
        yield Way("other", "objects", Message("You exchanged objects and background."), {"objects": objects})
    levels, counts = count_levels(call.image)
    if (level := setting(call, "level")) is not None:
        yield Way("other", "equal", _EQUAL, compute=partial(split, level))
    elif setting(call, "method") in (None, "otsu") and len(levels) > 1:
        level = thresholds.otsu(levels, counts)
        message = Message(
            "That is the lowest level of the light class. The threshold is the highest level of the dark "
            "class."
        )
        yield Way("light", None, message, compute=partial(split, levels[levels > level][0].item()))
        if np.isfinite(mean := np.average(levels, weights=counts)):
            yield Way(
                "mean", None, _MEAN, compute=partial(split, int(mean) if levels.dtype.kind != "f" else mean)
            )
        if call.op == "threshold":
            yield Way("other", "equal", _EQUAL, compute=partial(split, level - 2e-6))


def _equalisations(call: OperationCall) -> Iterator[Way]:
    for formula in other_options(call, "formula"):
        if (setting(call, "formula"), formula) == ("usual", "gonzalez-woods"):
            message = Message("You did not subtract t₀, the number of pixels at the darkest level.")
            yield Way("darkest", None, message, {"formula": formula})
        else:
            message = Message("You used another equalisation formula. Check which one your course uses.")
            yield Way("other", formula, message, {"formula": formula})
    message = Message("Check the number of levels, L. The new levels run from 0 to L − 1.")
    levels = setting(call, "levels")
    for wrong in (levels + 1, None) if levels else (257, 8, 16):
        yield Way("range", wrong, message, {"levels": wrong}, is_rare=True)


def _chain_codes(call: OperationCall) -> Iterator[Way]:
    """Each gives the digits for the first contour."""

    def code(one: OperationCall) -> Array:
        curves = run(one) if one.op == "trace_contours" else one.image
        return np.array(curves[0].chain_code if len(curves) else [], dtype=np.int64)

    message = Message("You followed the contour anticlockwise. Follow it clockwise.")
    yield Way("direction", None, message, compute=lambda one: (code(one)[::-1] + 4) % 8)
    message = Message("You swapped up and down: 2 is north, and 6 is south.")
    yield Way("numbering", None, message, compute=lambda one: -code(one) % 8)
    message = Message(
        "You numbered the directions in another way. 0 is east, and the numbers go anticlockwise."
    )
    yield Way("axis", "from north", message, compute=lambda one: (2 - code(one)) % 8, is_rare=True)
    yield Way("axis", "from west", message, compute=lambda one: (4 - code(one)) % 8, is_rare=True)
    message = Message("The last step is missing. The contour must return to its first pixel.")
    yield Way("unfinished", None, message, compute=lambda one: code(one)[:-1])
    message = Message("You started at the wrong pixel. Start at the first object pixel of the top row.")
    for shift in range(1, min(len(code(call)), _MOST_STARTS)):
        yield Way("start", shift, message, compute=partial(lambda by, one: np.roll(code(one), by), shift))

"""The forms in which a student may write a result. Each is a grid of numbers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from morpholab.core.accumulator import Detections
from morpholab.core.curves import Curves
from morpholab.core.images import Array
from morpholab.core.table import Table
from morpholab.teaching.exercises.mistakes.filters import defined_block

CHAIN_CODES = ("trace_contours", "chain_codes")
_MOST_CURVES = 50
_MOST_LEVELS = 65536


def written_forms(
    op: str, result: Any, source: Array, answer: Array, *, is_histogram: bool = False
) -> Iterator[Array]:
    """The usual form comes first. `source` is the operation's input. Of `answer`, mainly the size is used."""
    for form in _forms(op, result, source, answer, is_histogram):
        if form.ndim == 2:
            yield form
        else:
            yield from (form.reshape(1, -1), form.reshape(-1, 1))


def _forms(op: str, result: Any, source: Array, answer: Array, is_histogram: bool) -> Iterator[Array]:
    if isinstance(result, Table):
        yield from _of_table(op, result, answer, is_histogram)
    elif isinstance(result, Detections):
        yield from _of_detections(result, answer)
    elif isinstance(result, Curves):
        for curve in result[:_MOST_CURVES]:
            if op in CHAIN_CODES and not (curve.points % 1).any():
                yield np.array(curve.chain_code)
            yield curve.points
    elif isinstance(result, np.ndarray) and result.ndim > 1:
        yield from _of_picture(
            op, result.reshape(len(result), -1) if result.size else result, source, answer, is_histogram
        )
    elif result is not None:
        yield np.ravel(result)


def _of_picture(op: str, picture: Array, source: Array, answer: Array, is_histogram: bool) -> Iterator[Array]:
    if not is_histogram:
        yield picture
    if picture.dtype.kind == "f" and picture.shape != answer.shape:
        yield defined_block(picture)
    if op in ("lantuejoul_skeleton", "node_points") and answer.max(initial=0) <= 1:
        yield picture > 0
    if op == "label" and answer.size == 1:
        yield np.ravel(picture.max())
    if (
        picture.dtype.kind in "ui"
        and picture.shape == source.shape
        and (is_histogram or picture.shape != answer.shape)
    ):
        if op == "equalise" and not is_histogram:
            levels, first = np.unique(source, return_index=True)
            yield from _by_level(levels, picture.ravel()[first], answer, is_cumulative=True)
        if op == "equalise" or is_histogram:
            yield from _by_level(*np.unique(picture, return_counts=True), answer)


def _by_level(levels: Array, values: Array, answer: Array, *, is_cumulative: bool = False) -> Iterator[Array]:
    """A value for each level from 0, or only for the levels that occur. The levels may be written too."""
    rows = [(levels, values)]
    if levels.dtype.kind in "ui" and levels.size and 0 <= levels[0] <= levels[-1] < _MOST_LEVELS:
        first, end = int(levels[0]), int(levels[-1]) + 1
        every = np.zeros(max(end, *answer.shape), dtype=values.dtype)
        every[levels] = values
        every = np.maximum.accumulate(every) if is_cumulative else every
        rows = [(np.arange(len(every)), every), *rows, (np.arange(first, end), every[first:end])]
    for heading, row in rows:
        yield from (row, np.stack([heading, row]), np.stack([heading, row], axis=1))


def _of_table(op: str, table: Table, answer: Array, is_histogram: bool) -> Iterator[Array]:
    numbers = [column for column in table.columns.values() if column.dtype.kind in "uifb"]
    if op == "chain_codes":
        yield from (np.array(code.split(), dtype=np.int64) for code in table["code"][:_MOST_CURVES])
    elif op == "threshold_criterion":
        yield table["g"][[np.argmax(np.nan_to_num(table["f"]))]]
        yield from (table["f"], table["f"][:-1])
    elif op == "equalisation_table":
        yield from _by_level(table["g"], table["f"], answer, is_cumulative=True)
    elif op in ("histogram", "predicted_histogram") and "h" in table.columns:
        counts = table["h" if op == "histogram" else "predicted"]
        occurs = counts > 0
        has_fractions = bool((np.nan_to_num(answer) % 1).any())
        yield from _by_level(
            table["g"][occurs],
            counts[occurs] / counts.sum() if has_fractions else counts[occurs],
            answer,
            is_cumulative=counts is table.columns.get("t"),
        )
    else:
        yield from numbers[1:] or numbers
    if numbers and op != "chain_codes" and not is_histogram:
        yield from (np.stack(numbers, axis=1), np.stack(numbers))


def _of_detections(found: Detections, answer: Array) -> Iterator[Array]:
    """The best line, with or without its votes; the votes alone; all lines; or the accumulator."""
    votes, rows, columns = found.accumulator.votes, found.accumulator.rows, found.accumulator.columns
    for row, column in np.argwhere(votes == votes.max())[:_MOST_CURVES].tolist():
        cell = rows.first + row * rows.step, columns.first + column * columns.step
        yield from (np.array(cell) * 1.0, np.array([*cell, votes.max()]) * 1.0)
    yield np.ravel(votes.max())
    if len(found):
        lines = np.array([list(curve.measures.values()) for curve in found], dtype=np.float64)
        yield from (lines[:, :2], lines[:, :3])
    for is_turned in (False, True):
        height, width = answer.shape[::-1] if is_turned else answer.shape
        if height == len(votes) and 0 <= (spare := width - votes.shape[1]) <= _MOST_CURVES and height > 1:
            for before in range(spare + 1):  # the student's table may have empty columns at both ends
                wide = np.pad(votes, ((0, 0), (before, spare - before)))
                yield wide.T if is_turned else wide

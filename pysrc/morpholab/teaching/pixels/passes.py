"""Explain a sequence of erosions and dilations at one pixel."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, extremes
from morpholab.core.messages import Message
from morpholab.kernels.plane import Pass, white_for
from morpholab.operations.morphology import dilation, erosion
from morpholab.teaching.formatting import listed, number, place, term
from morpholab.teaching.pixels.context import PixelContext, border_message, plain_grid
from morpholab.teaching.pixels.explanation import DECISIVE, USED, Grid, Line, Pixel

_MAX_PASSES_SHOWN = 4
_MAX_WORK = 20_000_000
"""Above this number of comparisons, a pass that is not shown is computed by the fast kernels."""
_RESULTS = {"erode": Message("After the erosion"), "dilate": Message("After the dilation")}


def explain_passes(context: PixelContext, element: Element, passes: Sequence[Pass], border: str) -> float:
    """Explain the last pass at the pixel. Explain each earlier pass at the pixel that decided the next."""
    if border == "default":
        border = "background" if context.is_binary else "ignore"
    lowest, highest = extremes(context.image.dtype if element.heights is None else np.dtype(float))
    neutral = {"erode": highest, "dilate": lowest}
    plane = _plane(context, element, len(passes), border)
    planes = deque([plane], maxlen=_MAX_PASSES_SHOWN)
    for name in passes[:-1]:
        values = _whole_pass(planes[-1], element, name, neutral[name])
        planes.append(replace(plane, values=values, title=_RESULTS[name]))

    start, results, at = len(context.stages), [], plane.origin
    for name, read in zip(reversed(passes), reversed(planes), strict=False):
        value, decisive = _explain_pass(context, read, at, element, name, border, neutral[name])
        context.stages.insert(start, context.stages.pop())
        results.append(value)
        if (at := decisive or at) is not decisive:
            break
    if len(passes) > _MAX_PASSES_SHOWN:
        message = Message(
            "There are {count} passes in total. The earlier ones work in the same way.", count=len(passes)
        )
        context.add_lines(message)
    if element.heights is not None and context.image.dtype.kind != "f":
        return float(np.nan_to_num(results[0], neginf=0, posinf=white_for(context.picture)))
    return results[0]


def _plane(context: PixelContext, element: Element, passes: int, border: str) -> Grid:
    """The part of the picture that the passes can read."""
    spans = []
    for at, reach, size in zip(context.at, element.reach, context.image.shape, strict=True):
        before = after = passes * reach
        if border == "ignore":
            before, after = min(before, at + reach), min(after, size - 1 - at + reach)
        spans.append((before, before + 1 + after))
    (above, rows), (left, columns) = spans
    return context.window(np.ones((rows, columns), dtype=np.bool_), (above, left), border)


def _whole_pass(plane: Grid, element: Element, name: Pass, neutral: float) -> Array:
    values = plane.values if plane.absent is None else np.where(plane.absent, neutral, plane.values)
    if values.size * np.count_nonzero(element.members) > _MAX_WORK:
        return (erosion if name == "erode" else dilation)(values, element, border="ignore")
    applied, sign, extreme = (
        (element, -1, np.minimum) if name == "erode" else (element.reflected, 1, np.maximum)
    )
    (rows, columns), (above, left) = values.shape, applied.origin
    margins = (above, applied.shape[0] - 1 - above), (left, applied.shape[1] - 1 - left)
    padded, result = np.pad(values, margins, constant_values=neutral), np.full(values.shape, float(neutral))
    for row, column in np.argwhere(applied.members).tolist():
        height = 0 if applied.heights is None else applied.heights[row, column]
        result = extreme(result, padded[row : row + rows, column : column + columns] + sign * height)
    return result


def _explain_pass(
    context: PixelContext, plane: Grid, at: Pixel, element: Element, name: Pass, border: str, neutral: float
) -> tuple[float, Pixel | None]:
    """Explain one pass at one position. Return its value, and the position that decided it."""
    assert plane.corner is not None
    erodes = name == "erode"
    applied = element if erodes else element.reflected
    top, left = at[0] - applied.origin[0], at[1] - applied.origin[1]
    box = np.s_[top : top + applied.shape[0], left : left + applied.shape[1]]
    corner = plane.corner[0] + top, plane.corner[1] + left
    absent = None if plane.absent is None else plane.absent[box]
    roles = applied.members * np.uint8(USED)
    window = Grid(
        plane.title, plane.values[box], roles, applied.origin, corner, np.asarray(plane.outside)[box], absent
    )
    where = place(np.add(corner, applied.origin))
    title = (
        Message("Erosion at {place}", place=where) if erodes else Message("Dilation at {place}", place=where)
    )

    grids = [window]
    lines: list[Line | None] = [border_message(window, border)]
    if applied != element:
        lines.insert(0, Message("A dilation uses the structuring element reflected through its origin."))
        grids.append(
            plain_grid(Message("Structuring element"), element.cells, element.origin, element.members)
        )
    if applied != element or applied.heights is not None:
        grids.append(
            plain_grid(
                Message("Structuring element as applied"), applied.cells, applied.origin, applied.members
            )
        )
    used = applied.members if absent is None else applied.members & ~absent
    if not used.any():
        message = Message("No cell of the structuring element is inside the picture.")
        context.add_stage(title, *lines, message, grids=tuple(grids))
        return neutral, None

    heights = np.zeros(used.sum()) if applied.heights is None else applied.heights[used]
    seen = window.values[used]
    values = seen - heights if erodes else seen + heights
    value = float(values.min() if erodes else values.max())
    cells = np.argwhere(used)[np.isnan(values) | (values == value)]
    row, column = cells[np.abs(cells - applied.origin).sum(axis=1).argmin()].tolist()
    found = place((corner[0] + row, corner[1] + column))
    if context.is_binary:
        lines.append(_binary_line(erodes, bool(value), found, len(cells)))
    else:
        lines += _grey_lines(erodes, found, seen, None if applied.heights is None else heights, value)
    if not context.is_binary or bool(value) != erodes:
        roles[tuple(cells.T)] = DECISIVE
    context.add_stage(title, *lines, grids=tuple(grids))
    return value, (top + row, left + column)


def _binary_line(erodes: bool, value: bool, found: str, count: int) -> Message:
    if erodes and value:
        return Message("All {count} cells lie on objects, so the structuring element fits: 1.", count=count)
    if erodes:
        return Message(
            "The cell at {place} lies on background, so the structuring element does not fit: 0.", place=found
        )
    if value:
        return Message("The cell at {place} lies on an object, and one such cell is enough: 1.", place=found)
    return Message("None of the {count} cells lies on an object: 0.", count=count)


def _grey_lines(erodes: bool, found: str, seen: Array, heights: Array | None, value: float) -> list[Line]:
    shown = np.r_[: min(len(seen), 60), max(len(seen) - 3, 60) : len(seen)]
    terms = [
        number(seen[n]) + ("" if heights is None else f" {'−' if erodes else '+'} {term(heights[n])}")
        for n in shown
    ]
    if erodes:
        message = Message(
            "The result is the smallest value under the structuring element, found at {place}.", place=found
        )
    else:
        message = Message(
            "The result is the largest value under the structuring element, found at {place}.", place=found
        )
    return [message, f"{'min' if erodes else 'max'}({listed(terms)}) = {number(value)}"]

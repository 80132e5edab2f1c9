"""The minimum or maximum over any element, by runs.

With the rows of a padded picture laid end to end, a shift in any direction is a slice. The extreme of
every 4 neighbours in a row comes from four slices, that of every 16 from four slices of the result, and
so on. An element is a few horizontal runs, so its extreme is one such slice for each run; equal runs
that lie on top of each other are merged the same way, downwards. The cost therefore follows the
element's height, not its area, and for a rectangle only the logarithm of its sides.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size
from morpholab.kernels.heights import heights_filter
from morpholab.kernels.twins import TYPE_CODES, c, contiguous, primitive
from morpholab.kernels.vector import FAN_IN, LANES, Extreme, Fold, Program, run_folds, whole_vectors

STRIP_BYTES = 128 * 1024
"""The picture goes through in strips of about this size, whose working copies stay in the CPU's cache."""
_BYTES = np.dtype(np.uint8)
_COMPILED_STRIP_BYTES = 16 * 1024
"""In C a strip costs no calls, so it can fit the smallest cache."""

# The working copies of a strip, in the order in which they lie in memory.
_SOURCE, _RESULT, _ACROSS, _DOWN, _BUFFERS = 0, 1, (2, 3), (4, 5), 6


@primitive
def extreme_filter(image: Array, element: Element, extreme: Extreme, outside: float) -> Array:
    """out[p] = the extreme of image[p + b] over the element's offsets b; `outside` lies beyond the frame.

    Heights are subtracted for a minimum and added for a maximum, which makes the result float64.
    """
    if image.dtype == np.bool_:
        return extreme_filter(image.view(np.uint8), element, extreme, outside).view(np.bool_)

    height, width = image.shape[:2]
    channels = math.prod(image.shape[2:])
    (above, left), halo = element.origin, element.shape[0] - 1
    padded_width = width + element.shape[1] - 1
    pitch = padded_width * channels
    dtype = image.dtype if element.heights is None else np.dtype(np.float64)
    rows = _strip_rows(height, halo, padded_width, STRIP_BYTES // (pitch * dtype.itemsize))

    if element.heights is None:
        program, buffer_size = _plan(element, extreme, rows, pitch, channels)
        cells = np.empty((_BUFFERS, buffer_size), dtype=dtype)
        run: Callable[[], object] = partial(run_folds, cells.reshape(-1), program)
    else:
        cells, run = heights_filter(element, extreme, rows, pitch, channels)
    cells[_SOURCE] = outside
    strip = cells[:, : (rows + halo) * pitch].reshape(-1, rows + halo, padded_width, *image.shape[2:])
    source, result = strip[_SOURCE, :, left : left + width], strip[_RESULT, :, :width]

    out = np.empty(image.shape, dtype=dtype)
    for top in range(0, height, rows):
        first = top - above
        inside = image[max(first, 0) : first + rows + halo]
        start = max(-first, 0)
        source[start : start + len(inside)] = inside
        source[start + len(inside) :] = outside
        run()
        out[top : top + rows] = result[: min(rows, height - top)]
    return out


@extreme_filter.twin
def _extreme_filter(image: Array, element: Element, extreme: Extreme, outside: float) -> Any:
    dtype = _BYTES if image.dtype.kind == "b" else image.dtype
    if element.heights is not None or dtype not in TYPE_CODES or image.size == 0:
        return NotImplemented
    layout, buffer_size = _layout(element, image.shape, dtype)
    cells, out = np.empty((1 + _BUFFERS, buffer_size), dtype), np.empty(image.shape, image.dtype)
    cells[0, 0] = outside
    c.fold_strips(contiguous(image), out, cells, layout, extreme == "maximum")
    return out


@lru_cache(maxsize=64)
def _layout(element: Element, shape: tuple[int, ...], dtype: np.dtype[Any]) -> tuple[Array, int]:
    """`Layout` in c/runs.c, and the size of each buffer. One serves both passes of an opening."""
    (height, width), channels, size = shape[:2], math.prod(shape[2:]), dtype.itemsize
    (above, left), halo = element.origin, element.shape[0] - 1
    padded_width, pixel = width + element.shape[1] - 1, channels * size
    rows = _strip_rows(height, halo, padded_width, _COMPILED_STRIP_BYTES // (padded_width * pixel))
    program, buffer_size = _plan(element, "minimum", rows, padded_width * channels, channels)
    sizes = height, width * pixel, rows, halo, above, left * pixel, padded_width * pixel, buffer_size * size
    fields = [*sizes, TYPE_CODES[dtype], len(program.table), *program.table.ravel().tolist()]
    return np.array(fields, np.int32), buffer_size


def _strip_rows(height: int, halo: int, padded_width: int, fitting: int) -> int:
    """Each strip recomputes its overlap with the next, so a strip is never thin compared with it."""
    rows = math.ceil(height / math.ceil(height / max(fitting, 4 * halo, 1)))
    check_padded_size(rows + halo, padded_width)
    return rows


def _blocks(members: Array) -> dict[int, dict[int, list[tuple[int, int]]]]:
    """The members as rectangles of stacked equal runs: width -> height -> their top left cells."""
    rows, edges = np.nonzero(np.diff(members, axis=1, prepend=False, append=False))
    starts, widths = edges[::2], edges[1::2] - edges[::2]
    runs = set(zip(rows[::2].tolist(), starts.tolist(), widths.tolist(), strict=True))
    blocks: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for row, column, width in sorted(runs):
        if (row - 1, column, width) not in runs:
            height = 1
            while (row + height, column, width) in runs:
                height += 1
            blocks[width][height].append((row, column))
    return blocks


class _Table(NamedTuple):
    """A buffer that holds, at each place, the extreme of `span` cells from there on, `step` apart."""

    buffer: int
    span: int
    step: int
    length: int

    def covering(self, span: int) -> list[int]:
        """Where to read this table to cover a longer span; the last read may overlap the one before."""
        return [at * self.step for at in (*range(0, span - self.span, self.span), span - self.span)]


class _Planner:
    """Writes the folds for a strip of `size` cells, of which the first `wanted` need a result."""

    def __init__(self, extreme: Extreme, size: int, wanted: int) -> None:
        self.extreme = extreme
        self.buffer_size = whole_vectors(size) + LANES
        self.wanted = wanted
        self.folds: list[Fold] = []
        self._has_result = False

    def _fold(self, buffer: int, length: int, sources: list[int]) -> None:
        self.folds.append(
            Fold(buffer * self.buffer_size, whole_vectors(length), tuple(sources), self.extreme)
        )

    def grow(self, table: _Table, span: int, buffers: tuple[int, int]) -> _Table:
        """Widen a table to `span`, writing to each of two buffers in turn."""
        while table.span < span:
            wider = min(span, table.span * FAN_IN)
            reads = table.covering(wider)
            buffer, length = buffers[table.buffer == buffers[0]], table.length - reads[-1]
            self._fold(buffer, length, [table.buffer * self.buffer_size + at for at in reads])
            table = _Table(buffer, wider, table.step, length)
        return table

    def gather(self, table: _Table, reads: list[int]) -> None:
        """Fold slices of a table into the result."""
        waiting = [table.buffer * self.buffer_size + at for at in reads]
        while waiting:
            sources = [_RESULT * self.buffer_size] if self._has_result else []
            while waiting and len(sources) < FAN_IN:
                sources.append(waiting.pop())
            self._fold(_RESULT, self.wanted, sources)
            self._has_result = True


@lru_cache(maxsize=64)
def _plan(element: Element, extreme: Extreme, rows: int, pitch: int, channels: int) -> tuple[Program, int]:
    """The program for one strip, and the size of each buffer that it works in."""
    size = (rows + element.shape[0] - 1) * pitch
    planner = _Planner(extreme, size, wanted=rows * pitch - (element.shape[1] - 1) * channels)
    across = _Table(_SOURCE, span=1, step=channels, length=size)
    for width, by_height in sorted(_blocks(element.members).items()):
        across = planner.grow(across, width, _ACROSS)
        down, reads = across._replace(span=1, step=pitch), list[int]()
        for height, corners in sorted(by_height.items()):
            if height > 2 * FAN_IN * down.span:
                planner.gather(down, reads)
                down, reads = planner.grow(down, math.ceil(height / FAN_IN), _DOWN), []
            reads += [
                row * pitch + col * channels + at for row, col in corners for at in down.covering(height)
            ]
        planner.gather(down, reads)
    return Program(planner.folds), planner.buffer_size

"""Medians and other order statistics of a window, by networks that never branch on a pixel's value."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial, reduce
from itertools import accumulate, product
from typing import Any, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.frame import FrameRule, Reach, extended
from morpholab.kernels.networks import Network, Schedule, Value
from morpholab.kernels.runs import STRIP_BYTES
from morpholab.kernels.twins import c, contiguous, primitive
from morpholab.kernels.vector import Extreme, Fold, Program, fold_bytes, run_folds, whole_vectors

Counts: TypeAlias = tuple[tuple[int, ...], ...]
"""How often each cell of a window counts, in a form that can be a cache's key."""
Question: TypeAlias = tuple[int, ...] | None
"""The ranks that are wanted; None asks for the two halves of the pseudo-median."""

_SLIDING_SIDES = range(8, 256)
"""In the browser, bytes under such a square go through a sliding histogram, whose time ignores the side."""
_SLIDING_COLUMNS = 1024
_WORKING_BYTES = 32 * 2**20
_MOST_FOLDS = 10_000
"""A strip is cut short rather than let its program grow far past this."""


@primitive
def ranked(image: Array, window: Array, ranks: Sequence[int], border: FrameRule) -> list[Array]:
    """For each rank, from 0, that value of every sorted window. `window` says how often each cell counts."""
    return _whole(image, window, tuple(ranks), border)


@ranked.twin
def _ranked(image: Array, window: Array, ranks: Sequence[int], border: FrameRule) -> Any:
    side, is_square = len(window), window.shape == window.T.shape and (window == 1).all()
    if (
        image.dtype not in (np.uint8, np.bool_)
        or not is_square
        or side not in _SLIDING_SIDES
        or len(ranks) > 1
    ):
        return NotImplemented
    padded = contiguous(extended(image, Reach.of(window.shape), border))
    out = np.empty(image.shape, image.dtype)
    channels, rank = image[0, 0].size, range(side * side)[ranks[0]]
    for left, channel in product(range(0, image.shape[1], _SLIDING_COLUMNS), range(channels)):
        width = min(_SLIDING_COLUMNS, image.shape[1] - left) + side - 1
        part = left * channels + channel, channels, len(padded), width
        c.rank_bytes(
            padded, padded[0].size, out, out[0].size, *part, side, rank, np.zeros((17, width, 16), np.uint8)
        )
    return [out]


def run_extremes(image: Array, window: Array, border: FrameRule) -> list[Array]:
    """The greatest minimum and the least maximum of the runs of half the window, in raster order."""
    return _whole(image, window, None, border)


def sorted_strips(image: Array, window: Array, border: FrameRule) -> Iterator[tuple[slice, Array]]:
    """A few rows at a time, with every window's values ascending along a new first axis."""
    return _strips(image, window, tuple(range(int(window.sum()))), border)


def _whole(image: Array, window: Array, question: Question, border: FrameRule) -> list[Array]:
    pictures = [np.empty(image.shape, dtype=image.dtype) for _ in question or range(2)]
    for rows, results in _strips(image, window, question, border):
        for picture, result in zip(pictures, results, strict=True):
            picture[rows] = result
    return pictures


def _strips(
    image: Array, window: Array, question: Question, border: FrameRule
) -> Iterator[tuple[slice, Array]]:
    counts = tuple(map(tuple, window.astype(np.int32).tolist()))
    padded = extended(image, Reach.of(window.shape), border)
    (height, width), halo, pitch = image.shape[:2], len(window) - 1, padded[0].size
    program, rows, starts = _plan(counts, question, height, pitch, image[0, 0].size, image.itemsize)

    cells = np.zeros(starts[-1], dtype=image.dtype)
    source = cells[: (rows + halo) * pitch].reshape(-1, *padded.shape[1:])
    results = cells[starts[0] : starts[1]].reshape(len(question or range(2)), -1)
    results = results[:, : rows * pitch].reshape(-1, rows, *padded.shape[1:])
    for top in range(0, height, rows):
        count = min(rows, height - top)
        source[: count + halo] = padded[top : top + count + halo]
        run_folds(cells.view(np.uint8) if image.dtype == np.bool_ else cells, program)
        yield slice(top, top + count), results[:, :count, :width]


@lru_cache(maxsize=8)
def _plan(
    counts: Counts, question: Question, height: int, pitch: int, channels: int, itemsize: int
) -> tuple[Program, int, tuple[int, int, int]]:
    """A strip's program, its rows, and where its source, its results and its working buffers end.

    The program takes the strip in pieces, each through the whole network while it is in the cache.
    """
    steps, results, buffers = _schedule(counts, question)
    longest = min(fold_bytes(), _WORKING_BYTES // (buffers + results)) // itemsize
    strip = min(STRIP_BYTES // itemsize, longest * max(_MOST_FOLDS // len(steps), 1))
    rows = math.ceil(height / math.ceil(height / max(strip // pitch, 1)))
    pieces = math.ceil(rows * pitch / longest)
    piece = whole_vectors(math.ceil(rows * pitch / pieces))
    margin = whole_vectors((len(counts[0]) - 1) * channels)

    result_size, buffer_size = pieces * piece, piece + 2 * margin
    source_end = whole_vectors((len(counts) - 1) * pitch) + result_size + 2 * margin
    results_end = source_end + results * result_size
    moving = [row * pitch for row in range(len(counts))] + list(range(source_end, results_end, result_size))
    fixed = [results_end + buffer * buffer_size for buffer in range(buffers)]
    folds = []
    for start in range(0, result_size, piece):
        at = [place + start for place in moving] + fixed
        for target, extreme, sources in steps:
            length = piece if target < len(moving) else piece + margin
            reads = tuple(at[place] + shift * channels for place, shift in sources)
            folds.append(Fold(at[target], length, reads, extreme))
    return Program(folds), rows, (source_end, results_end, results_end + buffers * buffer_size)


@lru_cache(maxsize=8)
def _schedule(counts: Counts, question: Question) -> Schedule:
    network = Network(len(counts))
    if question is None:
        cells = [Value(r, c) for r, row in enumerate(counts) for c, count in enumerate(row) if count]
        orders: tuple[tuple[Extreme, Extreme], ...] = ("minimum", "maximum"), ("maximum", "minimum")
        return network.schedule([_over_runs(network, cells, *order) for order in orders])
    columns = [
        network.merge_all([[Value(r, c)] * count for r, count in enumerate(column) if count])
        for c, column in enumerate(zip(*counts, strict=True))
    ]
    ascending = network.merge_all(columns)
    return network.schedule([ascending[rank] for rank in question])


def _over_runs(network: Network, cells: list[Value], inner: Extreme, outer: Extreme) -> Value:
    """Every run holds the middle, so it is a stretch that ends there and one that starts there."""
    length, within = len(cells) // 2 + 1, partial(network.extreme, inner)
    before = list(accumulate(reversed(cells[:length]), within))[::-1]
    after = accumulate(cells[length - 1 :], within)
    return reduce(partial(network.extreme, outer), map(within, before, after))

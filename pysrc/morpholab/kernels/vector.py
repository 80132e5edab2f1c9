"""The vector primitives, on slices of flat arrays: extremes, weighted sums, and the length of a gradient."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.twins import TYPE_CODES, c, check_extent, contiguous, is_compiled, primitive

Extreme: TypeAlias = Literal["minimum", "maximum"]

FAN_IN = 4
"""The most slices that one fold reads."""
LANES = 16
"""The length of a fold or a sum is a multiple of this, so that the vector loop needs no scalar tail."""


class Fold(NamedTuple):
    """cells[target + i] = the extreme of cells[source + i] over `sources`, for each i below `length`.

    The target may be the first source; otherwise it overlaps none of them.
    """

    target: int
    length: int
    sources: tuple[int, ...]
    extreme: Extreme


class Program:
    """Folds to run in order. The browser runs them all in one call, since calls are slow there."""

    def __init__(self, folds: Sequence[Fold]) -> None:
        self.folds = folds
        rows = [
            (fold.target, fold.length, *(fold.sources * FAN_IN)[:FAN_IN], fold.extreme == "maximum")
            for fold in folds
        ]
        self.table = np.array(rows, dtype=np.int32)
        self.extent = max(max(fold.target, *fold.sources) + fold.length for fold in folds)


@primitive
def run_folds(cells: Array, program: Program) -> None:
    """Run the program on a flat array, in place."""
    for target, length, sources, extreme in program.folds:
        out = cells[target : target + length]
        first, *others = (cells[source : source + length] for source in sources)
        for other in others or [first]:
            first = getattr(np, extreme)(first, other, out=out)


@run_folds.twin
def _run_folds(cells: Array, program: Program) -> Any:
    if cells.dtype not in TYPE_CODES:
        return NotImplemented
    check_extent(cells, program.extent)
    c.run_folds(cells, TYPE_CODES[cells.dtype], program.table, len(program.table))
    return None


@primitive
def weigh(cells: Array, target: int, length: int, sources: Array, weights: Array) -> None:
    """cells[target + i] = Σ weight · cells[source + i], for each i below `length`.

    `cells` is flat and float64, and the target overlaps no source.
    """
    out, term = cells[target : target + length], np.empty(length, dtype=np.float64)
    out[:] = 0
    with np.errstate(invalid="ignore", over="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
        for source, weight in zip(sources.tolist(), weights.tolist(), strict=True):
            out += np.multiply(cells[source : source + length], weight, out=term)


@weigh.twin
def _weigh(cells: Array, target: int, length: int, sources: Array, weights: Array) -> None:
    check_extent(cells, max(target, sources.max()) + length)
    c.weigh(
        cells, target, length, contiguous(sources, np.int32), contiguous(weights, np.float64), len(sources)
    )


@primitive
def weigh_bytes(padded: Array, shape: tuple[int, int], sources: Array, weights: Array) -> Array:
    """out[r, c] = Σ weight · (the byte `source` places after padded[r, c]), as float64 of this shape.

    `padded` is contiguous, with `LANES` bytes to spare at its end. Every partial sum must fit 16 signed bits.
    """
    total = np.zeros(shape, dtype=np.int16)
    for source, weight in zip(sources.tolist(), weights.astype(np.int16), strict=True):
        row, column = divmod(source, padded.shape[1])
        total += padded[row : row + shape[0], column : column + shape[1]] * weight
    return total.astype(np.float64)


@weigh_bytes.twin
def _weigh_bytes(padded: Array, shape: tuple[int, int], sources: Array, weights: Array) -> Array:
    (rows, width), pitch = shape, padded.shape[1]
    check_extent(padded, (rows - 1) * pitch + width + sources.max() + LANES)
    out = np.empty(rows * width + LANES, np.float64)
    terms = contiguous(sources, np.int32), contiguous(weights, np.int16), len(sources)
    c.weigh_bytes(padded, pitch, out, rows, width, *terms)
    return out[: rows * width].reshape(shape)


@primitive
def hypot(x: Array, y: Array) -> Array:
    """√(x² + y²) of two float64 arrays of one shape. `x` may be overwritten."""
    x *= x
    x += y * y
    return np.asarray(np.sqrt(x, out=x))


@hypot.twin
def _hypot(x: Array, y: Array) -> Array:
    out = contiguous(x, np.float64)
    check_extent(y, x.size)
    c.hypot_in_place(out, contiguous(y, np.float64), out.size)
    return out


def whole_vectors(length: int) -> int:
    return -(-length // LANES) * LANES


def fold_bytes() -> int:
    """A good size for each fold of a long program: small for the cache, unless each costs a numpy call."""
    return 2**12 if is_compiled() else 2**16

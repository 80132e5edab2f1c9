"""The vector primitives, on slices of flat arrays: extremes, weighted terms, and the length of a gradient.

Native numpy has SIMD of its own. Pyodide's has none, so in the browser the same work goes to a small
WebAssembly module (the .wat files here). No other module knows where it runs.
"""

import ctypes
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from morpholab.core.images import Array

Extreme: TypeAlias = Literal["minimum", "maximum"]
Gathering: TypeAlias = Literal[Extreme, "add"]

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
        self._table = np.array(rows, dtype=np.int32)
        self._extent = max(max(fold.target, *fold.sources) + fold.length for fold in folds)

    def bind(self, cells: Array) -> Callable[[], object]:
        """A function that runs the program on `cells`, a flat contiguous array, in place."""
        if cells.size < self._extent:
            raise ValueError("the program reaches past the end of its cells")
        twin = getattr(_simd_module(), f"fold_{cells.dtype.name}", None)
        if twin is None:
            return partial(_fold_with_numpy, cells, self.folds)
        return _bound(twin, (cells, self._table), len(self.folds))


def _fold_with_numpy(cells: Array, folds: Sequence[Fold]) -> None:
    for target, length, sources, extreme in folds:
        out = cells[target : target + length]
        first, *others = (cells[source : source + length] for source in sources)
        for other in others or [first]:
            first = getattr(np, extreme)(first, other, out=out)


def bind_terms(
    cells: Array, target: int, length: int, sources: Array, weights: Array, gather: Gathering = "add"
) -> Callable[[], object]:
    """A function that sets cells[target + i], for each i below `length`, from the cells[source + i].

    "add" gives the sum of weight · cell, and an extreme that of weight + cell. `cells` is flat, contiguous
    and float64, and the target overlaps no source.
    """
    if cells.size < max(target, sources.max()) + length:
        raise ValueError("the terms reach past the end of their cells")
    if (twin := getattr(_simd_module(), f"weigh_{gather}", None)) is None:
        return partial(_weigh_with_numpy, cells, target, length, sources, weights, gather)
    arrays = cells, sources.astype(np.int32), weights.astype(np.float64)
    return _bound(twin, arrays, len(sources), target, length)


def _weigh_with_numpy(
    cells: Array, target: int, length: int, sources: Array, weights: Array, gather: Gathering
) -> None:
    out, term = cells[target : target + length], np.empty(length, dtype=np.float64)
    out[:] = {"add": 0, "minimum": np.inf, "maximum": -np.inf}[gather]
    apply = np.multiply if gather == "add" else np.add
    with np.errstate(invalid="ignore", over="ignore"):  # ∞ − ∞ is undefined, so NaN is the right result
        for source, weight in zip(sources.tolist(), weights.tolist(), strict=True):
            getattr(np, gather)(out, apply(cells[source : source + length], weight, out=term), out=out)


def weigh_bytes(padded: Array, shape: tuple[int, int], sources: Array, weights: Array) -> Array:
    """out[r, c] = Σ weight · (the byte `source` places after padded[r, c]), as float64 of this shape.

    `padded` is contiguous, with `LANES` bytes to spare at its end. Every partial sum must fit 16 signed bits.
    """
    (rows, width), pitch = shape, padded.shape[1]
    if padded.size < (rows - 1) * pitch + width + sources.max() + LANES:
        raise ValueError("the terms reach past the end of their cells")
    if (twin := getattr(_simd_module(), "weigh_bytes", None)) is None:
        return _weigh_bytes_with_numpy(padded, shape, sources, weights)
    out, terms = (
        np.empty(rows * width + LANES, np.float64),
        np.column_stack([sources, weights]).astype(np.int32),
    )
    _bound(twin, (padded, out, terms), len(terms), rows, width, pitch)()
    return out[: rows * width].reshape(shape)


def _weigh_bytes_with_numpy(padded: Array, shape: tuple[int, int], sources: Array, weights: Array) -> Array:
    total = np.zeros(shape, dtype=np.int16)
    for source, weight in zip(sources.tolist(), weights.astype(np.int16), strict=True):
        row, column = divmod(source, padded.shape[1])
        total += padded[row : row + shape[0], column : column + shape[1]] * weight
    return total.astype(np.float64)


def hypot(x: Array, y: Array) -> Array:
    """√(x² + y²) of two float64 arrays of one shape. `x` is overwritten."""
    xs, ys = x.ravel(), y.ravel()
    twin = getattr(_simd_module(), "hypot", None)
    if pairs := 0 if twin is None else xs.size // 2:
        _bound(twin, (xs, ys), pairs)()
    _hypot_with_numpy(xs[2 * pairs :], ys[2 * pairs :])
    return xs.reshape(x.shape)


def _hypot_with_numpy(xs: Array, ys: Array) -> None:
    xs *= xs
    xs += ys * ys
    np.sqrt(xs, out=xs)


def _bound(twin: Any, arrays: Sequence[Array], *numbers: int) -> Callable[[], object]:
    twin.restype = None
    # These pointers hold references to their arrays, so none is freed while the function lives.
    return partial(twin, *(array.ctypes.data_as(ctypes.c_void_p) for array in arrays), *numbers)


def whole_vectors(length: int) -> int:
    return -(-length // LANES) * LANES


def fold_bytes() -> int:
    """A good size for each fold of a long program: small for the cache, unless each costs a numpy call."""
    return 2**16 if _simd_module() is None else 2**12


@cache
def _simd_module() -> ctypes.CDLL | None:
    path = Path(__file__).with_name("fold.wasm")
    return ctypes.CDLL(str(path)) if sys.platform == "emscripten" and path.exists() else None


def backend() -> Literal["simd", "numpy"]:
    return "numpy" if _simd_module() is None else "simd"

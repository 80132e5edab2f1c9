"""The one vector primitive: the minimum or maximum of up to four slices of a flat array.

Native numpy has SIMD of its own. Pyodide's has none, so in the browser the same work goes to a small
WebAssembly module (fold.wat). No other module knows where it runs.
"""

import ctypes
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from morpholab.core.images import Array

Extreme: TypeAlias = Literal["minimum", "maximum"]

FAN_IN = 4
"""The most slices that one fold reads."""
LANES = 16
"""A fold's length is a multiple of this, so that the vector loop needs no scalar tail."""


class Fold(NamedTuple):
    """cells[target + i] = the extreme of cells[source + i] over `sources`, for each i below `length`.

    The target may be the first source; otherwise it overlaps none of them.
    """

    target: int
    length: int
    sources: tuple[int, ...]


class Program:
    """Folds to run in order. The browser runs them all in one call, since calls are dear there."""

    def __init__(self, folds: Sequence[Fold]) -> None:
        self.folds = folds
        rows = [(fold.target, fold.length, *(fold.sources * FAN_IN)[:FAN_IN]) for fold in folds]
        self._table = np.array(rows, dtype=np.int32)
        self._extent = max(max(fold.target, *fold.sources) + fold.length for fold in folds)

    def bind(self, extreme: Extreme, cells: Array) -> Callable[[], object]:
        """A function that runs the program on `cells`, a flat contiguous array, in place."""
        if cells.size < self._extent:
            raise ValueError("the program reaches past the end of its cells")
        twin = getattr(_simd_module(), f"{extreme}_{cells.dtype.name}", None)
        if twin is None:
            return partial(_fold_with_numpy, getattr(np, extreme), cells, self.folds)
        twin.restype = None
        # These pointers hold references to their arrays, so neither is freed while the function lives.
        pointers = (array.ctypes.data_as(ctypes.c_void_p) for array in (cells, self._table))
        return partial(twin, *pointers, len(self.folds))


def _fold_with_numpy(extreme: np.ufunc, cells: Array, folds: Sequence[Fold]) -> None:
    for target, length, sources in folds:
        out = cells[target : target + length]
        first, *others = (cells[source : source + length] for source in sources)
        for other in others or [first]:
            first = extreme(first, other, out=out)


@cache
def _simd_module() -> ctypes.CDLL | None:
    path = Path(__file__).with_name("fold.wasm")
    return ctypes.CDLL(str(path)) if sys.platform == "emscripten" and path.exists() else None


def backend() -> Literal["simd", "numpy"]:
    return "numpy" if _simd_module() is None else "simd"

"""Primitives, and their twins in C.

A primitive is a Python function that is complete by itself. In the browser, where numpy has no SIMD and
SciPy is a long download, its twin gives the same result with a loop from the folder `c`.
"""

import ctypes
import sys
from collections.abc import Callable
from functools import update_wrapper
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from morpholab.core.images import Array

P = ParamSpec("P")
R = TypeVar("R")

TYPE_CODES: dict[np.dtype[Any], int] = {
    np.dtype(name): code for code, name in enumerate(("uint8", "uint16", "int32", "float32", "float64"))
}
"""The values of `Type` in c/vectors.h."""
WHOLE_CODES = {dtype: code for dtype, code in TYPE_CODES.items() if dtype.kind != "f"}

PRIMITIVES: "list[Primitive[..., Any]]" = []


class Loops:
    """The C functions, as methods. An array arrives as a pointer, an int as int32_t and a float as double."""

    def __init__(self) -> None:
        self.library: ctypes.CDLL | None = None

    def load(self, path: Path) -> None:
        self.library = ctypes.CDLL(str(path))

    def __getattr__(self, name: str) -> Callable[..., int]:
        def call(*arguments: Array | float | None) -> int:
            return int(getattr(self.library, name)(*map(_for_c, arguments)))

        setattr(self, name, call)
        return call


def _for_c(value: Array | float | None) -> object:
    if isinstance(value, np.ndarray):
        if not ((flags := value.flags).c_contiguous and flags.aligned and value.dtype.isnative):
            raise ValueError("C takes contiguous, aligned arrays in the machine's byte order")
        return ctypes.c_void_p(value.__array_interface__["data"][0])
    if value is None:
        return None
    if isinstance(value, float | np.floating):
        return ctypes.c_double(float(value))
    if not -(2**31) <= value < 2**31:
        raise OverflowError("C takes whole numbers of 32 bits")
    return int(value)


c = Loops()
if sys.platform == "emscripten" and (_module := Path(__file__).with_name("kernels.wasm")).exists():
    c.load(_module)


class Primitive(Generic[P, R]):
    """A Python function, or where the C is loaded, its twin."""

    def __init__(self, python: Callable[P, R]) -> None:
        self.python = self.compiled = python
        update_wrapper(self, python)

    def twin(self, compiled: Callable[P, R]) -> Callable[P, R]:
        """Declare the function that checks the arguments, allocates the work space and calls the C.

        It returns NotImplemented for what it leaves to Python, unless that Python needs SciPy.
        """
        self.compiled = compiled
        return compiled

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if c.library is not None and (result := self.compiled(*args, **kwargs)) is not NotImplemented:
            return result
        return self.python(*args, **kwargs)


def primitive(python: Callable[P, R]) -> Primitive[P, R]:
    PRIMITIVES.append(declared := Primitive(python))
    return declared


def contiguous(array: Array, dtype: Any = None) -> Array:
    """The array as C takes it. It is copied only if need be."""
    array = np.ascontiguousarray(array, dtype or array.dtype.newbyteorder("="))
    return array if array.flags.aligned else array.copy()


def check_extent(cells: Array, extent: int) -> None:
    if cells.size < extent:
        raise ValueError("the loop would reach past the end of its cells")


def is_compiled() -> bool:
    return c.library is not None

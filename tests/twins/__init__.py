"""Seeded cases on which each twin in C must equal its Python: here with sanitizers, and in the browser.

Each module of this folder gives the cases for the module of the same name in `morpholab.kernels`.
"""

import importlib
import pickle
import pkgutil
from copy import deepcopy

import numpy as np

import morpholab.kernels

CASES = {}
BORDERS = ("replicate", "zero", "reflect", "mirror", "wrap")
SHAPES = ((1, 1), (1, 37), (41, 1), (2, 2), (3, 16), (7, 5), (17, 33), (35, 67))


def cases(primitive):
    """Declare a generator that takes a random generator and yields the primitive's arguments."""

    def declare(generator):
        CASES[name_of(primitive)] = primitive, generator
        return generator

    return declare


def name_of(primitive):
    return f"{primitive.__module__.rpartition('.')[2]}.{primitive.__name__}"


def all_cases():
    for module in pkgutil.iter_modules(morpholab.kernels.__path__):
        importlib.import_module(f"morpholab.kernels.{module.name}")
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return CASES


def with_results(name, seed=0):
    """What `comparing.differences` takes: each case, with Python's result and the arguments afterwards."""
    primitive, generator = all_cases()[name]
    found = []
    for arguments in generator(np.random.default_rng(seed)):
        after = deepcopy(arguments)
        found.append((deepcopy(arguments), deepcopy(primitive.python(*after)), after))
    return pickle.dumps((primitive.__module__, primitive.__name__, found), protocol=4)


def spiral(rows, columns):
    """A path one pixel wide that winds to the middle: the worst case for whatever follows connections."""
    path = np.zeros((rows + 4, columns + 4), bool)
    inside = np.pad(np.ones((rows, columns), bool), 2)
    at, step, turns = np.array([2, 2]), np.array([0, 1]), 0
    while turns < 2:
        path[tuple(at)] = True
        if inside[tuple(at + step)] and not path[tuple(at + step)] and not path[tuple(at + 2 * step)]:
            at, turns = at + step, 0
        else:
            step, turns = np.array([step[1], -step[0]]), turns + 1
    return path[2:-2, 2:-2].copy()


def masks(rng, shapes=SHAPES):
    """Binary pictures of each shape: empty, full, a spiral, a chessboard, and noise of three densities."""
    for shape in shapes:
        yield from (np.zeros(shape, bool), np.ones(shape, bool), spiral(*shape))
        yield np.indices(shape).sum(axis=0) % 2 == 0
        yield from (rng.random(shape) < share for share in (0.1, 0.55, 0.93))


def greys(rng, dtype, shapes=SHAPES):
    """Grey pictures of each shape: flat, a spiral of the extreme values, many ties, and the whole range."""
    is_float = np.dtype(dtype).kind == "f"
    low, high = (-1e6, 1e6) if is_float else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    for shape in shapes:
        yield np.full(shape, rng.choice(np.array([low, high, 0], dtype)))
        yield np.array([low, high], dtype)[spiral(*shape).astype(int)]
        yield rng.integers(0, 4, shape).astype(dtype)
        yield (
            rng.uniform(low, high, shape).astype(dtype)
            if is_float
            else rng.integers(low, high, shape, dtype, endpoint=True)
        )

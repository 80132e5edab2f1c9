import numpy as np

from morpholab.kernels import vector
from morpholab.kernels.twins import TYPE_CODES
from tests.twins import cases


@cases(vector.run_folds)
def _(rng):
    for dtype in TYPE_CODES:
        for extreme in ("minimum", "maximum"):
            for count in (1, 2, 3, 4) * 2:
                length, target = vector.LANES * int(rng.integers(1, 12)), int(rng.integers(400, 450))
                cells = rng.integers(-(2**31), 2**31, target + length).astype(dtype)
                if cells.dtype.kind == "f":
                    cells[::29], cells[5::31] = np.nan, -np.inf
                fold = vector.Fold(target, length, tuple(rng.integers(0, 200, count).tolist()), extreme)
                yield cells, vector.Program([fold, fold._replace(sources=(target, 7))])


@cases(vector.weigh)
def _(rng):
    for count in range(1, 31):
        length = vector.LANES * int(rng.integers(1, 12))
        cells = rng.normal(size=401 + length)
        cells[::97], cells[5::131] = np.nan, np.inf
        yield cells, 401, length, rng.integers(0, 200, count), rng.normal(size=count)


@cases(vector.weigh_bytes)
def _(rng):
    for width in range(1, 21):
        padded = rng.integers(0, 256, (8, 23), np.uint8)
        yield padded, (5, width), np.array([0, 2, 24, 48]), rng.integers(-32, 33, 4)


@cases(vector.hypot)
def _(rng):
    for width in range(1, 21):
        yield tuple(rng.normal(size=(2, 3, width)))

import numpy as np

from morpholab.kernels import tables
from morpholab.kernels.twins import WHOLE_CODES
from tests.twins import cases, greys


@cases(tables.looked_up)
def _(rng):
    for indices in (one for dtype in WHOLE_CODES for one in greys(rng, dtype)):
        dtype = rng.choice(["bool", "uint8", "int16", "float32", "int64", "float64"])
        yield rng.integers(0, 200, rng.choice([1, 3, 256, 300])).astype(dtype), indices
    yield rng.integers(0, 256, 256, np.uint8), rng.integers(0, 256, (257, 259), np.uint8)
    yield np.arange(9.0)[::2], rng.integers(0, 5, (6, 7, 3), np.uint8)[1:, ::2]


@cases(tables.tally)
def _(rng):
    yield from ((image, 256) for image in greys(rng, np.uint8))
    yield from ((image % 7, 7) for dtype in WHOLE_CODES for image in greys(rng, dtype))
    yield rng.integers(0, 2**16, (40, 50), np.uint16)[::2, 3:], 2**16

import numpy as np

from morpholab.kernels import points
from morpholab.operations.tone import WEIGHTS
from tests.twins import SHAPES, cases, greys


@cases(points.split_at)
def _(rng):
    for image in greys(rng, np.uint8):
        yield from ((image, level, bool(rng.integers(2))) for level in (0, 2, 130, 255))


@cases(points.weighted_mean)
def _(rng):
    for shares in WEIGHTS.values():
        yield from ((rng.integers(0, 256, (*shape, 3), np.uint8), shares) for shape in (*SHAPES, (99, 99)))
        yield np.full((2, 19, 3), 255, np.uint8), shares

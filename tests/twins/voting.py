import numpy as np

from morpholab.kernels import voting
from morpholab.operations.hough import half_turn, normals
from tests.twins import cases, masks


@cases(voting.cast_votes)
def _(rng):
    for mask in masks(rng):
        y, x = np.array(np.nonzero(mask), np.float64)
        yield x, y, normals(half_turn(rng.choice([7.5, 30, 180]))) / rng.choice([1, 2.5]), -80, 160


@cases(voting.sum_of_slices)
def _(rng):
    for size in 1, 63, 64, 200:
        for count, share in (0, 0.5), (9, 0.5), (255, 1), (600, 1):
            yield np.uint8(rng.random(size + 50) < share), rng.integers(0, 51, count, np.int32), size

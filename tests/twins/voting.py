import numpy as np

from morpholab.kernels import voting
from morpholab.operations.hough import half_turn, normals
from tests.twins import cases, masks


@cases(voting.cast_votes)
def _(rng):
    for mask in masks(rng):
        y, x = np.array(np.nonzero(mask), np.float64)
        yield x, y, normals(half_turn(rng.choice([7.5, 30, 180]))) / rng.choice([1, 2.5]), -80, 160

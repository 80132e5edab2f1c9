import math

import numpy as np

from morpholab.kernels import paths
from tests.twins import cases, greys, masks


@cases(paths.geodesic)
def _(rng):
    for mask in masks(rng):
        for metric in (4, 1), (8, 1), (8, math.sqrt(2)):
            yield rng.random(mask.shape) < rng.choice([0.003, 0.05]), mask, *metric


@cases(paths.outlets)
def _(rng):
    for relief in (*greys(rng, np.uint8), *masks(rng)):
        height = np.pad(relief.astype(np.int32), 1, constant_values=2**31 - 1)
        for connectivity in 4, 8:
            yield height, np.pad(rng.random(relief.shape) < 0.97, 1), connectivity

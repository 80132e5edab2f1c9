import numpy as np

from morpholab.kernels import linear
from tests.twins import BORDERS, cases, greys


@cases(linear.mean_of_bytes)
def _(rng):
    for image in (*greys(rng, np.uint8), rng.integers(0, 256, (9, 21, 3), np.uint8)):
        yield from ((image, side, str(rng.choice(BORDERS))) for side in (1, 2, 3, 14))
    for side in 100, 101:  # means close to a half, at the top of the range
        yield rng.integers(254, 256, (110, 120), np.uint8), side, "wrap"

import numpy as np

from morpholab.kernels import ranks
from tests.twins import BORDERS, SHAPES, cases, greys, masks


@cases(ranks.ranked)
def _(rng):
    pictures = [*greys(rng, np.uint8), *masks(rng, SHAPES[4:6]), rng.integers(0, 256, (3, 1030, 3), np.uint8)]
    for image in pictures:
        side = int(rng.choice([8, 9, 17]))
        rank = int(rng.choice([0, side**2 // 2, side**2 - 1]))
        yield image, np.ones((side, side), bool), [rank], str(rng.choice(BORDERS))

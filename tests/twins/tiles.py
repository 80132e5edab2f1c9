import numpy as np

from morpholab.kernels import tiles
from morpholab.kernels.twins import TYPE_CODES
from tests.twins import SHAPES, cases, greys


@cases(tiles.equalised_by_tiles)
def _(rng):
    pictures = [one for dtype in TYPE_CODES for one in greys(rng, dtype, SHAPES[1:7])]
    pictures += [
        rng.normal(128, spread, (90, 131)).clip(0, 255).astype(np.uint8) for spread in (2, 20, 60) * 4
    ]
    for image in (one for one in pictures if one.min() < one.max()):
        count = rng.choice([1, 2, 3, 8][: 2 + 2 * (image.dtype == np.uint8)])
        tile = tuple(int(max(side // count, 1)) for side in image.shape)
        white, dtype = ((255.0, "uint8"), (1.0, "float64"))[rng.integers(2)]
        limit = float(rng.choice([0.001, 0.005, 0.01, 0.1, 1]))
        yield image, (float(image.min()), float(image.max())), tile, limit, white, dtype

import numpy as np

import morpholab as ml
from morpholab.kernels import runs
from morpholab.kernels.twins import TYPE_CODES
from tests.twins import SHAPES, cases, greys, masks


@cases(runs.extreme_filter)
def _(rng):
    pictures = [
        *masks(rng),
        *(one for dtype in TYPE_CODES for one in greys(rng, dtype, (*SHAPES, (90, 301)))),
    ]
    pictures += [rng.integers(0, 256, (*shape, 3), np.uint8) for shape in SHAPES]
    for image in pictures:
        element = rng.choice(
            ["1", "square:2", "square:3", "disk:6", "rect:40x3", "101/011@-2,4", "line:21:30"]
        )
        yield image, ml.element(str(element)), str(rng.choice(["minimum", "maximum"])), int(rng.integers(2))

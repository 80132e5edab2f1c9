import numpy as np

from morpholab.kernels import ridges
from morpholab.kernels.twins import TYPE_CODES
from morpholab.operations.hysteresis import smoothed
from tests.twins import SHAPES, cases, greys, masks


@cases(ridges.ridge_classes)
def _(rng):
    for image in (*masks(rng), *(one for dtype in TYPE_CODES for one in greys(rng, dtype, SHAPES[:7]))):
        weak = rng.choice([0, 0.5]) * float(np.ptp(image * 1.0))
        yield smoothed(image, rng.choice([0, 0.6, 1.4])), weak, 2 * weak

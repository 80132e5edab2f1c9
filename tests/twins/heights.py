from unittest import mock

import numpy as np

import morpholab as ml
from morpholab.kernels import heights, runs
from tests.twins import SHAPES, cases, greys


@cases(heights.extreme_of_terms)
def _(rng):
    """The bounds must be true ones, so the arguments are those of real calls."""
    holed = rng.normal(size=(19, 21))
    holed[3, 4], holed[9, 17], holed[15, 2] = np.nan, np.inf, -np.inf
    pictures = [*greys(rng, np.uint8, SHAPES[:6]), holed, holed, rng.normal(size=(9, 14, 3))]
    rough = np.where(rng.random((18, 13)) < 0.3, np.nan, rng.normal(size=(18, 13)))
    elements = [ml.element("ball:2"), ml.element("ball:9"), ml.Element.from_heights(rough, (1, 11))]
    for number, image in enumerate(pictures):
        extreme, outside = ("minimum", np.inf) if number % 2 else ("maximum", 0)
        with mock.patch.object(heights, "extreme_of_terms") as spy:
            runs.extreme_filter.python(image, elements[-(number % 3)], extreme, outside)
        yield spy.call_args.args

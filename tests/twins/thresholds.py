import numpy as np

from morpholab.kernels import thresholds
from tests.twins import cases, greys


@cases(thresholds.otsu)
def _(rng):
    for image in (*greys(rng, np.uint8), *greys(rng, np.uint16), np.arange(3), np.arange(7) * 11):
        levels, counts = np.unique(image.astype(np.int32), return_counts=True)
        if len(levels) > 1:
            yield levels, counts.astype(np.int64) * rng.choice([1, 20_000])

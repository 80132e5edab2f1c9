import platform

import numpy as np

from morpholab.kernels import resampling
from morpholab.kernels.twins import TYPE_CODES
from morpholab.kernels.warping import rotation_matrix
from tests.twins import SHAPES, cases, greys

# On other processors SciPy may fuse a product with a sum, which changes the last bit.
IS_EXACT = platform.machine().lower() in ("x86_64", "amd64")


@cases(resampling.resampled)
def _(rng):
    for dtype in (*TYPE_CODES, np.int16, np.uint32):
        for image in greys(rng, dtype, SHAPES[:7]):
            order = int(rng.choice([0, 1, 3])) if IS_EXACT else 0
            out = np.dtype(np.float64 if order and image.dtype.kind == "i" else dtype).name
            shape = tuple(rng.integers(1, 24, 2).tolist())
            steps, prefilter = np.divide(image.shape, shape), bool(rng.random() < 0.8)
            yield image, steps, (steps - 1) / 2 + 1e-9 * (order == 0), shape, order, None, out, prefilter
            turn = rotation_matrix(rng.choice([15, 30, 90, 217.3])) * rng.choice([0.5, 1, 1e12])
            yield (
                image,
                turn,
                rng.integers(-6, 20, 2) / 2 + 1e-9 * (order == 0),
                shape,
                order,
                3,
                out,
                prefilter,
            )


@cases(resampling.weigh_lines)
def _(rng):
    for image in greys(rng, np.float64 if IS_EXACT else np.uint8):
        half = rng.random(rng.choice([1, 2, 50])) if IS_EXACT else np.ones(3)
        yield image.astype(np.float64), np.append(half, half[-2::-1]), int(rng.integers(2))

import numpy as np

from morpholab.kernels import levels
from tests.twins import cases, greys, spiral


@cases(levels.reconstruct_ranks)
def _(rng):
    for dtype, top in (np.uint8, 255), (np.uint16, 2**16 - 1), (np.int32, 70_000):
        for ranks in (np.abs(image // 2).astype(np.int64) % top for image in greys(rng, dtype)):
            marks = np.minimum(ranks, rng.integers(top, size=ranks.shape)) * (rng.random(ranks.shape) < 0.05)
            yield marks.astype(dtype), ranks.astype(dtype), int(rng.choice([4, 8]))
    winding = spiral(33, 35) * rng.integers(100, 256, (33, 35), np.uint8)
    for connectivity in 4, 8:
        yield np.pad(winding[:1, :1], ((0, 32), (0, 34))), winding, connectivity

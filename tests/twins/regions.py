import numpy as np

from morpholab.kernels import regions
from tests.twins import cases, greys, masks


@cases(regions.stretches)
def _(rng):
    yield from ((mask,) for mask in masks(rng))
    for image in (one for dtype in (np.uint8, np.int32) for one in greys(rng, dtype)):
        yield (image.repeat(rng.choice([1, 1, 9]), axis=1)[:, :150],)
    yield from ((rng.random((2, width)) < 0.5,) for width in (63, 64, 65, 66, 129))


def labelled(rng):
    for labels in (one.astype(np.int32) for one in (*masks(rng), *greys(rng, np.int32))):
        runs = regions.runs_of(labels)
        yield labels, runs._replace(names=runs.names.astype(np.int32), owner=runs.owner.astype(np.int32))


cases(regions.exits)(labelled)
for measure in regions.boxes, regions.moments:
    cases(measure)(lambda rng: ((runs,) for _, runs in labelled(rng)))

import numpy as np

from morpholab.kernels import regions
from morpholab.kernels.twins import WHOLE_CODES
from tests.twins import cases, greys, masks


@cases(regions.stretches)
def _(rng):
    yield from ((mask,) for mask in masks(rng))
    for image in (one for dtype in WHOLE_CODES for one in greys(rng, dtype)):
        yield (image.repeat(rng.choice([1, 1, 9]), axis=1)[:, :90],)


@cases(regions.exits)
def _(rng):
    for labels in (*masks(rng), *greys(rng, np.int32)):
        labels = labels.astype(np.int32)
        runs = regions.runs_of(labels)
        yield labels, runs._replace(names=runs.names.astype(np.int32), owner=runs.owner.astype(np.int32))

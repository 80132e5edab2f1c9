from morpholab.kernels import cracks
from tests.twins import cases, masks


@cases(cracks.contours_of)
def _(rng):
    yield from ((mask, through) for mask in masks(rng) for through in cracks.THROUGH)

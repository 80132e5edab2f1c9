from morpholab.kernels import components
from tests.twins import cases, masks


@cases(components.label)
def _(rng):
    yield from ((mask, connectivity) for mask in masks(rng) for connectivity in (4, 8))
    yield (rng.random((30, 50)) < 0.5).T, 8

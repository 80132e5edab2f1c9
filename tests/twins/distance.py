from morpholab.kernels import distance
from tests.twins import SHAPES, cases, masks


def sparse(rng):
    return (rng.random(shape) < share for shape in (*SHAPES, (60, 90)) for share in (0.002, 0.02))


@cases(distance.to_background)
def _(rng):
    for mask in (*masks(rng), *(~one for one in sparse(rng))):
        yield from ((mask, metric) for metric in ("chessboard", "city-block", "euclidean"))


@cases(distance.nearest_index)
def _(rng):
    yield from ((sites,) for sites in (*masks(rng), *sparse(rng)))


@cases(distance.nearest_points)
def _(rng):
    for size, count in (1, 1), (2, 2), (22, 21), (300, 21):
        for spread in (1, 1), (0, 50), (50, 0):
            yield rng.normal(size=(size, 2)) * spread, count

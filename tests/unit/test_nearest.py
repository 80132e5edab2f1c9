"""The Voronoi diagram and the distance to the edge, against a comparison of every pair of pixels."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from scipy.spatial.distance import cdist

import morpholab as ml
from tests.strategies import blobs


def test_the_worked_voronoi_diagram():
    found = ml.voronoi_diagram(np.zeros((5, 7), bool), [(0, 0), (1, 5), (4, 2)])
    assert ["".join(map(str, row)) for row in found] == [
        "1112222",
        "1112222",
        "1132222",
        "3333222",
        "3333322",
    ]


@pytest.mark.parametrize("count", [1, 2, 7, 300])
def test_each_pixel_gets_its_nearest_site_and_a_tie_the_first(count):
    shape = (101, 150)
    pixels = np.argwhere(np.ones(shape))
    sites = np.random.default_rng(count).permutation(pixels)[:count] - 20  # some lie outside
    expected = cdist(pixels, sites, "sqeuclidean").argmin(axis=1).reshape(shape) + 1
    assert_array_equal(ml.voronoi_diagram(np.zeros((*shape, 3), np.uint8), sites), expected)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([], "at least one point"),
        ([(0, 1), (0, 0), (0, 1)], r"\(0, 1\) is given twice"),
    ],
)
def test_bad_sites_are_refused(points, cause):
    with pytest.raises(ml.MorpholabError, match=cause):
        ml.voronoi_diagram(ml.grid("000"), points)


def test_the_worked_edge_distance():
    image = ml.grid("0111110/1111111/1111111/1111111/1111111/1111110/1111100")
    squares = "0000000/0111110/0144410/0148410/0144210/0111100/0000000"
    assert_allclose(ml.edge_distance(image) ** 2, [list(map(int, row)) for row in squares.split("/")])


@pytest.mark.parametrize(
    ("metric", "name"), [("euclidean", "euclidean"), ("chessboard", "chebyshev"), ("city-block", "cityblock")]
)
@given(blobs())
def test_edge_distance_matches_its_definition(metric, name, image):
    edge, expected = image & ~ndimage.binary_erosion(image), np.zeros(image.shape)
    expected[image] = cdist(np.argwhere(image), np.argwhere(edge), name).min(axis=1, initial=np.inf)
    assert_allclose(ml.edge_distance(image, metric), expected)

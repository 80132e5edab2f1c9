import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from tests import thinning_oracles as slow
from tests.strategies import blobs
from tests.thinning_oracles import points
from tests.unit.test_thinning import topology

STRUCTURES = {"chessboard": np.ones((3, 3)), "city-block": ndimage.generate_binary_structure(2, 1)}


@settings(max_examples=150)
@given(blobs())
def test_medial_axis_matches_its_definitions(image):
    a = points(image)
    distances = {p: sorted(slow.squared(p, q) for q in slow.edge_pixels(a)) for p in a}
    highest = {
        p for p in a if all(distances[p][0] >= distances.get(slow.toward(p, k), [0])[0] for k in range(8))
    }
    assert points(ml.medial_axis(image)) == highest
    assert points(ml.medial_axis(image, "ties")) == {p for p, d in distances.items() if d[1:2] == d[:1]}


@settings(max_examples=150)
@given(blobs(), st.sampled_from([0, 2, 3.5, 9, 18]))
def test_voronoi_skeleton_matches_its_definition(image, potential):
    assert points(ml.voronoi_skeleton(image, potential)) == slow.voronoi(image, potential)


@pytest.mark.parametrize("metric", STRUCTURES)
@given(blobs(side=24))
def test_lantuejoul_matches_its_formula_and_inverts_exactly(metric, image):
    expected, eroded = np.zeros(image.shape, int), image
    for k in range(13):
        expected[eroded & ~ndimage.binary_opening(eroded, STRUCTURES[metric])] = k + 1
        eroded = ndimage.binary_erosion(eroded, STRUCTURES[metric])
    skeleton = ml.lantuejoul_skeleton(image, metric)
    assert_array_equal(skeleton, expected)
    assert_array_equal(ml.inverse_skeleton(skeleton, metric), image)


TREE = grid(
    "000100000000/000100001000/000100001000/000100001000/111111111111/000000100000/000000000000/110000000000"
)


def test_ends_and_branches():
    assert points(ml.end_points(TREE)) == {(0, 3), (1, 8), (4, 0), (4, 11), (5, 6), (7, 0), (7, 1)}
    assert points(ml.branch_points(TREE)) == {(4, 3), (4, 6), (4, 8)}
    assert points(ml.branch_points(grid("101/010/010"))) == {(1, 1)}


def test_pruning_by_branch_length():
    assert points(TREE) - points(ml.prune_branches(TREE, 2)) == {(5, 6)}
    left = {(0, 3), (1, 3), (2, 3), (3, 3), *((4, c) for c in range(3, 9)), (7, 0), (7, 1)}
    assert points(ml.prune_branches(TREE, 3)) == left


@given(blobs(side=24), st.integers(0, 9))
def test_pruning_by_length_keeps_the_topology(image, length):
    thin = ml.thinning(image)
    assert topology(ml.prune_branches(thin, length)) == topology(thin)

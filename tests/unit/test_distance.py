import numpy as np
import pytest
import skimage.graph
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.strategies import blobs

NORMS = {"chessboard": np.inf, "city-block": 1, "euclidean": 2}
SQUARE = np.ones((3, 3))


@pytest.mark.parametrize("metric", NORMS)
@given(blobs())
def test_distance_maps_match_the_definition(metric, image):
    background = np.argwhere(~np.pad(image, 1)) - 1
    expected = [np.linalg.norm(background - p, NORMS[metric], axis=1).min() for p in np.ndindex(image.shape)]
    assert_allclose(ml.distance_map(image, metric).ravel(), expected)


@given(blobs(side=30), st.integers(1, 5))
def test_global_operations_equal_the_plain_ones(image, depth):
    for metric, element, times in [
        ("chessboard", "square:3", depth),
        ("city-block", "cross:3", depth),
        ("euclidean", f"disk:{depth}", 1),
    ]:
        assert_array_equal(
            ml.global_erosion(image, depth, metric=metric), ml.erosion(image, element, depth=times)
        )
    opened, closed = ml.opening(image, depth=depth), ml.closing(image, depth=depth)
    assert_array_equal(ml.global_opening(image) > 0, image)
    assert_array_equal(ml.global_opening(image, depth), opened)
    assert_array_equal(ml.global_closing(image, depth), closed)
    code = ml.global_closing(image, max_depth=5)
    assert_array_equal(code > 128 + depth, opened)
    assert_array_equal(code >= 128 - depth, closed)


@given(blobs(side=24))
def test_ultimate_erosion_is_what_the_next_erosion_wipes_out(image):
    expected, eroded = np.zeros_like(image), image
    while eroded.any():
        further = ndimage.binary_erosion(eroded, SQUARE)
        expected |= eroded & ~ndimage.binary_propagation(further, SQUARE, eroded)
        eroded = further
    assert_array_equal(ml.ultimate_erosion(image), expected)


@pytest.mark.parametrize("metric", ["chessboard", "city-block", "quasi-euclidean"])
@given(blobs().filter(np.any))
def test_geodesic_distance_agrees_with_scikit_image(metric, mask):
    starts, marker = np.argwhere(mask)[::40], np.zeros_like(mask)
    marker[tuple(starts.T)] = True
    finder = skimage.graph.MCP_Geometric if metric == "quasi-euclidean" else skimage.graph.MCP
    costs = finder(np.where(mask, 1.0, -1), fully_connected=metric != "city-block").find_costs(starts)[0]
    expected = np.where(mask, costs - (finder is skimage.graph.MCP), np.nan)  # MCP also counts the start
    assert_allclose(ml.geodesic_distance(marker, mask, metric), expected)


def test_nothing_to_start_from():
    for metric in ("chessboard", "quasi-euclidean"):
        assert_array_equal(ml.geodesic_distance(ml.grid("01"), ml.grid("10"), metric), [[np.inf, np.nan]])

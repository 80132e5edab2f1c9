import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal
from scipy import ndimage
from skimage import morphology as theirs

import morpholab as ml

IMAGE = skimage.data.camera()[100:190, 200:310]


def test_alternating_filter():
    expected = IMAGE
    for radius in (1, 2, 3):
        disk = theirs.disk(radius)
        expected = theirs.opening(theirs.closing(expected, disk, mode="ignore"), disk, mode="ignore")
    assert_array_equal(ml.alternating_filter(IMAGE, 3, first="closing"), expected)


def test_laplacian_and_toggle_contrast():
    f = IMAGE.astype(float)
    assert_array_equal(ml.morphological_laplacian(IMAGE), ndimage.morphological_laplace(f, 3))
    high, low = ndimage.grey_dilation(f, 3), ndimage.grey_erosion(f, 3)
    expected = np.select([high - f < f - low, high - f > f - low], [high, low], f)
    assert_array_equal(ml.toggle_contrast(IMAGE), expected.astype(np.uint8), strict=True)


@pytest.mark.parametrize(
    ("ours", "each", "best"),
    [(ml.directional_opening, theirs.opening, np.max), (ml.directional_closing, theirs.closing, np.min)],
)
def test_directional_filters(ours, each, best):
    lines = [np.ones((1, 9)), np.ones((9, 1)), np.eye(9), np.eye(9)[::-1]]
    assert_array_equal(ours(IMAGE, 9, 4), best([each(IMAGE, line, mode="ignore") for line in lines], axis=0))


def test_each_channel_has_its_own_operation_and_element():
    cat = skimage.data.chelsea()[:60, :70]
    result = ml.colour_morphology(
        cat, red="erosion", green="none", blue="dilation", element="square:3", blue_element="rect:1x7"
    )
    expected = [ndimage.grey_erosion(cat[..., 0], 3), cat[..., 1], ndimage.grey_dilation(cat[..., 2], (1, 7))]
    assert_array_equal(result, np.dstack(expected), strict=True)


@pytest.mark.parametrize(
    ("operator", "expected"),
    [
        ("add", [300, 5]),
        ("subtract", [-100, 5]),
        ("multiply", [20000, 0]),
        ("divide", [0.5, np.nan]),
        ("absolute_difference", [100, 5]),
        ("mean", [150, 2.5]),
    ],
)
def test_arithmetic(operator, expected):
    assert_array_equal(
        ml.arithmetic(np.uint8([[100, 5]]), np.uint8([[200, 0]]), operator=operator), [expected]
    )


def test_arithmetic_with_a_number_a_mask_and_clipping():
    clipped = ml.arithmetic(np.uint8([[3, 200]]), operator="multiply", constant=1.5, out_of_range="clip")
    assert_array_equal(clipped, np.uint8([[5, 255]]), strict=True)
    masked = ml.arithmetic(np.uint8([[[1, 2, 3], [4, 5, 6]]]), ml.grid("01"), operator="multiply")
    assert masked.tolist() == [[[0, 0, 0], [4, 5, 6]]]

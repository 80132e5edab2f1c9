import numpy as np
import pytest
import skimage.data
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage
from skimage import morphology as theirs

import morpholab as ml
from tests.strategies import blobs, pictures, reliefs

STRUCTURES = {4: ndimage.generate_binary_structure(2, 1), 8: np.ones((3, 3), bool)}
connectivities = st.sampled_from([4, 8])


@settings(max_examples=150)
@given(reliefs(2), connectivities)
def test_reconstruction_agrees_with_scikit_image(pair, connectivity):
    (marker, mask), footprint = pair, STRUCTURES[connectivity]
    for method, cut in (("dilation", np.minimum), ("erosion", np.maximum)):
        expected = theirs.reconstruction(cut(marker, mask), mask, method, footprint).astype(mask.dtype)
        assert_array_equal(
            ml.reconstruction(marker, mask, method, connectivity=connectivity), expected, strict=True
        )


@given(st.data(), st.sampled_from(["bool", "uint8", "float32", "colour"]))
def test_reconstruction_is_the_end_of_geodesic_dilation_or_erosion(data, form):
    a, b = (data.draw(pictures([form], st.just((5, 7)))) for _ in range(2))
    low, high = np.minimum(a, b), np.maximum(a, b)
    assert_array_equal(ml.reconstruction(low, high), ml.geodesic_dilation(low, high, depth=99))
    assert_array_equal(ml.reconstruction(high, low, "erosion"), ml.geodesic_erosion(high, low, depth=99))


@given(reliefs(2))
def test_one_geodesic_step(pair):
    marker, mask = pair
    assert_array_equal(ml.geodesic_dilation(marker, mask), np.minimum(ndimage.grey_dilation(marker, 3), mask))
    assert_array_equal(ml.geodesic_erosion(marker, mask), np.maximum(ndimage.grey_erosion(marker, 3), mask))


def test_filters_by_reconstruction_on_a_photograph():
    image, disk = skimage.data.coins(), theirs.disk(5)
    opened = theirs.reconstruction(theirs.erosion(image, disk, mode="ignore"), image)
    closed = theirs.reconstruction(theirs.dilation(image, disk, mode="ignore"), image, "erosion")
    assert_array_equal(ml.opening_by_reconstruction(image, "disk:5"), opened)
    assert_array_equal(ml.closing_by_reconstruction(image, "disk:5"), closed)


def test_more_levels_than_sixteen_bits():
    mask = np.random.default_rng(0).normal(size=(200, 200))
    assert_array_equal(ml.reconstruction(mask - 0.7, mask), theirs.reconstruction(mask - 0.7, mask))


@settings(max_examples=150)
@given(reliefs(), connectivities, st.integers(1, 9))
def test_area_filters_agree_with_scikit_image(one, connectivity, area):
    (image,) = one
    expected = theirs.area_opening(image, area, connectivity // 4)
    assert_array_equal(ml.area_opening(image, area, connectivity=connectivity), expected, strict=True)
    expected = -theirs.area_opening(-image.astype(float), area, connectivity // 4)
    assert_array_equal(ml.area_closing(image, area, connectivity=connectivity), expected)


@given(blobs(), st.integers(1, 20))
def test_binary_area_filters(image, area):
    def large(mask, connectivity):
        labels = ndimage.label(mask, STRUCTURES[connectivity])[0]
        return mask & np.array([[(labels == own).sum() >= area for own in row] for row in labels])

    assert_array_equal(ml.area_opening(image, area), large(image, 8))
    assert_array_equal(ml.area_closing(image, area), ~large(~image, 4))


@given(reliefs().filter(np.ptp), connectivities)
def test_regional_extrema_agree_with_scikit_image(one, connectivity):
    (image,) = one
    for ours, reference in (
        (ml.regional_maxima, theirs.local_maxima),
        (ml.regional_minima, theirs.local_minima),
    ):
        assert_array_equal(ours(image, connectivity=connectivity), reference(image, STRUCTURES[connectivity]))


@pytest.mark.parametrize("height", [1, 25])
def test_h_extrema_agree_with_scikit_image(height):
    image = skimage.data.coins()
    assert_array_equal(ml.h_maxima(image, height), theirs.h_maxima(image, height))
    assert_array_equal(ml.h_minima(image, height), theirs.h_minima(image, height))
    levelled = theirs.reconstruction(image - float(height), image).astype(np.uint8)
    assert_array_equal(ml.h_maxima(image, height, result="levelled"), levelled, strict=True)
    assert_array_equal(ml.h_maxima(image, height, result="residue"), image - levelled)
    assert_array_equal(ml.h_minima(255 - image, height, result="residue"), image - levelled)

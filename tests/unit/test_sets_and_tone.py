from fractions import Fraction

import numpy as np
import PIL.Image
import pytest
import skimage.data
import skimage.filters
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from tests.strategies import binaries, pictures

same_size = binaries(st.just((4, 5)))


def points(image):
    return {tuple(point) for point in np.argwhere(image)}


@given(same_size, same_size)
def test_set_operations(a, b):
    assert points(ml.union(a, b)) == points(a) | points(b)
    assert points(ml.intersection(a, b)) == points(a) & points(b)
    assert points(ml.difference(a, b)) == points(a) - points(b)
    assert points(ml.complement(a)) == set(np.ndindex(a.shape)) - points(a)
    assert points(ml.reflect(a)) == {(3 - r, 4 - c) for r, c in points(a)}
    assert points(ml.reflect(a, flip="horizontal")) == {(r, 4 - c) for r, c in points(a)}


def test_grey_set_operations():
    f, g = np.uint8([[10, 200]]), np.uint8([[30, 50]])
    assert ml.union(f, g).tolist() == [[30, 200]]
    assert ml.intersection(f, g).tolist() == [[10, 50]]
    assert ml.difference(f, g).tolist() == [[-20, 150]]
    assert_array_equal(ml.difference(f, g, clip=True), np.uint8([[0, 150]]), strict=True)
    assert ml.complement(np.uint16([[1]])).tolist() == [[65534]]
    assert ml.complement(np.float32([[0.25]])).tolist() == [[0.75]]
    assert ml.complement(np.uint8([[2, 9]]), white=7).tolist() == [[5, -2]]
    assert ml.complement(np.int8([[-100]])).tolist() == [[355]]


@given(pictures(["uint8", "colour"]), st.integers(-12, 12), st.integers(-12, 12))
def test_translate_agrees_with_scipy(image, rows, columns):
    expected = ndimage.shift(image, (rows, columns, 0)[: image.ndim], order=0)
    assert_array_equal(ml.translate(image, rows, columns), expected)


def test_to_grey():
    cat = skimage.data.chelsea()
    pillow = np.asarray(PIL.Image.fromarray(cat).convert("L"))
    assert np.abs(ml.to_grey(cat).astype(int) - pillow).max() <= 1  # Pillow rounds its weights
    assert ml.to_grey(np.uint8([[[0, 0, 250]]])).tolist() == [[29]]  # 28.5, half up
    assert_array_equal(ml.to_grey(cat, weights="green"), cat[..., 1], strict=True)
    assert_array_equal(ml.to_grey(np.full((1, 1, 3), 65535, np.uint16)), np.uint16([[65535]]), strict=True)
    assert_array_equal(ml.to_grey(grid("01")), np.uint8([[0, 255]]), strict=True)


@pytest.mark.parametrize("name", ["coins", "camera", "text"])
def test_otsu_agrees_with_scikit_image_at_every_depth(name):
    image = getattr(skimage.data, name)()
    expected = image > skimage.filters.threshold_otsu(image)
    for same in (image, image * np.uint16(257), image / 255, image.astype(np.int64) - 90):
        assert_array_equal(ml.threshold(same), expected, strict=True)
        assert_array_equal(ml.threshold(same, objects="dark"), ~expected)


@given(arrays(np.uint8, (3, 4), elements=st.integers(0, 6)).filter(np.ptp))
def test_otsu_takes_the_smallest_level_on_a_tie(image):
    def criterion(g):
        dark = image[image <= g]
        gap = Fraction(int(dark.sum()), dark.size) - Fraction(int(image.sum()), image.size)
        return Fraction(dark.size, image.size - dark.size) * gap**2

    assert_array_equal(ml.threshold(image), image > max(range(image.min(), image.max()), key=criterion))


def test_otsu_with_few_levels():
    assert_array_equal(ml.threshold(np.uint8([[0, 0, 255, 255]])), grid("0011"))
    for objects in ("light", "dark"):
        with ml.collect_notes() as notes:
            assert not ml.threshold(np.full((2, 2), 77, np.uint8), objects=objects).any()
        assert "only one grey level" in notes[0]


def test_manual_threshold():
    image = np.array([[99, 100, 101, np.nan]])
    assert_array_equal(ml.threshold(image, level=100), grid("0110"))
    assert_array_equal(ml.threshold(image, "manual", level=100, objects="dark"), grid("1000"))
    assert_array_equal(ml.threshold(np.uint8([[0, 127, 128, 255]]), "manual"), grid("0011"))
    assert not ml.threshold(np.uint8([[0, 255]]), level=300).any()


def test_a_one_bit_scan_gives_its_ink():
    assert_array_equal(ml.threshold(grid("1101"), objects="dark"), grid("0010"))

"""Erosion and its family against the definitions, other libraries, and faults seen in other tools."""

import numpy as np
import pytest
import skimage.data
import skimage.morphology
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from morpholab import grid
from tests import oracles
from tests.strategies import BORDERS, FORMS, binaries, elements, non_flat_elements, pictures, random_picture

PASSES = {"erosion": "e", "dilation": "d", "opening": "ed", "closing": "de"}
borders = st.sampled_from(BORDERS)


@pytest.mark.slow
@pytest.mark.parametrize("name", PASSES)
@settings(max_examples=150)
@given(pictures(), elements(), st.integers(1, 3), borders)
def test_flat_matches_the_definition(name, image, element, depth, border):
    expected = oracles.morphology(image, element, "".join(p * depth for p in PASSES[name]), border)
    assert_array_equal(getattr(ml, name)(image, element, depth=depth, border=border), expected, strict=True)


@pytest.mark.parametrize("name", PASSES)
@given(pictures(FORMS[1:]), non_flat_elements(), st.integers(1, 2), borders)
def test_non_flat_matches_the_definition(name, image, element, depth, border):
    expected = oracles.morphology(image, element, "".join(p * depth for p in PASSES[name]), border)
    assert_allclose(getattr(ml, name)(image, element, depth=depth, border=border), expected, atol=1e-9)


@given(pictures(FORMS[:3]), elements(), borders)
def test_differences_never_wrap(image, element, border):
    e, d, o, c = (oracles.morphology(image, element, p, border).astype(float) for p in PASSES.values())
    for function, expected in [
        (ml.morphological_gradient, d - e),
        (ml.white_tophat, image - o),
        (ml.black_tophat, c - image),
        (ml.boundary, image - e),
    ]:
        result = function(image, element, border=border)
        assert_array_equal(result, expected > 0 if image.dtype == bool else expected)
        assert result.dtype == image.dtype or expected.min() < 0


@given(binaries(), st.lists(st.text("01x", min_size=3, max_size=3), min_size=1, max_size=4))
def test_hit_or_miss_matches_the_definition(image, rows):
    rows[0] = rows[0].replace("xxx", "x0x")
    padded = np.pad(image, 4)
    expected = [
        [
            all(
                cell == "x" or padded[r + 4 + i - len(rows) // 2, c + 3 + j] == (cell == "1")
                for i, row in enumerate(rows)
                for j, cell in enumerate(row)
            )
            for c in range(image.shape[1])
        ]
        for r in range(image.shape[0])
    ]
    assert_array_equal(ml.hit_or_miss(image, "/".join(rows)), expected)


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "text", ["square:3", "square:46", "disk:15", "cross:41", "octagon:12", "rect:70x1@80,2", "line:31:60"]
)
def test_pictures_of_many_strips(form, text):
    image = random_picture(form, (517, 611), seed=1)
    if form == "bool":
        image = random_picture("uint16", image.shape, seed=1) > 20
    expected = oracles.shifted_minimum(image, ml.element(text))
    assert_array_equal(ml.erosion(image, text, border="ignore"), expected, strict=True)


@pytest.mark.parametrize("text", ["square:5", "disk:4", "110/011/000", "1111/0100"])
def test_agrees_with_scipy(text):
    grey, footprint = skimage.data.coins(), ml.element(text).members
    mask = grey > 110
    assert_array_equal(ml.erosion(mask, text), ndimage.binary_erosion(mask, footprint))
    assert_array_equal(ml.dilation(mask, text), ndimage.binary_dilation(mask, footprint))
    assert_array_equal(ml.opening(mask, text, depth=2), ndimage.binary_opening(mask, footprint, iterations=2))
    assert_array_equal(
        ml.hit_or_miss(mask, text)[5:-5, 5:-5], ndimage.binary_hit_or_miss(mask, footprint)[5:-5, 5:-5]
    )
    for ours, theirs in {
        "replicate": "nearest",
        "reflect": "reflect",
        "mirror": "mirror",
        "wrap": "wrap",
    }.items():
        expected = ndimage.grey_erosion(grey, footprint=footprint, mode=theirs)
        assert_array_equal(ml.erosion(grey, text, border=ours), expected)


@pytest.mark.parametrize("name", [*PASSES, "white_tophat", "black_tophat"])
def test_agrees_with_scikit_image(name):
    image = skimage.data.camera()
    expected = getattr(skimage.morphology, name)(image, skimage.morphology.disk(6), mode="ignore")
    assert_array_equal(getattr(ml, name)(image, "disk:6"), expected, strict=True)


def test_ball_agrees_with_scipy():
    image, ball = skimage.data.coins()[:80, :90].astype(float), ml.element("ball:4")
    expected = ndimage.grey_erosion(
        image, footprint=ball.members, structure=np.nan_to_num(ball.heights), mode="constant", cval=np.inf
    )
    assert_allclose(ml.erosion(image, "ball:4"), expected, atol=1e-9)


@pytest.mark.parametrize(
    ("function", "text", "element"),
    [
        (ml.opening, "000000/001100/000000", "11"),
        (ml.opening, "000000/000000/001100/001000/000000/000000", "000/011/010"),
        (ml.closing, "1111/1111/1111", "square:3"),
        (ml.closing, "00000/01000/00000/00000/00000", "square:3"),
    ],
)
def test_pitfalls_that_leave_the_picture_unchanged(function, text, element):
    assert_array_equal(function(grid(text), element), grid(text))


def test_template_without_misses():
    assert_array_equal(ml.hit_or_miss(grid("00000/01010/00000"), "1x1"), grid("00000/00100/00000"))


def test_dilating_a_point_gives_the_element_unless_reflection_is_off():
    point = grid("000/010/000")
    assert_array_equal(ml.dilation(point, "110/010/000"), grid("110/010/000"))
    assert_array_equal(ml.dilation(point, "110/010/000", reflect=False), grid("000/010/011"))


def test_range_rules():
    image, element = np.uint8([[1, 100, 254]]), {"heights": [[2.5]]}
    assert ml.erosion(image, element).tolist() == [[-1.5, 97.5, 251.5]]
    assert ml.erosion(image, element, out_of_range="shift").tolist() == [[0, 99, 253]]
    assert_array_equal(
        ml.dilation(image, element, out_of_range="clip"), np.uint8([[4, 103, 255]]), strict=True
    )


def test_undefined_pixels_spread():
    assert_array_equal(ml.erosion(np.array([[1, np.nan, 3, 4]]), "111"), [[np.nan, np.nan, np.nan, 3]])


def test_plain_lists_views_and_other_byte_orders():
    assert ml.erosion([[5, 1, 7, 9]], "111").tolist() == [[1, 1, 1, 7]]
    image = random_picture("uint16", (9, 12), seed=2)
    expected = oracles.shifted_minimum(image[::-2, ::3].T, ml.element("square:3"))
    assert_array_equal(ml.erosion(image[::-2, ::3].T), expected)
    assert_array_equal(ml.erosion(image.astype(">u2")[::-2, ::3].T), expected)

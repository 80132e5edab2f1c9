"""The code that the page shows is run on the real libraries, and must give what the imitation gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import morpholab as ml
from morpholab.teaching.libraries import compare_libraries
from tests.strategies import BORDERS, FORMS, elements, non_flat_elements, pictures, random_picture

MORPHOLOGY = ["erosion", "dilation", "opening", "closing"]
GREY = random_picture("uint8", (9, 10), 1)
SIZES = st.tuples(st.integers(3, 8), st.integers(3, 9))


def check(op, image, own, **params):
    element = ml.element(params.get("element", "1"))
    for comparison in compare_libraries(op, image, **params):
        names = {
            "np": np,
            "image": image,
            "B": np.uint8(element.members),
            "heights": np.nan_to_num(element.cells),
        }
        exec(comparison.code, names)
        difference = comparison.difference
        # Where no cell is left inside the frame, OpenCV's largest number stands for infinity.
        real, imitated = (np.clip(np.float64(one), -1e9, 1e9) for one in (names["result"], difference.left))
        real = np.minimum(real, 1) if image.dtype == bool and own.dtype == bool else real
        tolerance = 1e-5 if image.dtype == np.float32 else 1e-8
        np.testing.assert_allclose(imitated, real, tolerance, tolerance, err_msg=comparison.code)
        np.testing.assert_allclose(difference.right, own, 0, 1e-9)
        assert bool(comparison.causes) == bool(difference.count)


@pytest.mark.slow
@pytest.mark.parametrize("op", MORPHOLOGY)
@given(pictures(FORMS, SIZES), elements(stray=1), st.integers(1, 2), st.sampled_from(BORDERS), st.booleans())
def test_flat_morphology_is_imitated(op, image, element, depth, border, reflect):
    params = {"element": element, "depth": depth, "border": border} | (
        {"reflect": reflect} if op == "dilation" else {}
    )
    check(op, image, getattr(ml, op)(image, **params), **params)


@given(
    st.sampled_from(MORPHOLOGY),
    pictures(FORMS[1:], SIZES),
    non_flat_elements(),
    st.integers(1, 2),
    st.sampled_from(["keep", "clip"]),
)
def test_heights_are_imitated(op, image, element, depth, rule):
    params = {"element": element, "depth": depth, "out_of_range": rule}
    check(op, image, getattr(ml, op)(image, **params), **params)


@given(
    pictures([*FORMS[:-1], "labels"]),
    st.fixed_dictionaries(
        {
            "sign": st.sampled_from(["rising", "falling"]),
            "anchor": st.sampled_from(["centre", "top-left"]),
            "border": st.sampled_from(["replicate", "zero", "mirror", "undefined"]),
        }
    ),
    st.sampled_from([{}, {"output": "x"}, {"output": "y"}, {"magnitude": "l1"}]),
)
def test_sobel_is_imitated(image, params, shown):
    check("sobel", image, ml.sobel(image, **params, **shown), **params, **shown)


POINT = ml.grid("00000/00000/00100/00000/00000")
BLOCK = ml.grid("11100/11100/11100/00000")
SPECKS = np.pad(random_picture("bool", (8, 8), 3), 4)


@pytest.mark.parametrize(
    ("op", "image", "params", "skimage", "scipy", "opencv"),
    [
        ("dilation", POINT, {"element": "000/011/010"}, "reflected", "", "reflected"),
        ("dilation", POINT, {"element": "000/011/010", "reflect": False}, "", "reflected", ""),
        # scikit-image's other origin and its lack of a reflection cancel out.
        ("dilation", POINT, {"element": "square:2"}, "", "", "reflected"),
        ("erosion", SPECKS, {"element": "11"}, "origin", "", ""),
        ("erosion", SPECKS, {"element": "11@0,0"}, "", "origin", "origin"),
        ("erosion", BLOCK, {}, "border", "", "border"),
        ("closing", np.pad(BLOCK, (0, 2)), {}, "", "stages", ""),
        ("opening", SPECKS, {"element": "000/011/010"}, "", "", "reflected"),
        ("erosion", GREY, {"element": "ball:1.5"}, "heights", "", "heights"),
        ("sobel", GREY, {}, "divisor", "output wraps", "border"),
        ("sobel", GREY / 255, {"output": "x", "sign": "falling"}, "sign divisor", "sign", "sign border"),
    ],
)
def test_only_the_conventions_that_matter_are_blamed(op, image, params, skimage, scipy, opencv):
    blamed = [" ".join(one.causes) for one in compare_libraries(op, image, **params)]
    assert blamed == [skimage, scipy, opencv]


def test_the_differing_pixels_are_marked():
    opencv = compare_libraries("dilation", ml.grid("00100"), element="011")[2]
    assert ml.grid_text(opencv.difference.mask) == "01010"


def test_what_cannot_be_compared():
    assert compare_libraries("median", GREY) == []
    with pytest.raises(ml.MorpholabError, match="undefined"):
        compare_libraries("erosion", np.array([[np.nan, 1]]))

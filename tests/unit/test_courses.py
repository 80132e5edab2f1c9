"""The courses' conventions. Those of OpenCV and scikit-image are held against the libraries themselves."""

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from skimage import exposure, filters, measure, morphology

import morpholab as ml
from morpholab.core.registry import OPERATIONS
from morpholab.formulas.courses import COURSES, find_course
from morpholab.formulas.givens import read_given

RANDOM = np.random.default_rng(16)
GREY = RANDOM.integers(0, 200, (9, 11), dtype=np.uint8)
BINARY = GREY > 70
ELEMENTS = ["11", "11/10", "110/011/001", "1111/0110", "010/111/010", "100/010/001"]


def under(course, op, image, **given):
    """Through a formula, with elements and masks as givens."""
    named = {name: value for name, value in given.items() if name in ("element", "mask")}
    element_or_mask = dict(zip("B", named.values(), strict=False))
    arguments = "".join(f", {name}={'B' if name in named else value}" for name, value in given.items())
    return ml.evaluate(f"{op}(f{arguments})", course=course, f=image, **element_or_mask)


OPENCV_MORPHOLOGY = {
    "erosion": cv2.MORPH_ERODE,
    "dilation": cv2.MORPH_DILATE,
    "opening": cv2.MORPH_OPEN,
    "closing": cv2.MORPH_CLOSE,
    "morphological_gradient": cv2.MORPH_GRADIENT,
    "white_tophat": cv2.MORPH_TOPHAT,
    "black_tophat": cv2.MORPH_BLACKHAT,
}


@pytest.mark.parametrize("op", OPENCV_MORPHOLOGY)
def test_opencv_morphology(op):
    for element in ELEMENTS:
        for image, white in ((GREY, 1), (BINARY, 255)):
            theirs = cv2.morphologyEx(
                np.uint8(image) * white, OPENCV_MORPHOLOGY[op], np.uint8(ml.grid(element))
            )
            assert_array_equal(under("opencv", op, image, element=element) * white, theirs, element)


@pytest.mark.parametrize("op", ["erosion", "dilation", "opening", "closing", "white_tophat", "black_tophat"])
def test_scikit_image_morphology(op):
    for element in ELEMENTS:
        # On a binary picture its top-hat is an exclusive or, which can differ at the frame.
        for image in (np.float64(GREY), BINARY)[: 1 if "tophat" in op else 2]:
            theirs = getattr(morphology, op)(image, ml.grid(element))
            assert_array_equal(under("scikit-image", op, image, element=element), theirs, element)


@pytest.mark.parametrize("shape", [(3, 3), (2, 2), (1, 4), (4, 3)])
def test_opencv_masks(shape):
    mask = np.arange(np.prod(shape), dtype=float).reshape(shape) - 2
    assert_allclose(under("opencv", "convolution", GREY, mask=mask), cv2.filter2D(GREY, cv2.CV_64F, mask))


def test_opencv_filters():
    gx, gy = (cv2.Sobel(GREY, cv2.CV_64F, *orders) for orders in ((1, 0), (0, 1)))
    assert_array_equal(under("opencv", "sobel", GREY, output="x"), gx)
    assert_array_equal(under("opencv", "sobel", GREY, output="y"), gy)
    assert_allclose(under("opencv", "sobel", GREY), cv2.magnitude(gx, gy))
    assert_array_equal(under("opencv", "laplacian", GREY), cv2.Laplacian(GREY, cv2.CV_64F))
    assert_array_equal(under("opencv", "median", GREY), cv2.medianBlur(GREY, 3))
    assert_array_equal(under("opencv", "mean", GREY), cv2.blur(GREY, (3, 3)))
    binomial = cv2.filter2D(GREY, -1, np.outer([1, 2, 1], [1, 2, 1]) / 16)
    assert_array_equal(under("opencv", "low_pass", GREY), binomial)
    assert (
        under("opencv", "count_objects", GREY > 130) == cv2.connectedComponents(np.uint8(GREY > 130))[0] - 1
    )


def test_opencv_equalisation_sends_a_half_to_the_even_level():
    ramp = np.arange(7, dtype=np.uint8)[None]  # 255 / 6 = 42.5
    assert_array_equal(under("opencv", "equalise", ramp), cv2.equalizeHist(ramp))
    assert_array_equal(under("opencv", "equalise", GREY), cv2.equalizeHist(GREY))


def test_opencv_points_are_column_then_row():
    picture = read_given("{(3, 1)} in 4×5", "opencv").picture()
    assert cv2.findNonZero(np.uint8(picture)).ravel().tolist() == [3, 1]


def test_scikit_image_filters():
    image = np.float64(GREY)
    for op in ("sobel", "prewitt"):
        for given, axis in (({}, None), ({"output": "x"}, 1), ({"output": "y"}, 0)):
            theirs = getattr(filters, op)(image, axis=axis)
            assert_allclose(under("scikit-image", op, image, **given), theirs, atol=1e-9)
    assert_array_equal(under("scikit-image", "sobel", image, threshold=40), filters.sobel(image) > 40)
    assert_array_equal(under("scikit-image", "median", GREY), filters.median(GREY))
    assert_allclose(under("scikit-image", "equalise", GREY), exposure.equalize_hist(GREY), rtol=1e-6)
    assert_array_equal(under("scikit-image", "label", GREY > 130), measure.label(GREY > 130))


@pytest.mark.parametrize("course", COURSES.values(), ids=COURSES)
def test_the_defaults_are_valid_with_every_output_and_never_replace_a_given_value(course):
    for rule in course.rules:
        for op in rule.defaults:
            params = OPERATIONS[op].params
            for output in params["output"].type.options if "output" in params else [None]:
                OPERATIONS[op].check_params(course.params(op, {"output": output} if output else {}))
    assert course.params("mean", {"border": "wrap"})["border"] == "wrap"


def test_no_course_changes_no_default():
    for op, operation in OPERATIONS.items():
        for name, value in find_course(None).params(op, {}).items():
            assert value == operation.params[name].default, (op, name)


def test_a_default_that_has_no_effect_is_left_out():
    with ml.collect_notes() as notes:
        under("phat-hien-bien", "sobel", GREY)
        under("phat-hien-bien", "kirsch", GREY, number=2)
        under("opencv", "mean", GREY, rounded=False)
    assert notes == []


def test_gonzalez_and_woods_x_runs_down_the_rows():
    rows = np.uint8([[0] * 3, [1] * 3, [2] * 3])
    assert [under("gonzalez-woods", "sobel", rows, output=axis)[1, 1] for axis in "xy"] == [8, 0]


def test_positions():
    assert [COURSES[id].position(2, 5) for id in ("morpholab", "matlab", "gonzalez-woods", "opencv")] == [
        *("row 2, column 5", "row 3, column 6", "x = 2, y = 5", "x = 5, y = 2"),
    ]


def test_the_stored_ids_stay():
    assert set(COURSES) >= {
        *("morpholab", "gonzalez-woods", "toan-binh", "phat-hien-bien", "vu-viet-ha", "tran-van-tri"),
        *("matlab", "opencv", "scikit-image"),
    }
    with pytest.raises(ml.MorpholabError, match="gonzalez-woods"):
        find_course("gonzales-woods")


def test_the_textbook_s_first_compass_mask_faces_north_west():
    corner = np.uint8([[1, 1, 0], [1, 0, 0], [0, 0, 0]])
    assert under("toan-binh", "kirsch", corner, number=1)[0, 0] == 15

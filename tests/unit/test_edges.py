import numpy as np
import pytest
import skimage.data
import skimage.feature
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.strategies import pictures, random_picture

MODES = {"replicate": "nearest", "zero": "constant", "reflect": "reflect", "mirror": "mirror", "wrap": "wrap"}
masks = arrays(float, st.tuples(st.integers(1, 4), st.integers(1, 5)), elements=st.integers(-3, 3))
photo = skimage.data.camera()


@given(pictures(), masks, st.sampled_from(list(MODES)))
def test_convolution_agrees_with_scipy(image, mask, border):
    weights = mask if image.ndim == 2 else mask[..., None]
    expected = ndimage.convolve(image.astype(float), weights, mode=MODES[border])
    assert_allclose(ml.convolution(image, mask, border=border), expected, atol=1e-9, strict=True)


@given(pictures(["uint8"]), masks, st.sampled_from(["centre", "top-left", "bottom-right"]))
def test_a_cell_is_undefined_or_copied_exactly_where_the_mask_does_not_fit(image, mask, anchor):
    h, w = mask.shape
    up, left = {"centre": ((h - 1) // 2, (w - 1) // 2), "top-left": (0, 0)}.get(anchor, (h - 1, w - 1))
    expected = np.full(image.shape, np.nan)
    for r in range(image.shape[0] - h + 1):
        for c in range(image.shape[1] - w + 1):
            expected[r + up, c + left] = (image[r : r + h, c : c + w] * mask).sum()
    for border, wanted in (("undefined", expected), ("copy", np.where(np.isnan(expected), image, expected))):
        assert_array_equal(ml.convolution(image, mask, turn=False, anchor=anchor, border=border), wanted)


def test_a_normalised_mask_leaves_a_flat_picture_and_its_copied_frame():
    assert_array_equal(ml.convolution(np.full((4, 4), 7, np.uint8), normalise=True, border="copy"), 7)


@pytest.mark.parametrize("name", ["sobel", "prewitt"])
def test_gradients_agree_with_scipy(name):
    gy, gx = (getattr(ndimage, name)(photo, axis, float, "nearest") for axis in (0, 1))
    run = getattr(ml, name)
    assert_array_equal(run(photo, output="x"), gx)
    assert_array_equal(run(photo, output="y"), gy)
    assert_allclose(run(photo), np.hypot(gx, gy))
    assert_array_equal(run(photo, magnitude="l1", threshold=100), abs(gx) + abs(gy) > 100)


def test_sobel_does_not_wrap_in_8_bits():
    step = np.uint8([[0, 0, 64, 64]] * 3)
    assert ml.sobel(step).tolist() == ml.sobel(step[:, ::-1]).tolist() == [[0, 256, 256, 0]] * 3


@pytest.mark.parametrize("name", ["sobel", "prewitt", "roberts", "forward_difference", "kirsch"])
@pytest.mark.parametrize("degrees", [0, 45, 90, 135, 180, 225, 270, 315])
def test_the_direction_points_to_the_light(name, degrees):
    rows, columns = np.indices((5, 5))
    ramp = columns * round(np.cos(np.radians(degrees))) - rows * round(np.sin(np.radians(degrees)))
    assert getattr(ml, name)(ramp * 1.0, output="direction")[2, 2] % 360 == pytest.approx(degrees)


def test_a_flat_area_has_no_direction():
    assert np.isnan(ml.sobel(np.ones((3, 3)), output="direction")).all()


def test_longer_steps_give_the_same_slope():
    ramp = 3.0 * np.indices((6, 6))[1] + 4 * np.indices((6, 6))[0]
    assert ml.forward_difference(ramp, dx=2, dy=3)[1, 1] == 5


def test_the_textbooks_compass():
    ring, places = [5, 5, -3, -3, -3, -3, -3, 5], ([0, 0, 0, 1, 2, 2, 2, 1], [0, 1, 2, 2, 2, 1, 0, 0])
    responses, mask = [], np.zeros((3, 3))
    for turn in range(8):
        mask[places] = np.roll(ring, turn)
        responses.append(ndimage.correlate(photo, mask, float, "nearest"))
    assert_array_equal(ml.kirsch(photo, order="north-west"), np.max(responses, axis=0))
    assert_array_equal(ml.kirsch(photo, order="north-west", output="direction"), 45 * np.argmax(responses, 0))


def test_gaussian_filters_agree_with_scipy_over_many_strips():
    colour = random_picture("colour", (150, 400), 1)
    expected = ndimage.gaussian_filter(colour.astype(float), (2, 2, 0), mode="nearest")
    assert_allclose(ml.gaussian(colour, 2, rounded=False), expected)
    assert_array_equal(ml.gaussian(colour, 2), np.floor(expected + 0.5).astype(np.uint8), strict=True)
    expected = ndimage.gaussian_laplace(photo.astype(float), 2, mode="nearest")
    assert_allclose(ml.laplacian_of_gaussian(photo, 2), expected, atol=0.1)  # SciPy's mask does not sum to 0


@pytest.mark.parametrize("response", [ml.laplacian_of_gaussian, ml.difference_of_gaussians, ml.laplacian])
def test_a_step_crosses_zero_once_and_a_flat_area_never(response):
    step = np.repeat(np.uint8([[40, 200]] * 9), 20, axis=1)
    assert ml.zero_crossings(response(step)).sum(axis=1).tolist() == [1] * 9
    assert not response(np.full((9, 9), 201, np.uint8)).any()


def test_a_zero_crossing_needs_a_jump_above_the_threshold():
    assert ml.grid_text(ml.zero_crossings(np.array([[1.0, -2, -2, 9]]).T, 3).T) == "0010"


def test_canny_agrees_with_scikit_image():
    theirs = skimage.feature.canny(photo.astype(float), 2, 20, 50, mode="nearest")
    differing = (ml.canny(photo, 2, low=20, high=50) != theirs)[2:-2, 2:-2]  # theirs leaves the frame out
    assert differing.sum() < 0.005 * theirs.sum()


def test_canny_draws_one_closed_thin_line():
    disk = np.hypot(*(np.indices((60, 60)) - 30)) < 18
    assert ml.euler_number(ml.canny(disk)) == 0
    assert ml.count_objects(ml.canny(disk)) == 1
    assert ml.canny(np.repeat(np.uint8([[0, 99]] * 5), 9, axis=1)).sum(axis=1).tolist() == [1] * 5
    assert not ml.canny(np.full((9, 9), 77, np.uint8)).any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ml.convolution(photo, "1 2/3"), "Row 2 has 1 cells, but row 1 has 2"),
        (lambda: ml.convolution(photo, "1 -1", normalise=True), "sums to 0"),
        (lambda: ml.difference_of_gaussians(photo, 2, 2), "are equal"),
        (lambda: ml.gaussian(photo, 0), "too small"),
        (lambda: ml.canny(photo, low=9, high=3), "above the strong level"),
        (lambda: ml.sobel(photo, output="x", threshold=3), "applies only when output"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ml.MorpholabError, match=message):
        call()

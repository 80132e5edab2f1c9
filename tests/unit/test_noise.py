import numpy as np
import pytest
import skimage.data
import skimage.metrics
import skimage.restoration
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import morpholab as ml
from tests.strategies import FORMS, pictures, random_picture, reliefs

MODES = {"replicate": "nearest", "zero": "constant", "reflect": "reflect", "mirror": "mirror", "wrap": "wrap"}
photo = skimage.data.camera()
shapes = st.sampled_from(["square", "cross"])


def cells(size, shape="square"):
    middle = np.arange(size) == size // 2
    return np.ones((size, size), bool) if shape == "square" else middle[:, None] | middle


def slowly(image, rule, footprint):
    """The rule, given each window's values in raster order."""
    origin = [(side - 1) // 2 - side // 2 for side in footprint.shape]
    return ndimage.generic_filter(
        image.astype(float), rule, footprint=footprint, mode="nearest", origin=origin
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("size", [1, 3, 5, 9])
def test_the_median_agrees_with_scipy_over_many_strips(form, size):
    image = random_picture(form, (301, 467) if size < 9 else (90, 200), size)
    expected = ndimage.median_filter(image, (size, size, 1)[: image.ndim], mode="nearest")
    assert_array_equal(ml.median(image, size), expected, strict=True)


@given(reliefs(), st.sampled_from([3, 5, 7]), shapes, st.sampled_from(list(MODES)), st.data())
def test_every_rank_agrees_with_scipy(images, size, shape, border, data):
    rank = data.draw(st.integers(1, int(cells(size, shape).sum())))
    expected = ndimage.rank_filter(images[0], rank - 1, footprint=cells(size, shape), mode=MODES[border])
    assert_array_equal(
        ml.rank_filter(images[0], size, rank, shape=shape, border=border), expected, strict=True
    )


def test_a_large_window_and_an_even_one():
    image = photo[200:240, 200:260]
    assert_array_equal(ml.median(image, 31), ndimage.median_filter(image, 31, mode="nearest"))
    with ml.collect_notes() as notes:
        assert_array_equal(ml.median(image, 4), slowly(image, lambda values: sorted(values)[7], cells(4)))
    assert "half a pixel" in notes[0]


def test_the_median_does_not_darken_the_corners():
    assert_array_equal(ml.median(np.full((4, 4), 90, np.uint8), 3), 90)


def test_an_undefined_pixel_spreads_to_the_windows_that_hold_it():
    image = random_picture("float64", (9, 9), 0)
    image[4, 4] = np.nan
    for run in (ml.median, ml.mean, ml.pseudo_median, ml.k_nearest_mean):
        assert_array_equal(np.isnan(run(image, 5)), np.pad(cells(5), 2))


@given(
    reliefs(),
    arrays(int, st.tuples(st.integers(1, 4), st.integers(1, 4)), elements=st.integers(0, 4)).filter(np.any),
)
def test_the_weighted_median_counts_values_repeatedly(images, weights):
    def rule(values):
        return np.sort(np.repeat(values, weights.ravel()))[(weights.sum() - 1) // 2]

    assert_array_equal(ml.weighted_median(images[0], weights), slowly(images[0], rule, weights >= 0))


@given(reliefs(), st.sampled_from([1, 3, 5]), shapes)
def test_the_pseudo_median_follows_its_definition(images, size, shape):
    def rule(values):
        runs = np.lib.stride_tricks.sliding_window_view(values, (len(values) + 1) // 2)
        return (runs.min(axis=1).max() + runs.max(axis=1).min()) / 2

    found = ml.pseudo_median(images[0], size, shape=shape, rounded=False)
    assert_array_equal(found, slowly(images[0], rule, cells(size, shape)))


@given(reliefs())
def test_the_adaptive_median_follows_its_definition(images):
    def rule(values):
        for margin in (2, 1, 0):
            window = values.reshape(7, 7)[margin : 7 - margin, margin : 7 - margin]
            if window.min() < np.median(window) < window.max():
                return values[24] if window.min() < values[24] < window.max() else np.median(window)
        return np.median(values)

    assert_array_equal(ml.adaptive_median(images[0]), slowly(images[0], rule, cells(7)))


@given(reliefs(), st.integers(1, 11))
def test_the_k_nearest_mean_follows_its_definition(images, k):
    def rule(values):
        return np.mean(sorted(values, key=lambda value: (abs(value - values[4]), value))[:k])

    assert_allclose(ml.k_nearest_mean(images[0], 3, k, rounded=False), slowly(images[0], rule, cells(3)))


@given(pictures(["uint8", "uint16"]), st.sampled_from([3, 5]), shapes)
def test_the_mean_rounds_half_up_and_keeps_the_depth(image, size, shape):
    expected = np.floor(slowly(image, np.mean, cells(size, shape)) + 0.5).astype(image.dtype)
    assert_array_equal(ml.mean(image, size, shape=shape), expected, strict=True)


@pytest.mark.parametrize("size", [9, 11, 15, 23, 47, 101])
def test_a_wide_mean_agrees_with_scipy(size):
    for image in (photo, random_picture("colour", (40, 50), size)):
        expected = ndimage.uniform_filter(image, (size, size, 1)[: image.ndim], float, "nearest")
        assert_allclose(ml.mean(image, size, rounded=False), expected)


def test_the_iterated_median_says_when_it_is_cut_short():
    with ml.collect_notes() as notes:
        assert_array_equal(ml.iterated_median(photo, max_passes=2), ml.median(ml.median(photo)))
    assert notes[0].startswith("Not converged: pass 2")


def test_noise_has_the_stated_statistics_and_follows_its_seed():
    flat = np.full((300, 300), 100, np.uint8)
    impulses = ml.salt_and_pepper(flat, 0.2)
    assert [(impulses == level).mean() for level in (0, 100, 255)] == pytest.approx(
        [0.1, 0.8, 0.1], abs=0.005
    )
    for noisy in (ml.additive_noise(flat, 10), ml.multiplicative_noise(flat, 0.1)):
        assert (noisy.mean(), noisy.std()) == pytest.approx((100, 10), abs=0.15)
    for run in (ml.salt_and_pepper, ml.additive_noise, ml.multiplicative_noise):
        assert_array_equal(run(flat, seed=4), run(flat, seed=4))
        assert (run(flat, seed=4) != run(flat, seed=5)).any()


def test_noise_never_wraps_and_salt_is_white_at_any_depth():
    assert ml.additive_noise(np.full((99, 99), 255, np.uint8), 5).min() > 200
    for dtype, white in ((np.uint16, 65535), (np.float32, 1), (bool, True)):
        assert ml.salt_and_pepper(np.zeros((9, 9), dtype), 1).max() == white


def test_the_comparison_agrees_with_scikit_image():
    noisy = ml.salt_and_pepper(photo, 0.1)
    (row,) = ml.compare(noisy, photo).to_json()
    assert row["mse"] == pytest.approx(skimage.metrics.mean_squared_error(photo, noisy))
    assert row["psnr"] == pytest.approx(skimage.metrics.peak_signal_noise_ratio(photo, noisy))
    assert row["differing"] == (noisy != photo).sum()
    assert ml.compare(photo, photo).to_json() == [{"mse": 0, "psnr": None, "differing": 0, "largest": 0}]
    assert ml.compare(np.array([[np.nan, 3]]), np.array([[0.0, 1]]))["mse"] == 4


def test_total_variation_is_scikit_images_at_the_pictures_depth():
    noisy = ml.additive_noise(photo[100:228, 150:278], 20)
    expected = 255 * skimage.restoration.denoise_tv_chambolle(noisy, 0.1)
    assert_allclose(ml.total_variation(noisy, max_iterations=200), expected, atol=0.6)
    before, after = (
        ml.compare(one, photo[100:228, 150:278])["psnr"] for one in (noisy, ml.total_variation(noisy))
    )
    assert after > before + 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ml.rank_filter(photo, 3, 10), "more than the window's 9 values"),
        (lambda: ml.weighted_median(photo, "1 -1 1"), "whole numbers of 0 or more"),
        (lambda: ml.weighted_median(photo, "1 0.5 1"), "whole numbers of 0 or more"),
        (lambda: ml.weighted_median(photo, "0 0"), "at least one above 0"),
        (lambda: ml.weighted_median(photo, "1 1e9 1"), "add up to more than"),
        (lambda: ml.homomorphic(np.array([[-1.0]])), "negative values"),
        (lambda: ml.total_variation(np.array([[np.nan]])), "undefined or infinite"),
        (lambda: ml.compare(photo, photo[1:]), "differ in size"),
        (lambda: ml.compare(np.array([[np.nan]]), np.array([[1.0]])), "No pixel is defined"),
        (lambda: ml.salt_and_pepper(photo, 2), "too large"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ml.MorpholabError, match=message):
        call()
